from collections.abc import Callable, Iterable

import scipy.linalg  # noqa: F401  # a limit reaches only the libraries already loaded
from threadpoolctl import threadpool_limits  # type: ignore[import-untyped]

from analytics.dataset import Dataset
from analytics.plan import Plan
from analytics.psychometrics import (
    burden,
    change,
    consistency,
    convergent,
    groups,
    hypotheses,
    items,
    multitrait,
    patients,
    responsiveness,
    retest,
    scores,
)
from analytics.psychometrics.structure import cfa, efa, rasch, reduction
from analytics.results import Results, Row

Analysis = Callable[[Dataset, Plan], Iterable[Row]]

ANALYSES: dict[str, Analysis] = {
    "patients": patients.analyse,
    "completion": burden.completion,
    "burden": burden.analyse,
    "items": items.analyse,
    "scores": scores.analyse,
    "consistency": consistency.analyse,
    "efa": efa.analyse,
    "reduction": reduction.analyse,
    "cfa": cfa.analyse,
    "rasch": rasch.analyse,
    "multitrait": multitrait.analyse,
    "retest": retest.analyse,
    "consecutive": retest.between_visits,
    "convergent": convergent.analyse,
    "groups": groups.analyse,
    "categories": groups.by_anchor_question,
    "change": change.analyse,
    "responsiveness": responsiveness.analyse,
    "hypotheses": hypotheses.analyse,
}


def analyse(dataset: Dataset, plan: Plan) -> Results:
    # The matrices are small. On a busy machine, threads that wait for each other cost sixfold.
    with threadpool_limits(1):
        return Results(row for analysis in ANALYSES.values() for row in analysis(dataset, plan))
