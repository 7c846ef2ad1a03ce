"""Runs every analysis of outcomes on a dataset. docs/outcomes.md defines the rows."""

import scipy.linalg  # noqa: F401  # a limit reaches only the libraries already loaded
from threadpoolctl import threadpool_limits  # type: ignore[import-untyped]

from analytics.dataset import Dataset
from analytics.outcomes import differences, dropouts, endpoints, flow, observed
from analytics.outcomes.sample import Sample
from analytics.plan import Plan
from analytics.results import Results

ANALYSES = (
    flow.flow,
    flow.characteristics,
    flow.completion,
    observed.analyse,
    differences.analyse,
    endpoints.analyse,
    dropouts.analyse,
)


def analyse(dataset: Dataset, plan: Plan) -> Results:
    sample = Sample(dataset, plan)
    with threadpool_limits(1):
        return Results(row for analysis in ANALYSES for row in analysis(sample))
