"""What the endpoints' figures share: one plot with numeric axes, and a key of the groups."""

from collections.abc import Sequence
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure as Drawing
from matplotlib.lines import Line2D

from analytics.report.charts import canvas
from analytics.report.charts.timeline import look, write

TOP, HEIGHT, FOOT, RIGHT = 0.24, 1.5, 0.36, 0.15
LONGEST_NAME = 1.3


def plot(drawing: Drawing, left: float, title: str, across: str) -> Axes:
    """Add the plot, with what its height shows above it, and what runs across it beneath."""
    tall, width = drawing.get_figheight(), canvas.WIDTH - left - RIGHT
    box = left / canvas.WIDTH, 1 - (TOP + HEIGHT) / tall, width / canvas.WIDTH, HEIGHT / tall
    axes = drawing.add_axes(box)
    axes.set(axisbelow=True)
    axes.tick_params(labelsize=6.5)
    axes.spines["left"].set_visible(False)
    axes.grid(axis="y")
    write(drawing, left, TOP - 0.14, title, weight="bold", size=7)
    write(drawing, left + width / 2, TOP + HEIGHT + 0.24, across, ha="center", color=canvas.MUTED)
    return axes


def line_style(place: int) -> dict[str, Any]:
    return look(place) | {"marker": "", "lw": 1.2}


def name_line(drawing: Drawing, x: float, y: float, place: int, name: str) -> None:
    """Draw a sample of a group's line, followed by its name."""
    level = [1 - y / drawing.get_figheight()] * 2
    ends = [x / canvas.WIDTH, (x + 0.24) / canvas.WIDTH]
    drawing.add_artist(Line2D(ends, level, **line_style(place)))
    write(drawing, x + 0.3, y, name)


def fitted(names: Sequence[str]) -> tuple[list[str], float]:
    """Shorten the groups' names for the left margin, and return them with its width."""
    short = [canvas.fitted(name, LONGEST_NAME) for name in names]
    return short, 0.65 + max(map(canvas.length, short))
