"""The small SVG charts of a scale over time. `templates/line_chart.html` draws them.

A subclass supplies the data: one patient's scores, or a study's means. Reports have their own
figures, made with matplotlib.
"""

from collections.abc import Sequence
from dataclasses import dataclass

LEFT, TOP = 34, 8
LINE = 13
"""The height of a line of text."""


@dataclass(frozen=True)
class Mark:
    x: float
    y: float
    ends: tuple[float, float] | None  # the y of each end of its confidence interval
    words: str
    prorated: bool = False


@dataclass(frozen=True)
class Series:
    name: str
    style: int
    marks: Sequence[Mark]
    counts_y: int = 0
    counts: Sequence[tuple[float, int]] = ()  # the x and number of patients, under the plot
    cells: Sequence[tuple[str, int]] = ()  # the same figures, for a table

    @property
    def line(self) -> str:
        return " ".join(f"{mark.x},{mark.y}" for mark in self.marks)

    @property
    def intervals(self) -> str:
        return "".join(f"M{m.x} {m.ends[0]}V{m.ends[1]}" for m in self.marks if m.ends)


class LineChart:
    """A plot of values from `low` to `high`, with `lines` of text beneath it.

    The template also needs `scale`, `series`, a `description` for screen readers, and `labels` of
    time, each with its x.
    """

    threshold_y: float | None = None
    band: tuple[float, float] | None = None  # the x and width of the time in treatment

    def __init__(self, low: float, high: float, *, right: int, bottom: int, lines: int) -> None:
        self.low, self.high = low, high
        self.left, self.right, self.top, self.bottom = LEFT, right, TOP, bottom
        self.width, self.height = right + 6, bottom + LINE * lines + 6
        self.plot_height, self.labels_y = bottom - TOP, bottom + LINE

    @property
    def ticks(self) -> list[tuple[float, str]]:
        middle = float(f"{(self.low + self.high) / 2:.4g}")  # more digits would not fit
        return [(self.y(value), f"{value:g}") for value in (self.low, middle, self.high)]

    def x(self, share: float) -> float:
        return round(LEFT + (self.right - LEFT) * share, 1)

    def y(self, value: float) -> float:
        share = (min(max(value, self.low), self.high) - self.low) / (self.high - self.low)
        return round(self.bottom - self.plot_height * share, 1)
