"""Category probability curves, with a small panel per item."""

from collections.abc import Iterator, Sequence
from functools import partial
from math import ceil

import numpy as np
from matplotlib.figure import Figure as Drawing

from analytics.psychometrics.structure.partialcredit import probabilities
from analytics.report.charts import canvas
from analytics.report.charts.diagram import Diagram
from analytics.report.document import Figure, pages
from analytics.report.findings import Findings
from analytics.report.rasch_results import Calibrated
from analytics.report.wording import number

MOST_PANELS, COLUMNS = 36, 4
TITLE, PLOT, FOOT, MARGIN, GAP = 0.25, 0.56, 0.18, 0.14, 0.12
POINTS = 61


def figures(findings: Findings, models: dict[str, list[Calibrated]]) -> Iterator[Figure]:
    placed = [item for model in models.values() for item in model if item.thresholds]
    for items, part in pages(placed, MOST_PANELS):
        columns = min(COLUMNS, len(items))
        height = ceil(len(items) / columns) * (TITLE + PLOT + FOOT)
        yield Figure(
            f"Category probability curves{part}",
            "For each item, the chance of each category along the measure. Neighbouring curves "
            "cross at the thresholds, which the table of items holds.",
            canvas.svg(height, partial(_draw, findings, items, columns)),
            "The chance of each answer, from 0 to 1, against the patient’s measure in logits. "
            "Each curve bears its category, counted from 0 after any reversal. A dashed curve is "
            "a category that is never the likeliest.",
        )


def _draw(findings: Findings, items: Sequence[Calibrated], columns: int, drawing: Drawing) -> None:
    sheet, step = Diagram(drawing), canvas.WIDTH / columns
    reach = ceil(max(abs(t) for item in items for t in item.thresholds.values()) + 0.7)
    for panel, item in enumerate(items):
        row, column = divmod(panel, columns)
        left, top = column * step + MARGIN, row * (TITLE + PLOT + FOOT) + TITLE
        title = canvas.fitted(findings.item_label(item.item), step - MARGIN, "bold")
        sheet.text(left, top - 0.17, title, weight="bold")
        _frame(sheet, left, top, step - MARGIN - GAP, reach)
        _curves(sheet, item, left, top, step - MARGIN - GAP, reach)


def _frame(sheet: Diagram, left: float, top: float, width: float, reach: int) -> None:
    bottom = top + PLOT
    sheet.lines([[(left, top), (left, bottom), (left + width, bottom)]], canvas.RULE, 0.6)
    for share, tick in ((0, -reach), (0.5, 0), (1, reach)):
        x = left + share * width
        sheet.text(x, bottom + 0.07, number(tick), "center", size=6, color=canvas.MUTED)
    for y, chance in ((top, "1"), (bottom - 0.02, "0")):
        sheet.text(left - 0.04, y, chance, "right", size=6, color=canvas.MUTED)


def _curves(
    sheet: Diagram, item: Calibrated, left: float, top: float, width: float, reach: int
) -> None:
    thresholds = np.array(list(item.thresholds.values()))
    chances = probabilities(thresholds, np.linspace(-reach, reach, POINTS))
    xs, ys = np.linspace(left, left + width, POINTS), top + PLOT * (1 - chances)
    for position, category in enumerate(item.used):
        is_modal = _is_ever_likeliest(thresholds, position)
        curve = np.column_stack([xs, ys[:, position]])
        sheet.lines([curve], canvas.BRAND, 0.7, linestyles="solid" if is_modal else "dashed")
        peak = int(np.clip(chances[:, position].argmax(), 3, POINTS - 4))
        sheet.text(xs[peak], ys[peak, position] - 0.05, str(category), "center", size=5.5)


def _is_ever_likeliest(thresholds: Sequence[float] | np.ndarray, position: int) -> bool:
    """Say whether a category is the most probable one anywhere on the scale."""
    beneath = (np.mean(thresholds[lower:position]) for lower in range(position))
    above = (np.mean(thresholds[position : end + 1]) for end in range(position, len(thresholds)))
    return bool(max(beneath, default=-np.inf) <= min(above, default=np.inf))
