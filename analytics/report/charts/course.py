"""Each scale's mean over time, with a small panel per scale."""

from collections.abc import Iterator, Sequence
from functools import partial
from math import ceil, nan
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure as Drawing

from analytics.report.charts import canvas, timeline
from analytics.report.document import Figure, pages
from analytics.report.findings import FEW, Findings
from questionnaires.parts import Scale

MOST_PANELS = 20
MOST_LABELS = 12
TITLE, MARGIN, GAP = 0.36, 0.26, 0.14
NOTE = (
    "Bars are 95% confidence intervals, cut at the ends of the scale’s range. Timepoints are "
    "evenly spaced. Each mean is of the patients scored at that timepoint, who may differ from "
    f"one to the next. An open mark stands for fewer than {FEW} patients, and has no bar."
)


def figures(findings: Findings) -> Iterator[Figure]:
    for scales, part in pages(findings.instrument.scales, MOST_PANELS):
        layout = _Layout(len(scales), list(map(findings.title, findings.timepoints)))
        yield Figure(
            f"Mean score of each scale over time{part}",
            "A line chart for each scale of its mean score at each timepoint. "
            "The table of scores holds the same figures.",
            canvas.svg(layout.height, partial(_draw, findings, scales, layout)),
            NOTE,
        )


class _Layout:
    """The panels' positions. They are computed here, as matplotlib's layout takes seconds."""

    def __init__(self, panels: int, timepoints: Sequence[str]) -> None:
        self.columns = 1 if panels == 1 else 2 if panels in (2, 4) else 3 if panels <= 9 else 4
        self.width = canvas.WIDTH / self.columns - MARGIN - GAP
        self.panel_height = {1: 2.0, 2: 1.5, 3: 1.2, 4: 0.95}[self.columns]
        step = ceil(len(timepoints) / MOST_LABELS)
        self.ticks = range(0, len(timepoints), step)
        named = [timepoints[tick] for tick in self.ticks]
        self.labels, self.angle, depth = timeline.along(named, self.width / len(named))
        self.foot = 0.12 + depth
        self.rows = ceil(panels / self.columns)
        self.height = self.rows * (TITLE + self.panel_height + GAP) - GAP + self.foot

    def box(self, panel: int) -> tuple[float, float, float, float]:
        row, column = divmod(panel, self.columns)
        left = column * canvas.WIDTH / self.columns + MARGIN
        bottom = self.foot + (self.rows - 1 - row) * (TITLE + self.panel_height + GAP)
        wide, high = canvas.WIDTH, self.height
        return left / wide, bottom / high, self.width / wide, self.panel_height / high


def _draw(findings: Findings, scales: Sequence[Scale], layout: _Layout, drawing: Drawing) -> None:
    for panel, scale in enumerate(scales):
        axes = drawing.add_axes(layout.box(panel))
        _plot(axes, findings, scale)
        left, bottom, _, height = layout.box(panel)
        left -= MARGIN / canvas.WIDTH
        title = canvas.fitted(scale.label, MARGIN + layout.width + GAP / 2, "bold")
        top = bottom + height
        drawing.text(left, top + 0.21 / layout.height, title, weight="bold", size=7)
        direction = f"higher is {scale.higher_is}"
        drawing.text(left, top + 0.095 / layout.height, direction, size=6.5, color=canvas.MUTED)
        # Only a column's lowest panel is labelled, and a panel above a gap has room below it.
        if panel + layout.columns >= len(scales):
            axes.set_xticks(layout.ticks, layout.labels, rotation=layout.angle, size=6.5)
        else:
            axes.set_xticks([])


def _plot(axes: Axes, findings: Findings, scale: Scale) -> None:
    found = [findings.results.of("scores", t, scale.code) for t in findings.timepoints]
    means = [scores.get("mean", nan) for scores in found]
    firm = [position for position, scores in enumerate(found) if scores["n"] >= FEW]
    lows, highs = ([found[position][end] for position in firm] for end in ("mean_low", "mean_high"))
    low, high = findings.instrument.bounds(scale)
    axes.set(xlim=(-0.5, len(found) - 0.5), ylim=(low, high), axisbelow=True)
    levels = [low, (low + high) / 2, high]
    axes.set_yticks(levels, [f"{level:g}".replace("-", "−") for level in levels], size=6.5)
    axes.grid(axis="y")
    axes.spines["left"].set_visible(False)
    axes.vlines(firm, lows, highs, color=canvas.BRAND, linewidth=0.7, alpha=0.55)
    marks: dict[str, Any] = {"color": canvas.BRAND, "ms": 2.6, "mew": 0.6, "clip_on": False}
    axes.plot(means, "o-", linewidth=0.9, markerfacecolor="white", **marks)
    axes.plot(firm, [means[position] for position in firm], "o", **marks)
