"""An axis of timepoints, and line styles that tell groups apart in grey."""

from collections.abc import Sequence
from math import ceil
from typing import Any, NamedTuple

from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure as Drawing
from matplotlib.patches import Rectangle

from analytics.report.charts import canvas
from analytics.report.charts.diagram import box

LINE, LONGEST, MOST_LINES = 0.11, 1.1, 3
NARROWEST = 0.17
COLOURS = (
    canvas.BRAND,
    "#c9701a",
    "#4f9a6a",
    "#7b3f8c",
    "#16232b",
    "#b0453a",
    "#5b8fc4",
    "#8a8330",
)
LINES = ("-", (0, (4, 1.6)), (0, (1.2, 1.2)), (0, (5, 1.2, 1.2, 1.2)))


class Ticks(NamedTuple):
    labels: list[str]
    angle: int
    depth: float


def along(names: Sequence[str], room: float) -> Ticks:
    """Wrap labels to fit their room, or turn them upright if they do not fit."""
    wrapped = [canvas.wrapped(name, room) for name in names]
    lines = max(map(len, wrapped))
    if lines <= MOST_LINES and all(canvas.length(line) <= room for w in wrapped for line in w):
        return Ticks(["\n".join(w) for w in wrapped], 0, LINE * lines)
    labels = [canvas.fitted(name, LONGEST) for name in names]
    return Ticks(labels, 90, max(map(canvas.length, labels)))


def look(place: int) -> dict[str, Any]:
    """Return the colour, marker and line style of one of up to eight groups."""
    return {"color": COLOURS[place], "marker": "os^Dv<P>"[place], "ls": LINES[place % len(LINES)]}


class Timeline:
    """An axis of evenly spaced timepoints. If there are too many, only some are labelled."""

    def __init__(self, names: Sequence[str], width: float) -> None:
        self.count, self.width = len(names), width
        self.places = range(0, self.count, ceil(self.count * NARROWEST / width))
        named = [names[place] for place in self.places]
        self.labels, self.angle, self.depth = along(named, width / len(named))

    def axes(self, drawing: Drawing, left: float, top: float, height: float) -> Axes:
        tall = drawing.get_figheight()
        box = left / canvas.WIDTH, 1 - (top + height) / tall, self.width / canvas.WIDTH
        axes = drawing.add_axes((*box, height / tall))
        axes.set(xlim=(-0.5, self.count - 0.5), axisbelow=True)
        axes.set_xticks(self.places, self.labels, rotation=self.angle)
        axes.tick_params(labelsize=6.5)
        axes.spines["left"].set_visible(False)
        axes.grid(axis="y")
        return axes

    def x(self, place: int) -> float:
        """Return a timepoint's distance in inches from the panel's left edge."""
        return self.width * (place + 0.5) / self.count


def write(drawing: Drawing, x: float, y: float, text: str, **style: Any) -> None:
    usual: dict[str, Any] = {"va": "center_baseline", "size": 6.5}
    drawing.text(x / canvas.WIDTH, 1 - y / drawing.get_figheight(), text, **usual | style)


def key(drawing: Drawing, x: float, y: float, fills: dict[str, dict[str, Any]]) -> None:
    """Draw a legend in one row, with a swatch and a name for each fill."""
    tall = drawing.get_figheight()
    for name, fill in fills.items():
        corner = x / canvas.WIDTH, 1 - (y + 0.045) / tall
        drawing.add_artist(Rectangle(corner, 0.12 / canvas.WIDTH, 0.09 / tall, **fill))
        write(drawing, x + 0.16, y, name)
        x += 0.28 + canvas.length(name)


def stack(axes: Axes, shares: dict[int, list[float]], fills: Sequence[dict[str, Any]]) -> None:
    """Draw a stacked bar of percentages at each timepoint."""
    axes.set(ylim=(0, 100), yticks=(0, 50, 100))
    for part, fill in enumerate(fills):
        boxes = [
            box(place - 0.36, sum(parts[:part]), place + 0.36, sum(parts[: part + 1]))
            for place, parts in shares.items()
            if parts[part]
        ]
        axes.add_collection(PolyCollection(boxes, **fill), autolim=False)
