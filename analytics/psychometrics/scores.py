"""Each scale's scores at each timepoint, and at each patient's peak and AUC."""

from collections.abc import Iterator

import numpy as np
from scipy.special import stdtrit

from analytics.dataset import Dataset
from analytics.plan import Plan
from analytics.psychometrics.summary import given, spread, summarise
from analytics.psychometrics.summary_measures import summed
from analytics.results import Estimate, NoValue, Row, Subject
from questionnaires.scoring import Column


def analyse(dataset: Dataset, plan: Plan) -> Iterator[Row]:
    """Describe each scale's scores, over the patients who answered enough to have one."""
    instrument = dataset.instrument
    for occasion in dataset.occasions.values():
        for scale in instrument.scales:
            column = occasion.scores[scale.code].to_numpy()
            with_gaps = occasion.answered[scale.code] < len(instrument.items_beneath(scale))
            yield from Subject("scores", occasion.timepoint, scale.code).rows(
                **_described(given(column), instrument.bounds(scale)),
                prorated=len(given(column[with_gaps.to_numpy()])),
            )
    for moment in summed(dataset, plan):
        for scale in instrument.scales:
            found = _described(given(moment.score(scale.code)), instrument.bounds(scale))
            yield from Subject("scores", moment.timepoint, scale.code).rows(**found)


def _described(scores: Column, bounds: tuple[float, float]) -> dict[str, Estimate]:
    found = spread(scores, "score") | summarise(scores, bounds, "score")
    return {"n": len(scores), **found, **interval(len(scores), found["mean"], found["sd"])}


def interval(n: int, mean: Estimate, sd: Estimate) -> dict[str, Estimate]:
    """Compute the 95% interval of the mean, from Student's t on n − 1 degrees of freedom."""
    if isinstance(mean, NoValue) or isinstance(sd, NoValue):
        return dict.fromkeys(("mean_low", "mean_high"), sd)
    margin = float(stdtrit(n - 1, 0.975) * sd / np.sqrt(n))
    return {"mean_low": mean - margin, "mean_high": mean + margin}
