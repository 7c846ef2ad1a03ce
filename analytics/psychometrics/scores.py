"""Each scale's scores at each timepoint."""

from collections.abc import Iterator

import numpy as np

from analytics.dataset import Dataset
from analytics.plan import Plan
from analytics.psychometrics.summary import given, summarise
from analytics.results import Estimate, NoValue, Row, Subject
from questionnaires.scoring import Column


def analyse(dataset: Dataset, plan: Plan) -> Iterator[Row]:
    """Over the patients who answered enough of a scale to have a score on it."""
    instrument = dataset.instrument
    for occasion in dataset.occasions.values():
        for scale in instrument.scales:
            column = occasion.scores[scale.code].to_numpy()
            with_gaps = occasion.answered[scale.code] < len(instrument.items_beneath(scale))
            scores = given(column)
            summary = summarise(scores, instrument.bounds(scale), "score")
            yield from Subject("scores", occasion.timepoint, scale.code).rows(
                n=len(scores),
                prorated=len(given(column[with_gaps.to_numpy()])),
                **summary,
                **_interval(len(scores), summary["mean"], summary["sd"]),
                **_order_statistics(scores),
            )


def _interval(n: int, mean: Estimate, sd: Estimate) -> dict[str, Estimate]:
    """The 95% interval of the mean, from Student's t on n − 1 degrees of freedom."""
    from scipy.special import stdtrit

    if isinstance(mean, NoValue) or isinstance(sd, NoValue):
        return dict.fromkeys(("mean_low", "mean_high"), sd)
    margin = float(stdtrit(n - 1, 0.975) * sd / np.sqrt(n))
    return {"mean_low": mean - margin, "mean_high": mean + margin}


def _order_statistics(scores: Column) -> dict[str, Estimate]:
    if not len(scores):
        return dict.fromkeys(("median", "min", "max"), NoValue("There is no score."))
    return {"median": float(np.median(scores)), "min": scores.min(), "max": scores.max()}
