"""A scale's means over time, as the coordinates of a small SVG chart."""

import math
from dataclasses import dataclass
from functools import cached_property

from analytics.dashboard import Mean, Trend
from analytics.report.wording import decimals_for, mean_sd, shortened

LEFT, RIGHT, TOP, BOTTOM = 34, 314, 8, 118
LINE = 13
"""The height of a line of text. Under the plot come the timepoints, then each group's numbers."""
MOST_LABELS = 12
STYLES = 4


@dataclass(frozen=True)
class Mark:
    x: float
    y: float
    ends: tuple[float, float] | None
    words: str


@dataclass(frozen=True)
class Series:
    name: str
    style: int
    marks: list[Mark]
    counts_y: int
    counts: list[tuple[float, int]]
    cells: list[tuple[str, int]]

    @property
    def line(self) -> str:
        return " ".join(f"{mark.x},{mark.y}" for mark in self.marks)

    @cached_property
    def intervals(self) -> str:
        return "".join(f"M{m.x} {m.ends[0]}V{m.ends[1]}" for m in self.marks if m.ends)


class TrendChart:
    def __init__(self, trend: Trend, titles: list[str]) -> None:
        self.trend, self.titles = trend, titles
        self.low, self.high = _axis(trend)
        self.height = BOTTOM + LINE * (len(trend.groups) + 1) + 6
        self._step = (RIGHT - LEFT) / len(titles)

    @property
    def ticks(self) -> list[tuple[float, str]]:
        return [(self._y(v), f"{v:g}") for v in (self.low, (self.low + self.high) / 2, self.high)]

    @property
    def labels(self) -> list[tuple[float, str]]:
        """As many as fit, from the first."""
        width = min(max(map(len, self.titles)), 14)
        every = math.ceil((width + 1) * 5 / self._step)
        return [(self._x(n), shortened(t, width)) for n, t in enumerate(self.titles)][::every]

    @cached_property
    def series(self) -> list[Series]:
        return [self._series(n, *group) for n, group in enumerate(self.trend.groups.items())]

    def _series(self, number: int, name: str, means: list[Mean]) -> Series:
        # Side by side, so that one group's interval does not hide another's.
        shift = (number - (len(self.trend.groups) - 1) / 2) * min(4, self._step / 6)
        decimals = decimals_for(self.trend.bounds)
        figures = [{"mean": m.mean} | ({} if m.sd is None else {"sd": m.sd}) for m in means]
        cells = [
            (mean_sd(f if m.n else {}, decimals), m.n) for f, m in zip(figures, means, strict=True)
        ]
        marks = [
            Mark(
                round(self._x(n) + shift, 1),
                self._y(mean.mean),
                (ends := mean.interval) and (self._y(ends[0]), self._y(ends[1])),
                f"{name}, {self.titles[n]}: {cells[n][0]}, n = {mean.n}",
            )
            for n, mean in enumerate(means)
            if mean.n
        ]
        counts = [(self._x(n), mean.n) for n, mean in enumerate(means)]
        shown = counts[:: math.ceil(len(counts) / MOST_LABELS)]
        return Series(name, number % STYLES, marks, BOTTOM + LINE * (number + 2), shown, cells)

    def _x(self, position: int) -> float:
        return round(LEFT + self._step * (position + 0.5), 1)

    def _y(self, value: float) -> float:
        share = (min(max(value, self.low), self.high) - self.low) / (self.high - self.low)
        return round(BOTTOM - (BOTTOM - TOP) * share, 1)


def _axis(trend: Trend) -> tuple[float, float]:
    """The scale's whole range, unless the means keep to a corner of it, as body weights do."""
    low, high = trend.bounds
    means = [mean.mean for group in trend.groups.values() for mean in group if mean.n]
    if trend.scale.score == "percent" or not means or max(means) - min(means) > (high - low) / 10:
        return low, high
    step = 10 ** math.floor(math.log10((high - low) / 4 or 1))
    near = (math.floor(min(means) / step) - 1) * step, (math.ceil(max(means) / step) + 1) * step
    return max(low, near[0]), max(min(high, near[1]), low + step)
