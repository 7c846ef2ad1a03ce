"""A figure drawn on one surface in inches, for diagrams with too many panels for axes."""

from collections.abc import Sequence
from typing import Any

from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure as Drawing

from analytics.report.charts import canvas

Point = tuple[float, float]


class Diagram:
    """A drawing surface. x runs right from the left edge, and y down from the top."""

    def __init__(self, drawing: Drawing) -> None:
        self.axes = drawing.add_axes((0, 0, 1, 1))
        self.axes.set(xlim=(0, canvas.WIDTH), ylim=(drawing.get_figheight(), 0))
        self.axes.set_axis_off()

    def text(self, x: float, y: float, text: str, ha: str = "left", **style: Any) -> None:
        usual: dict[str, Any] = {"va": "center_baseline", "size": 6.5}
        self.axes.text(x, y, text, ha=ha, **usual | style)

    def lines(self, lines: Sequence[Any], color: str, width: float, **style: Any) -> None:
        collection = LineCollection(lines, colors=color, linewidths=width, **style)
        self.axes.add_collection(collection, autolim=False)

    def shapes(self, corners: Sequence[Sequence[Point]], fill: str, edge: str = "none") -> None:
        collection = PolyCollection(corners, facecolors=fill, edgecolors=edge, linewidths=0.5)
        self.axes.add_collection(collection, autolim=False)


def box(left: float, top: float, right: float, bottom: float) -> list[Point]:
    return [(left, top), (right, top), (right, bottom), (left, bottom)]
