"""The path diagram of the confirmatory model. Items run down the page, so that many fit."""

import textwrap
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import combinations, groupby
from statistics import mean

import numpy as np
from matplotlib.figure import Figure as Drawing

from analytics.psychometrics.baseline import domains
from analytics.report.charts import canvas
from analytics.report.charts.diagram import Diagram, Point, box
from analytics.report.document import Figure, pages
from analytics.report.findings import Findings
from analytics.report.wording import number

Path = tuple[str, str]  # a domain and one of its items

MOST_PATHS, MOST_LABELLED = 68, 5
TALLEST, ROOMIEST_ROW, HEAD = 8.7, 0.19, 0.2
BETWEEN_DOMAINS = 0.4  # of a row
FACTOR, HALF_WIDTH, HALF_HEIGHT = 1.75, 0.56, 0.21
ELBOW, ITEM, ITEM_END, ERROR = 3.2, 3.72, 6.3, 6.52
WASH = "#e6eef2"


def figures(findings: Findings) -> Iterator[Figure]:
    every = [(code, item) for code, key in domains(findings.instrument).items() for item in key]
    is_shared = len({item for _, item in every}) < len(every)
    for paths, part in pages(every, MOST_PATHS):
        factors = len({code for code, _ in paths})
        rows = len(paths) + BETWEEN_DOMAINS * factors
        row = min(ROOMIEST_ROW, TALLEST / rows)
        yield Figure(
            f"Path diagram of the confirmatory model{part}",
            "Each factor with an arrow to each of its items. The tables hold the same figures.",
            canvas.svg(HEAD + row * rows, partial(_draw, findings, paths, row)),
            "Standardised estimates. Ellipses are factors, and boxes are items after any reversal."
            + " Curves are the correlations between factors." * (factors > 1)
            + " Their figures are in the table of correlations." * (factors > MOST_LABELLED)
            + " An item of several domains is drawn under each." * is_shared,
        )


def _draw(findings: Findings, paths: Sequence[Path], row: float, drawing: Drawing) -> None:
    sheet, top, centres = Diagram(drawing), HEAD, {}
    sheet.text((ELBOW + ITEM) / 2, HEAD / 3, "Loading", "center", color=canvas.MUTED)
    sheet.text(canvas.WIDTH - 0.04, HEAD / 3, "Error variance", "right", color=canvas.MUTED)
    for code, own in groupby(paths, lambda path: path[0]):
        heights = {item: top + row * (n + 0.5) for n, (_, item) in enumerate(own)}
        centres[code] = mean(heights.values())
        room = row * (len(heights) + BETWEEN_DOMAINS)
        _factor(sheet, findings.scale_label(code), centres[code], min(HALF_HEIGHT, 0.46 * room))
        _items(sheet, findings, code, heights, row)
        top += room
    _correlations(sheet, findings, centres)


def _factor(sheet: Diagram, label: str, y: float, half_height: float) -> None:
    turn = np.linspace(0, 2 * np.pi, 60)
    outline = zip(FACTOR + HALF_WIDTH * np.cos(turn), y + half_height * np.sin(turn), strict=True)
    sheet.shapes([list(outline)], WASH, canvas.BRAND)
    first, *rest = textwrap.wrap(label, 19, break_on_hyphens=False) or [""]
    lines = [first, " ".join(rest)] if rest and half_height > 0.16 else [label]
    text = "\n".join(canvas.fitted(line, 1.8 * HALF_WIDTH, "bold") for line in lines)
    sheet.text(FACTOR, y, text, "center", weight="bold", va="center")


def _items(
    sheet: Diagram, findings: Findings, code: str, heights: dict[str, float], row: float
) -> None:
    ys, middle = list(heights.values()), (ELBOW + ITEM) / 2 - 0.02
    start = (FACTOR + HALF_WIDTH, mean(ys))
    sheet.lines([[start, (ELBOW, y), (middle - 0.15, y)] for y in ys], canvas.MUTED, 0.45)
    for ends in ((middle + 0.15, ITEM), (ERROR, ITEM_END)):
        sheet.lines([[(x, y) for x in ends] for y in ys], canvas.MUTED, 0.45)
        sheet.shapes([_head((ends[0], y), (ends[1], y)) for y in ys], canvas.MUTED)
    boxes = [box(ITEM, y - 0.44 * row, ITEM_END, y + 0.44 * row) for y in ys]
    sheet.shapes(boxes, "none", canvas.RULE)
    for item, y in heights.items():
        found = findings.at_baseline("cfa", code, item)
        sheet.text(middle, y, number(found["loading"], 2), "center")
        sheet.text(ITEM + 0.05, y, canvas.fitted(findings.item_label(item), ITEM_END - ITEM))
        sheet.text(canvas.WIDTH - 0.04, y, number(found["error_variance"], 2), "right")


def _head(start: Point, tip: Point) -> list[Point]:
    along = complex(*tip) - complex(*start)
    corners = (complex(*tip) - along / abs(along) * complex(0.06, side) for side in (-0.022, 0.022))
    return [tip, *((corner.real, corner.imag) for corner in corners)]


def _correlations(sheet: Diagram, findings: Findings, centres: dict[str, float]) -> None:
    """Draw factor correlations as curves, wider for distant factors so labels do not overlap."""
    edge, turn = FACTOR - HALF_WIDTH, np.linspace(0, np.pi, 50)
    is_labelled = len(centres) <= MOST_LABELLED
    for (above, first), (below, second) in combinations(enumerate(centres), 2):
        reach = (edge - 0.15) * (below - above) / max(len(centres) - 1, 2)
        middle = (centres[first] + centres[second]) / 2
        half = (centres[second] - centres[first]) / 2
        curve = list(zip(edge - reach * np.sin(turn), middle - half * np.cos(turn), strict=True))
        sheet.lines([curve], canvas.MUTED if is_labelled else canvas.RULE, 0.45)
        if is_labelled:
            sheet.shapes([_head(curve[3], curve[0]), _head(curve[-4], curve[-1])], canvas.MUTED)
            r = findings.results.of("cfa", findings.baseline, first, "", second)["r"]
            backing = {"facecolor": "white", "edgecolor": "none", "pad": 1}
            sheet.text(edge - reach, middle, number(r, 2), "center", bbox=backing)
