"""The same patients at two timepoints."""

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import pairwise
from types import ModuleType
from typing import Literal

import numpy as np
import pandas as pd

from analytics.dataset import Dataset
from analytics.plan import Plan
from analytics.psychometrics.correlation import both
from questionnaires.kinds import NUMBER
from questionnaires.scoring import Column


class Paired:
    """The patients who have rows at both timepoints. There are none if the dataset lacks either."""

    def __init__(
        self, dataset: Dataset, pair: tuple[str, str], part: Literal["scores", "points"] = "scores"
    ) -> None:
        self._frames: list[pd.DataFrame] = []
        if all(timepoint in dataset.occasions for timepoint in pair):
            frames = (getattr(dataset.occasions[timepoint], part) for timepoint in pair)
            first, second = (f.set_axis(dataset.rows["patient"].loc[f.index]) for f in frames)
            self._frames = list(first.align(second, join="inner", axis=0))

    def __len__(self) -> int:
        return len(self._frames[0]) if self._frames else 0

    def of(self, code: str) -> tuple[Column, Column]:
        """Return one scale or item at each timepoint, for the patients who have it both times."""
        if not self._frames:
            return np.empty(0), np.empty(0)
        return both(*(frame[code].to_numpy(float) for frame in self._frames))


def schedule(dataset: Dataset, plan: Plan) -> list[str]:
    """List the timepoints in order. Numbers are sorted, unless the order is already settled.

    It is settled if the plan lists the timepoints, or the dataset states its baseline.
    """
    timepoints = list(dataset.timepoints)
    if not (plan.timepoints or dataset.baseline) and all(map(NUMBER.fullmatch, timepoints)):
        return sorted(timepoints, key=float)
    return timepoints


def from_baseline(dataset: Dataset, plan: Plan) -> list[str]:
    """List the baseline and the timepoints after it, in order."""
    order, baseline = schedule(dataset, plan), plan.baseline or dataset.baseline
    return order[order.index(baseline) :] if baseline in order else order


def verdict_choices(dataset: Dataset, plan: Plan) -> list[str]:
    """List the timepoints at which verdicts may be given. The first with answers is used."""
    chosen = [timepoint for timepoint in dataset.timepoints if timepoint == plan.structure_at]
    return [*chosen, *from_baseline(dataset, plan), *reversed(schedule(dataset, plan))]


def consecutive(dataset: Dataset, plan: Plan) -> list[tuple[str, str]]:
    """Pair each timepoint that has scores with the next one that has."""
    scored = (t for t in schedule(dataset, plan) if dataset.occasions[t].scores.count().any())
    return list(pairwise(scored))


@contextmanager
def unrounded_pingouin() -> Iterator[ModuleType]:
    """Provide pingouin with its rounding of intervals to two decimals turned off."""
    import pingouin

    before = dict(pingouin.options)
    pingouin.options["round.column.CI95"] = None
    try:
        with np.errstate(divide="ignore", invalid="ignore"):
            yield pingouin
    finally:
        pingouin.options.update(before)
