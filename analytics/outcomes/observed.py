"""What the patients who answered reported: means, change from baseline, bands and thresholds."""

from collections.abc import Iterator

import numpy as np

from analytics.outcomes.sample import Sample
from analytics.psychometrics.scores import interval
from analytics.psychometrics.summary import given, spread
from analytics.results import Estimate, Row, Subject
from questionnaires.parts import Scale
from questionnaires.scoring import Column

SHIFTS = ("improved", "stable", "worse")


def analyse(sample: Sample) -> Iterator[Row]:
    """Describe each group's scores. A group with none at a timepoint has only n = 0 there."""
    for scale in sample.dataset.instrument.scales:
        everyone = sample.scores(scale.code).to_numpy()
        for group, chosen in sample.members():
            scores = everyone[chosen.to_numpy()]
            for place, timepoint in enumerate(sample.scored):
                subject = Subject("means", timepoint, scale.code, group.term)
                now = given(scores[:, place])
                yield from subject.rows(**_described(now, "score"))
                yield from _bands(subject._replace(analysis="bands"), now, scale)
                yield from _threshold(subject._replace(analysis="threshold"), now, scale)
                if timepoint in sample.later:
                    change = given(
                        scores[:, place] - scores[:, sample.scored.index(sample.baseline)]
                    )
                    yield from subject._replace(analysis="from_baseline").rows(
                        **_described(change, "patient scored both times"), **_shifts(change, scale)
                    )


def _described(values: Column, noun: str) -> dict[str, Estimate]:
    if not len(values):
        return {"n": 0}
    found = spread(values, noun)
    return {"n": len(values), **found, **interval(len(values), found["mean"], found["sd"])}


def _shifts(change: Column, scale: Scale) -> dict[str, Estimate]:
    """Count who improved or worsened. A change of exactly the meaningful size counts."""
    if scale.meaningful_change is None or not len(change):
        return {}
    gain = change.round(9) * (1 if scale.higher_is == "better" else -1)
    improved, worse = (int(np.sum(way >= scale.meaningful_change)) for way in (gain, -gain))
    counts = dict(zip(SHIFTS, (improved, len(gain) - improved - worse, worse), strict=True))
    return {**counts, **{f"{shift}_pct": 100 * n / len(gain) for shift, n in counts.items()}}


def _bands(subject: Subject, scores: Column, scale: Scale) -> Iterator[Row]:
    if not len(scores):
        return
    limits = [band.under for band in scale.bands if band.under is not None]
    labels = np.array([band.label for band in scale.bands], dtype=object)
    places = np.searchsorted(limits, scores.round(9), side="right")
    for label in dict.fromkeys(labels):
        count = int(np.sum(labels[places] == label))
        yield from subject._replace(versus=label).rows(
            count=count, share_pct=100 * count / len(scores)
        )


def _threshold(subject: Subject, scores: Column, scale: Scale) -> Iterator[Row]:
    if scale.threshold and len(scores):
        count = sum(map(scale.threshold.passed_by, scores.tolist()))
        yield from subject.rows(count=count, share_pct=100 * count / len(scores))
