"""What answering asks of patients: who completed, how long it took, who needed help, the gaps."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from analytics.dataset import Dataset, Occasion
from analytics.plan import Plan
from analytics.psychometrics.summary import given, spread
from analytics.results import Estimate, NoValue, Row, Subject

OVERALL = ""
"""Stands in the results table's `timepoint` column for all timepoints together."""


def completion(dataset: Dataset, plan: Plan) -> Iterator[Row]:
    """Compute forms with any answer as a share of those due, where the number due is known."""
    counts = {
        timepoint: (due, int(_answered(dataset.occasions[timepoint]).sum()))
        if timepoint in dataset.occasions
        else (due, 0)
        for timepoint, due in dataset.expected.items()
    }
    for timepoint, (due, answered) in counts.items():
        rate = _rate(answered, due)
        yield from Subject("completion", timepoint).rows(expected=due, n=answered, rate_pct=rate)
    if counts:
        due, answered = map(sum, zip(*counts.values(), strict=True))
        is_sound = all(n <= expected for expected, n in counts.values())
        rate = _rate(answered, due) if is_sound else _rate(1, 0)
        yield from Subject("completion", OVERALL).rows(expected=due, n=answered, rate_pct=rate)


def analyse(dataset: Dataset, plan: Plan) -> Iterator[Row]:
    """Compute the burden of answering, over the forms with any answer."""
    occasions = [o for o in dataset.occasions.values() if _answered(o).any()]
    for occasion in occasions:
        yield from _of_forms(dataset, occasion.timepoint, [occasion])
    if occasions:
        yield from _of_forms(dataset, OVERALL, occasions)


def _answered(occasion: Occasion) -> "pd.Series[bool]":
    return occasion.answers.notna().any(axis=1)


def _rate(answered: int, due: int) -> Estimate:
    if answered > due:
        return NoValue("More forms were answered than were said to be due.")
    return 100 * answered / due if due else NoValue("No form was due.")


def _of_forms(dataset: Dataset, timepoint: str, occasions: Sequence[Occasion]) -> Iterator[Row]:
    instrument = dataset.instrument
    items = [code for code in instrument.item if not instrument.kind(code).text]
    shown = pd.concat([o.shown.loc[_answered(o), items] for o in occasions])
    answers = pd.concat([o.answers.loc[_answered(o), items].count() for o in occasions], axis=1)
    rows, asked = dataset.rows.loc[shown.index], shown.sum()
    subject = Subject("burden", timepoint)
    yield from subject.rows(n=len(rows), patients=rows["patient"].nunique())
    if asked.any():
        skipped = asked - answers.sum(axis=1)
        shares = 100 * skipped[asked > 0] / asked[asked > 0]
        yield from subject._replace(term="non_response").rows(
            missing_pct=100 * skipped.sum() / asked.sum(),
            lowest_pct=shares.min(),
            highest_pct=shares.max(),
        )
    if "seconds" in rows and len(minutes := given(rows["seconds"].to_numpy(float)) / 60):
        timed = rows.loc[rows["seconds"].notna(), "patient"].nunique()
        yield from subject._replace(term="minutes").rows(
            n=len(minutes), patients=timed, **spread(minutes, "time")
        )
    if "helped" in rows and len(helped := given(rows["helped"].to_numpy(float, na_value=np.nan))):
        yield from subject._replace(term="helped").rows(
            n=len(helped), count=helped.sum(), share_pct=100 * helped.mean()
        )
