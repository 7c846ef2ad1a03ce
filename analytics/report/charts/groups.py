"""Mean scores by group with confidence intervals: a panel per scale, a mark per timepoint."""

from collections.abc import Iterator, Sequence
from functools import partial
from math import nan
from textwrap import wrap
from typing import NamedTuple

from matplotlib.axes import Axes

from analytics.report.charts import canvas, panels
from analytics.report.document import Figure, pages
from analytics.report.findings import FEW, Findings
from analytics.report.wording import p_equals
from candor_base.text.prose import listed

MARKS = {"o": "circles", "s": "squares", "^": "triangles"}
MOST_GROUPS = 12
LONGEST_LABEL, LINE = 0.95, 0.1
NOTE = (
    "Bars are 95% confidence intervals, cut at the ends of the scale’s range. An open mark stands "
    f"for fewer than {FEW} patients, and has no bar."
)


class Grouping(NamedTuple):
    analysis: str
    name: str
    timepoints: Sequence[str]
    levels: Sequence[str]


class Ticks(NamedTuple):
    labels: list[str]
    is_upright: bool
    height: float


def figures(findings: Findings, analysis: str, name: str, at: Sequence[str]) -> Iterator[Figure]:
    at = at[: len(MARKS)]
    grouping = Grouping(analysis, name, at, findings.levels(analysis, name, at))
    if not 1 < len(grouping.levels) <= MOST_GROUPS:
        return
    scales = [
        code
        for code in findings.instrument.scale
        if any(findings.results.of(analysis, t, code, name).get("n") for t in at)
    ]
    key = listed(f"{m} {findings.when(t)}" for m, t in zip(MARKS.values(), at, strict=False))
    for some, part in pages(scales, panels.MOST_PANELS):
        labels = [findings.level_label(name, level) for level in grouping.levels]
        ticks = _ticks(labels, panels.width_for(len(some)) / len(labels))
        drawn = [_panel(findings, grouping, ticks, scale) for scale in some]
        yield Figure(
            f"Mean scores by “{findings.dataset.label(name)}” {findings.when(*at)}{part}",
            "For each scale, the mean score of each group. The table holds the same figures.",
            panels.grid(drawn, foot=0.2 + ticks.height),
            f"Means are {key}. " * (len(at) > 1) + NOTE,
        )


def _ticks(labels: list[str], room: float) -> Ticks:
    """Wrap labels on up to three lines, or turn them upright if they do not fit."""
    wrapped = [wrap(label, max(1, int(room * 19)), break_long_words=False) for label in labels]
    lines = max(map(len, wrapped))
    if lines <= 3 and all(canvas.length(line) * 0.9 < room for w in wrapped for line in w):
        return Ticks(["\n".join(label) for label in wrapped], False, LINE * lines)
    labels = [canvas.fitted(label, LONGEST_LABEL) for label in labels]
    return Ticks(labels, True, max(map(canvas.length, labels)))


def _panel(findings: Findings, grouping: Grouping, ticks: Ticks, scale: str) -> panels.Panel:
    analysis, name, timepoints, _ = grouping
    detail = f"higher is {findings.instrument.scale[scale].higher_is}"
    p = findings.results.of(analysis, timepoints[0], scale, name).get("p")
    if len(timepoints) == 1 and p is not None:
        detail += f"; {p_equals(p)}"
    plot = partial(_plot, findings, grouping, ticks, scale)
    return panels.Panel(findings.scale_label(scale), detail, "", "Mean score", plot)


def _plot(findings: Findings, grouping: Grouping, ticks: Ticks, scale: str, axes: Axes) -> None:
    analysis, name, timepoints, levels = grouping
    low, high = findings.instrument.bounds(findings.instrument.scale[scale])
    for series, (timepoint, mark) in enumerate(zip(timepoints, MARKS, strict=False)):
        shift = 0.2 * (series - (len(timepoints) - 1) / 2)
        for place, level in enumerate(levels):
            found = findings.results.of(analysis, timepoint, scale, f"{name}={level}")
            x, is_firm = place + shift, found.get("n", 0) >= FEW
            if is_firm:
                ends = [max(low, found["mean_low"]), min(high, found["mean_high"])]
                axes.plot([x, x], ends, color=canvas.BRAND, linewidth=0.8)
            fill = canvas.BRAND if is_firm else "white"
            axes.plot(x, found.get("mean", nan), mark, ms=3.6, mew=0.7, c=canvas.BRAND, mfc=fill)
    axes.set_xticks(range(len(levels)), ticks.labels, rotation=90 * ticks.is_upright, size=6.3)
    axes.set(xlim=(-0.5, len(levels) - 0.5), axisbelow=True)
    axes.margins(y=0.1)
    axes.grid(axis="y")
    axes.spines["left"].set_visible(False)
