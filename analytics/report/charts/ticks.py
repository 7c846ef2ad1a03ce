"""The names of timepoints along an axis."""

from collections.abc import Sequence
from typing import NamedTuple

from analytics.report.charts import canvas

LINE, LONGEST, MOST_LINES = 0.11, 1.1, 3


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
