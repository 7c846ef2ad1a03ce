"""One scale over time in each group, with the numbers of patients beneath.

Beside it stand the differences between the groups, or else the shares improved and worse.
"""

from collections.abc import Sequence
from functools import partial
from typing import Any, NamedTuple

from matplotlib.axes import Axes
from matplotlib.figure import Figure as Drawing
from matplotlib.lines import Line2D

from analytics.outcomes.comparison import FEW
from analytics.outcomes.sample import EVERYONE
from analytics.report.charts import canvas
from analytics.report.charts.timeline import Timeline, key, look, stack, write
from analytics.report.document import Figure
from analytics.report.outcomes.findings import Outcomes
from analytics.report.wording import number
from questionnaires.parts import Scale

TOP, HEIGHT, LINE, GAP, SIDE, LONGEST_NAME = 0.34, 1.45, 0.125, 0.5, 2.2, 1.3
MOST_BESIDE = 12
SHIFTS: dict[str, dict[str, Any]] = {
    "Worse": {"facecolor": "#7d2a1f", "linewidth": 0},
    "Stable": {"facecolor": "#e3e9ec", "linewidth": 0},
    "Improved": {"facecolor": "#6fae8a", "linewidth": 0},
}


class Point(NamedTuple):
    place: int
    value: float
    low: float | None
    high: float | None
    is_firm: bool


class _Layout:
    """The positions of two panels: side by side, or one above the other if timepoints are many."""

    def __init__(self, outcomes: Outcomes, scale: Scale) -> None:
        later = outcomes.later
        pairs = outcomes.sample.pairs
        self.compares = any(outcomes.difference(scale, p, t) for p in pairs for t in later)
        changes = (outcomes.of("from_baseline", t, scale, EVERYONE) for t in later)
        self.shifts = not pairs and any("stable" in change for change in changes)
        has_second = (self.compares and len(pairs) == 1) or self.shifts
        self.compares &= has_second
        is_beside = has_second and len(later) < MOST_BESIDE
        self.names = [canvas.fitted(outcomes.name(g), LONGEST_NAME) for g in outcomes.groups]
        self.left = 0.36 + max(map(canvas.length, self.names))
        titles = list(map(outcomes.title, outcomes.timepoints))
        self.first = Timeline(titles, canvas.WIDTH - self.left - (GAP + SIDE) * is_beside - 0.05)
        self.counts = TOP + HEIGHT + self.first.depth + 0.1
        self.height = self.counts + LINE * len(self.names) + 0.1
        self.second = Timeline(titles[-len(later) :], SIDE) if is_beside else self.first
        self.start = 0 if is_beside else len(titles) - len(later)
        self.corner = (canvas.WIDTH - SIDE - 0.05, TOP)
        if has_second and not is_beside:
            self.corner = (self.left, self.height + TOP + 0.1)
        if has_second:
            self.height = max(self.height, self.corner[1] + HEIGHT + self.second.depth + 0.1)


def figure(outcomes: Outcomes, scale: Scale) -> Figure:
    layout = _Layout(outcomes, scale)
    notes = [
        "Bars are 95% confidence intervals; those of means are cut at the ends of the scale. "
        f"An open mark stands for fewer than {FEW} patients. Timepoints are evenly spaced.",
        *["Scores in the tinted area are past the threshold."] * bool(scale.threshold),
        *["The band round 0 is less than the meaningful change."]
        * bool(layout.compares and scale.meaningful_change),
        *[f"Shares are drawn only for {FEW} patients or more."] * layout.shifts,
    ]
    return Figure(
        f"{scale.label} over time" + f", by {outcomes.compared}" * bool(outcomes.sample.groups),
        f"A line chart of the mean score at each timepoint, on which higher is {scale.higher_is}. "
        "The tables that follow hold the same figures.",
        canvas.svg(layout.height, partial(_draw, outcomes, scale, layout)),
        " ".join(notes),
    )


def _draw(outcomes: Outcomes, scale: Scale, layout: _Layout, drawing: Drawing) -> None:
    _means(outcomes, scale, layout, drawing)
    if layout.compares or layout.shifts:
        axes = layout.second.axes(drawing, *layout.corner, HEIGHT)
        (_differences if layout.compares else _shifts)(outcomes, scale, layout, drawing, axes)


def _means(outcomes: Outcomes, scale: Scale, layout: _Layout, drawing: Drawing) -> None:
    axes, left = layout.first.axes(drawing, layout.left, TOP, HEIGHT), layout.left
    low, high = outcomes.instrument.bounds(scale)
    axes.set(ylim=(low, high))
    axes.locator_params(axis="y", nbins=5, steps=[1, 2, 2.5, 5, 10])
    write(drawing, left, TOP - 0.26, "Mean score", weight="bold", size=7)
    arrow = "↑ Higher" if scale.higher_is == "better" else "↓ Lower"
    write(drawing, left, TOP - 0.13, f"{arrow} is better", color=canvas.MUTED)
    if limit := scale.threshold:
        past = (low, limit.under or 0) if limit.over is None else (limit.over, high)
        axes.axhspan(*past, color="#fbf3e4", linewidth=0, zorder=0)
    write(drawing, 0, layout.counts, "Patients", weight="bold")
    for place, group in enumerate(outcomes.groups):
        found = [outcomes.of("means", t, scale, group) for t in outcomes.timepoints]
        points = [
            Point(at, f["mean"], *_ends(f, "mean_", f["n"] >= FEW), f["n"] >= FEW)
            for at, f in enumerate(found)
            if f["n"]
        ]
        count = len(outcomes.groups)
        _series(axes, points, look(place), (place - (count - 1) / 2) * min(0.16, 0.6 / count))
        y = layout.counts + LINE * (place + 1)
        level = [1 - y / layout.height] * 3
        sample = [x / canvas.WIDTH for x in (0, 0.12, 0.24)]
        drawing.add_artist(Line2D(sample, level, markevery=[1], lw=1, ms=3, **look(place)))
        write(drawing, 0.3, y, layout.names[place])
        for at in layout.first.places:
            is_asked = outcomes.results.of("attendance", outcomes.timepoints[at], term=group.term)
            if is_asked or found[at]["n"]:
                write(drawing, left + layout.first.x(at), y, number(found[at]["n"]), ha="center")


def _ends(found: dict[str, float], prefix: str, drawn: bool) -> tuple[float | None, float | None]:
    return (found[f"{prefix}low"], found[f"{prefix}high"]) if drawn else (None, None)


def _series(axes: Axes, points: Sequence[Point], style: dict[str, Any], nudge: float) -> None:
    """Draw one group's line and intervals. The line is faint where there are few patients."""
    barred = [p for p in points if p.low is not None]
    ends: Any = ([p.low for p in barred], [p.high for p in barred])
    axes.vlines([p.place + nudge for p in barred], *ends, color=style["color"], linewidth=0.7)
    marks: dict[str, Any] = style | {"ms": 3.2, "mew": 0.7, "clip_on": False}
    x = [p.place + nudge for p in points]
    axes.plot(x, [p.value for p in points], lw=0.4, mfc="white", **marks)
    axes.plot(x, [p.value if p.is_firm else float("nan") for p in points], lw=1.2, **marks)


def _differences(
    outcomes: Outcomes, scale: Scale, layout: _Layout, drawing: Drawing, axes: Axes
) -> None:
    (pair,), (left, top) = outcomes.sample.pairs, layout.corner
    found = [outcomes.difference(scale, pair, t) for t in outcomes.later]
    points = [
        Point(at, f["estimate"], f["low"], f["high"], f["fewest"] >= FEW)
        for at, f in enumerate(found, layout.start)
        if f
    ]
    _series(axes, points, {"color": canvas.INK, "marker": "D", "ls": "none"}, 0)
    ends = [abs(f[end]) for f in found if f for end in ("low", "high")]
    reach = 1.08 * max(*ends, scale.meaningful_change or 0)
    axes.set(ylim=(-reach, reach))
    axes.locator_params(axis="y", nbins=6)
    axes.axhline(0, color=canvas.MUTED, linewidth=0.6, zorder=1)
    if size := scale.meaningful_change:
        axes.axhspan(-size, size, color="#e3e9ec", linewidth=0, zorder=0)
    up, down = map(outcomes.name, pair if scale.higher_is == "better" else pair[::-1])
    first = canvas.fitted(f"Better scores: ↑ {up}", 0.65 * layout.second.width)
    ways = canvas.fitted(f"{first}, ↓ {down}", layout.second.width + 0.05)
    write(drawing, left, top - 0.26, "Difference, adjusted for baseline", weight="bold", size=7)
    write(drawing, left, top - 0.13, ways, color=canvas.MUTED)


def _shifts(
    outcomes: Outcomes, scale: Scale, layout: _Layout, drawing: Drawing, axes: Axes
) -> None:
    found = [outcomes.of("from_baseline", t, scale, EVERYONE) for t in outcomes.later]
    shares = {
        at: [f[f"{shift.lower()}_pct"] for shift in SHIFTS]
        for at, f in enumerate(found, layout.start)
        if f["n"] >= FEW
    }
    stack(axes, shares, list(SHIFTS.values()))
    left, top = layout.corner
    write(drawing, left, top - 0.26, "Against baseline, % of patients", weight="bold", size=7)
    key(drawing, left, top - 0.13, SHIFTS)
