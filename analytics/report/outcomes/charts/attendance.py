"""The status of each timepoint's forms, with a panel per group."""

from functools import partial
from math import ceil
from typing import Any

from matplotlib.figure import Figure as Drawing

from analytics.report.charts import canvas
from analytics.report.charts.timeline import Timeline, key, stack, write
from analytics.report.document import Figure
from analytics.report.outcomes.findings import Outcomes

KEY, TITLE, MARGIN = 0.2, 0.24, 0.32
MOST_BESIDE = 16
FILLS: dict[str, dict[str, Any]] = {
    "completed": {"facecolor": canvas.BRAND, "linewidth": 0},
    "missed": {"facecolor": "#f0cf9a", "linewidth": 0},
    "withdrew": {"facecolor": "#8fa1ab", "linewidth": 0},
    "died": {"facecolor": "#5a5148", "edgecolor": "white", "hatch": "/////", "linewidth": 0},
    "not_due": {"facecolor": "white", "edgecolor": canvas.RULE, "linewidth": 0.5},
}


def figure(outcomes: Outcomes) -> Figure:
    count, titles = len(outcomes.groups), list(map(outcomes.title, outcomes.schedule))
    columns = 2 if count > 1 and (len(titles) <= MOST_BESIDE or count > 4) else 1
    line = Timeline(titles, canvas.WIDTH / columns - MARGIN - 0.1)
    rows = ceil(count / columns)
    step = TITLE + (1.15 if rows < 3 else 0.6) + line.depth + 0.1
    return Figure(
        "Forms at each timepoint, as a percentage of the patients enrolled",
        "A stacked bar for each timepoint of the shares of patients who completed the form and "
        "who did not. The table of completion holds the same figures.",
        canvas.svg(KEY + rows * step, partial(_draw, outcomes, line, columns, step)),
    )


def _draw(outcomes: Outcomes, line: Timeline, columns: int, step: float, drawing: Drawing) -> None:
    totals = [outcomes.results.of("attendance", t) for t in outcomes.schedule]
    fills = {state: fill for state, fill in FILLS.items() if any(t.get(state) for t in totals)}
    key(drawing, MARGIN, 0.08, {s.replace("_", " ").capitalize(): f for s, f in fills.items()})
    for place, group in enumerate(outcomes.groups):
        row, column = divmod(place, columns)
        left, top = column * canvas.WIDTH / columns + MARGIN, KEY + row * step + TITLE
        found = (outcomes.results.of("attendance", t, term=group.term) for t in outcomes.schedule)
        shares = {
            at: [100 * counts.get(state, 0) / counts["enrolled"] for state in fills]
            for at, counts in enumerate(found)
            if counts
        }
        axes = line.axes(drawing, left, top, step - TITLE - line.depth - 0.1)
        stack(axes, shares, list(fills.values()))
        write(drawing, left, top - 0.1, outcomes.name(group), weight="bold", size=7)
