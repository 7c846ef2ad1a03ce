"""Each item's answers as they were given, at each timepoint."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from analytics.dataset import Dataset, Occasion
from analytics.plan import Plan
from analytics.psychometrics.summary import given, summarise
from analytics.results import Estimate, NoValue, Row, Subject
from questionnaires.kinds import AnswerKind


def analyse(dataset: Dataset, plan: Plan) -> Iterator[Row]:
    """Describe the answers to each item.

    An unscored option is counted, but is not missing and is in no other statistic. A hidden item is
    not missing either. A blank form misses every item. A form is complete without its free text.
    """
    instrument = dataset.instrument
    needed = [not instrument.kind(code).text for code in instrument.item]
    for occasion in dataset.occasions.values():
        answered = occasion.answers.notna().to_numpy(bool)
        blank = np.count_nonzero(answered, axis=1) == 0
        asked = occasion.shown.to_numpy(bool) | blank[:, np.newaxis]
        complete = ~blank & (answered | ~asked)[:, needed].all(axis=1)
        yield from Subject("items", occasion.timepoint).rows(
            forms=len(occasion), blank=blank.sum(), complete=complete.sum()
        )
        counts = zip(instrument.item, answered.sum(axis=0), asked.sum(axis=0), strict=True)
        for code, answers, patients in counts:
            subject = Subject("items", occasion.timepoint, term=code)
            yield from _of_item(subject, instrument.kind(code), occasion, answers, patients)


def _of_item(
    subject: Subject, kind: AnswerKind, occasion: Occasion, answered: int, asked: int
) -> Iterator[Row]:
    missing = 100 * (asked - answered) / asked if asked else NoValue("Nobody was asked.")
    yield from subject.rows(asked=asked, missing_pct=missing)
    if kind.bounds:
        points = given(occasion.points[subject.term].to_numpy())
        spread = summarise(points, kind.bounds, "scored answer")
        yield from subject.rows(n=len(points), **spread, cv_pct=_variation(spread, kind.bounds))
    else:
        yield from subject.rows(n=answered)
    yield from _counts(subject, kind, occasion.answers[subject.term].to_numpy())


def _variation(spread: dict[str, Estimate], bounds: tuple[float, float]) -> Estimate:
    """Compute the coefficient of variation: the SD as a percentage of the mean."""
    mean, sd = spread["mean"], spread["sd"]
    if isinstance(mean, NoValue) or isinstance(sd, NoValue):
        return sd
    if bounds[0] < 0:
        return NoValue("The item’s range goes below zero.")
    return 100 * sd / mean if mean else NoValue("The item’s mean is zero.")


def _counts(subject: Subject, kind: AnswerKind, codes: NDArray[Any]) -> Iterator[Row]:
    for option in kind.options:
        count = int(np.count_nonzero(codes == option.value))
        yield from subject._replace(versus=str(option.value)).rows(count=count)
