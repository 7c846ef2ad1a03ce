"""Each scale against other instruments' scales and clinical measures."""

from collections.abc import Iterator

from analytics.dataset import Dataset
from analytics.plan import Plan
from analytics.psychometrics.correlation import PEARSON, SPEARMAN, correlations
from analytics.psychometrics.summary_measures import AtTimepoint, timepoints_and_summaries
from analytics.results import Estimate, NoValue, Row, Subject


def analyse(dataset: Dataset, plan: Plan) -> Iterator[Row]:
    for moment in timepoints_and_summaries(dataset, plan).values() if plan.comparators else ():
        for name in plan.comparators:
            for scale in scales_against(dataset, name):
                subject = Subject("convergent", moment.timepoint, scale, versus=name)
                yield from subject.rows(**correlated(moment, scale, name))


def scales_against(dataset: Dataset, name: str) -> list[str]:
    """List the scales to correlate with a variable, which may itself be one of them."""
    instrument = dataset.instrument
    return [code for code in instrument.scale if name != f"{instrument.code}.{code}"]


def correlated(moment: AtTimepoint, scale: str, name: str) -> dict[str, Estimate]:
    measure = moment.measure(name, scale)
    if isinstance(measure, NoValue):
        return {"n": 0, **dict.fromkeys((*PEARSON, *SPEARMAN), measure)}
    return correlations(moment.score(scale), measure)
