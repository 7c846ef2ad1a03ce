"""The order of a file's timepoints, and its baseline. docs/plans.md gives the rules."""

import re
from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from analytics.answerfile.identities import BASELINE
from analytics.plan import Plan
from candor_base.text.prose import listed
from questionnaires.kinds import NUMBER
from spreadsheets.cells import shown
from spreadsheets.table import folded

MOST_NAMED = 12


def named_baseline(rows: pd.DataFrame, plan: Plan) -> str | None:
    """Return the baseline if the plan or its name settles it, whatever the order."""
    called_so = (t for t in rows["timepoint"].unique() if folded(t) == BASELINE)
    return plan.baseline or next(iter(plan.timepoints), None) or next(called_so, None)


class Timeline:
    """Orders the timepoints of `rows`, which has `patient`, `timepoint` and perhaps `day`.

    Each matrix has a row and a column for each timepoint that the plan does not list, and says how
    strongly the row's comes before the column's.
    """

    def __init__(self, rows: pd.DataFrame, plan: Plan) -> None:
        self._rows, self._plan = rows, plan
        self._named = named_baseline(rows, plan)
        unlisted = set(rows["timepoint"].unique()) - set(plan.timepoints)
        self._unlisted = sorted(unlisted, key=lambda t: (t != self._named, _natural(t), t))
        self._is_numbered = all(map(NUMBER.fullmatch, unlisted))
        self.timepoints = (*plan.timepoints, *(self._unlisted[place] for place in self._order))
        self.baseline = self._named or self.timepoints[0]

    def notes(self) -> Iterator[str]:
        """Say what was inferred."""
        if not self._plan.timepoints and len(self.timepoints) > 1:
            yield f"{self._order_note()} {self._baseline_note()}"
        if self._plan.timepoints and not self._plan.baseline:
            for other in self.timepoints[1:]:
                if folded(other) == BASELINE:
                    yield (
                        f"The baseline is {shown(self.baseline)}, the first of the plan’s "
                        f"timepoints. To count from {other}, add `baseline: {other}` to the plan."
                    )
        if self._plan.timepoints and (last := self.timepoints[len(self._plan.timepoints) :]):
            names = ", ".join(map(shown, last))
            yield f"The plan’s timepoints do not list {names}, which the report puts last."

    @cached_property
    def _by_day(self) -> NDArray[Any]:
        days = self._rows.get("day", pd.Series(np.nan, self._rows.index))
        medians = days.groupby(self._rows["timepoint"]).median()[self._unlisted].to_numpy(float)
        return np.asarray(medians[:, None] < medians)

    @cached_property
    def _otherwise(self) -> NDArray[Any]:
        """Numbers rise. For names, count the patients whose own rows are in that order."""
        if self._is_numbered:
            numbers = np.array(list(map(float, self._unlisted)))
            return np.asarray(numbers[:, None] < numbers, int)
        rows = self._rows.assign(place=np.arange(len(self._rows), dtype=float))
        wide = rows.set_index(["patient", "timepoint"])["place"].unstack()[self._unlisted]
        places = wide.to_numpy()
        return np.array([(own[:, None] < places).sum(axis=0) for own in places.T])

    @cached_property
    def _order(self) -> list[int]:
        """Take next the timepoint with least before it: by day, and then otherwise."""
        is_open = ~(self._by_day | self._by_day.T)
        margins = (self._otherwise - self._otherwise.T).clip(0) * is_open
        left, order = list(range(len(self._unlisted))), []
        while left:
            among = np.ix_(left, left)
            before = margins[among].sum(axis=0), self._by_day[among].any(axis=0)
            order.append(left.pop(np.lexsort(before)[0]))
        return order

    def _order_note(self) -> str:
        steps = list(pairwise(self._order))
        others = [step for step in steps if not self._by_day[step]]
        grounds = ["by median day"] * bool(len(others) < len(steps))
        if any(self._otherwise[step] for step in others):
            grounds.append("by number" if self._is_numbered else "as in each patient’s own rows")
        if not all(self._otherwise[step] for step in others):
            grounds.append("by name")
        names = listed(map(shown, self.timepoints), most=MOST_NAMED)
        note = f"The timepoints are ordered {', and else '.join(grounds)}: {names}."
        if any(self._otherwise[step[::-1]] and not self._is_numbered for step in others):
            note += " The patients’ rows disagree, so the commonest order is used."
        elif "by name" not in grounds:
            return note
        return f"{note} Check this order, and list it under `timepoints` in the plan."

    def _baseline_note(self) -> str:
        note = f"The baseline is {shown(self.baseline)}, "
        note += "as the plan says." if self._plan.baseline else "the first."
        if self._named and not self._plan.baseline:
            note = f"The baseline is the timepoint called “{shown(self.baseline)}”."
        if self.timepoints[0] != self.baseline:
            note += " Earlier timepoints are described and not modelled."
        return note


def _natural(name: str) -> list[tuple[str, int, str]]:
    """Give a key by which week-2 sorts before week-10."""
    parts = re.findall(r"(\D*)0*(\d*)", folded(name))
    return [(text, len(digits), digits) for text, digits in parts]
