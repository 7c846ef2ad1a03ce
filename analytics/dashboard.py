"""Mean scores over time for any site and arm, without reading a single response.

A worker keeps the count, mean and sum of squares of each site, arm and timepoint. A page only
combines those, so its time does not grow with the study.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from analytics.dataset import Dataset
from questionnaires.definition import Instrument
from questionnaires.parts import Scale

EVERYONE = "All patients"


def cells(dataset: Dataset) -> dict[str, Any]:
    rows = dataset.rows.assign(site=dataset.variable("site")).reindex(
        columns=["site", "arm", "timepoint"], fill_value=""
    )
    by_cell = dataset.scores.groupby([rows[key] for key in rows.columns])
    counts, means = by_cell.count(), by_cell.mean()
    squares = (by_cell.var(ddof=0) * counts).fillna(0)
    found = {
        scale: [
            [*cell, n, mean, square]
            for cell, n, mean, square in zip(
                counts.index, counts[scale], means[scale], squares[scale], strict=True
            )
            if n
        ]
        for scale in dataset.scores.columns
    }
    return {"timepoints": [[t, dataset.titles[t]] for t in dataset.timepoints], "cells": found}


@dataclass
class Mean:
    n: int = 0
    mean: float = 0.0
    squares: float = 0.0

    def add(self, n: int, mean: float, squares: float) -> None:
        """Add a group by Chan's update, which is more precise than raw sums of squares."""
        total, gap = self.n + n, mean - self.mean
        self.squares += squares + gap**2 * self.n * n / total
        self.mean += gap * n / total
        self.n = total

    @property
    def sd(self) -> float | None:
        return math.sqrt(self.squares / (self.n - 1)) if self.n > 1 else None

    @property
    def interval(self) -> tuple[float, float] | None:
        """The 95% interval, from Student's t."""
        from scipy.special import stdtrit

        if self.sd is None:
            return None
        margin = float(stdtrit(self.n - 1, 0.975)) * self.sd / math.sqrt(self.n)
        return self.mean - margin, self.mean + margin


@dataclass(frozen=True)
class Trend:
    """One scale's mean for each group at each timepoint. A mean may be of no patients."""

    scale: Scale
    bounds: tuple[float, float]
    groups: dict[str, list[Mean]]


def trends(
    instrument: Instrument, summary: Mapping[str, Any], *, arms: list[str], site: str
) -> Iterator[Trend]:
    """Compute each scale's trend by arm, or for everyone if `arms` is empty. `site` may be ""."""
    for scale in instrument.scales:
        means = defaultdict[tuple[str, str], Mean](Mean)
        for where, arm, timepoint, *figures in summary["cells"].get(scale.code, ()):
            if site in ("", where):
                means[arm if arms else EVERYONE, timepoint].add(*figures)
        groups = {
            group: [means[group, timepoint] for timepoint, _ in summary["timepoints"]]
            for group in arms or [EVERYONE]
        }
        yield Trend(scale, instrument.bounds(scale), groups)
