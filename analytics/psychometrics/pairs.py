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
    """A timepoint that the dataset lacks has no patients."""

    def __init__(
        self,
        dataset: Dataset,
        pair: tuple[str, str],
        part: Literal["scores", "points"] = "scores",
    ) -> None:
        self._frames: list[pd.DataFrame] = []
        if all(timepoint in dataset.occasions for timepoint in pair):
            frames = (getattr(dataset.occasions[timepoint], part) for timepoint in pair)
            first, second = (f.set_axis(dataset.rows["patient"].loc[f.index]) for f in frames)
            self._frames = list(first.align(second, join="inner", axis=0))

    def __len__(self) -> int:
        return len(self._frames[0]) if self._frames else 0

    def of(self, code: str) -> tuple[Column, Column]:
        """One scale or item, for the patients who have it both times."""
        if not self._frames:
            return np.empty(0), np.empty(0)
        return both(*(frame[code].to_numpy(float) for frame in self._frames))


def schedule(dataset: Dataset, plan: Plan) -> list[str]:
    """Every timepoint. Numbers that a plan has not ordered rise, or a line would zigzag."""
    timepoints = list(dataset.timepoints)
    if not plan.timepoints and all(map(NUMBER.fullmatch, timepoints)):
        return sorted(timepoints, key=float)
    return timepoints


def consecutive(dataset: Dataset, plan: Plan) -> list[tuple[str, str]]:
    """Each timepoint that has scores, with the next that has."""
    scored = (t for t in schedule(dataset, plan) if dataset.occasions[t].scores.count().any())
    return list(pairwise(scored))


@contextmanager
def unrounded_pingouin() -> Iterator[ModuleType]:
    """pingouin rounds intervals to two decimals unless an option of the whole library says no."""
    import pingouin

    before = dict(pingouin.options)
    pingouin.options["round.column.CI95"] = None
    try:
        with np.errstate(divide="ignore", invalid="ignore"):
            yield pingouin
    finally:
        pingouin.options.update(before)
