"""A grid of small panels, each with a title and a line under it."""

from collections.abc import Callable, Sequence
from math import ceil
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure as Drawing

from analytics.report.charts import canvas
from questionnaires.scoring import Column

MOST_PANELS = 16
TITLE, MARGIN, GAP, FOOT = 0.36, 0.46, 0.12, 0.42
LINE, MOST_LINES = 0.11, 4
SPOTS = 70
"""Points are gathered on a grid this fine, so that 5,000 patients make a small file."""


class Panel(NamedTuple):
    title: str
    detail: str
    x_label: str
    y_label: str
    plot: Callable[[Axes], None]


def columns_for(count: int) -> int:
    return 2 if count in (1, 2, 4) else 3 if count <= 9 else 4


def width_for(count: int) -> float:
    return canvas.WIDTH / columns_for(count) - MARGIN - GAP


def grid(panels: Sequence[Panel], foot: float = FOOT) -> str:
    """Draw panels in a grid. Positions are computed here, as matplotlib's layout takes seconds."""
    columns, width = columns_for(len(panels)), width_for(len(panels))
    high = {2: 1.45, 3: 1.2, 4: 0.95}[columns]
    x_labels = [_lines(panel.x_label, width + GAP) for panel in panels]
    row_height = TITLE + high + foot + LINE * (max(map(len, x_labels)) - 1)
    height = ceil(len(panels) / columns) * row_height

    def draw(drawing: Drawing) -> None:
        for place, panel in enumerate(panels):
            row, column = divmod(place, columns)
            left, top = column / columns, 1 - (row * row_height + TITLE) / height
            box = (left + MARGIN / canvas.WIDTH, top - high / height)
            axes = drawing.add_axes((*box, width / canvas.WIDTH, high / height))
            axes.tick_params(labelsize=6.5)
            axes.locator_params(nbins=4)
            axes.set_xlabel("\n".join(x_labels[place]), size=6.5, labelpad=2)
            axes.set_ylabel(canvas.fitted(panel.y_label, high + GAP), size=6.5, labelpad=2)
            panel.plot(axes)
            title = canvas.fitted(panel.title, MARGIN + width, "bold")
            drawing.text(left, top + 0.21 / height, title, weight="bold")
            detail = canvas.fitted(panel.detail, MARGIN + width + GAP)
            drawing.text(left, top + 0.09 / height, detail, size=6.5, color=canvas.MUTED)

    return canvas.svg(height, draw)


def _lines(label: str, room: float) -> list[str]:
    lines = canvas.wrapped(label, room)
    if len(lines) > MOST_LINES:
        lines[MOST_LINES - 1 :] = [" ".join(lines[MOST_LINES - 1 :])]
    return [canvas.fitted(line, room) for line in lines]


def dots(axes: Axes, x: Column, y: Column) -> None:
    """Draw a scatter plot in which a larger dot stands for more patients at one spot."""
    cells = [np.round((v - v.min()) / (np.ptp(v) or 1) * SPOTS) for v in (x, y)]
    _, spot, counts = np.unique(
        cells[0] * (SPOTS + 1) + cells[1], return_inverse=True, return_counts=True
    )
    x, y = (np.bincount(spot, values) / counts for values in (x, y))
    classes = np.floor(np.log2(counts))
    for size in np.unique(classes):
        these, diameter = classes == size, min(2.8 * 1.25**size, 7)
        axes.plot(x[these], y[these], "o", ms=diameter, mew=0, color=canvas.BRAND, alpha=0.6)
