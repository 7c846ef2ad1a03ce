"""Runs every analysis on a dataset."""

from collections.abc import Callable, Iterable

from analytics.dataset import Dataset
from analytics.plan import Plan
from analytics.psychometrics import consistency, items, scores
from analytics.results import Results, Row

Analysis = Callable[[Dataset, Plan], Iterable[Row]]

ANALYSES: dict[str, Analysis] = {
    "items": items.analyse,
    "scores": scores.analyse,
    "consistency": consistency.analyse,
}


def analyse(dataset: Dataset, plan: Plan) -> Results:
    return Results(row for analysis in ANALYSES.values() for row in analysis(dataset, plan))
