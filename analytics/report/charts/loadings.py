"""The pattern of loadings as bars, with a row per item and a column per factor."""

from collections.abc import Iterator, Sequence
from functools import partial

from matplotlib.figure import Figure as Drawing

from analytics.psychometrics.verdicts import is_over
from analytics.report.charts import canvas
from analytics.report.charts.diagram import Diagram, Point, box
from analytics.report.document import Figure, pages
from analytics.report.factors import Loaded
from analytics.report.findings import Findings
from analytics.report.wording import coefficient

MOST_ITEMS = 70
ROW, HEAD, FOOT, WIDEST_LABEL = 0.122, 0.2, 0.18, 2.3
ROOM_FOR_TICKS = 0.7
PALE, BAND = "#9fb0ba", "#eef2f4"


def figures(findings: Findings, pattern: list[Loaded]) -> Iterator[Figure]:
    reach = max(1, *(row.highest for row in pattern))
    for rows, part in pages(pattern, MOST_ITEMS):
        yield Figure(
            f"Loading of each item on each factor{part}",
            "A bar for each loading. The table of loadings holds the same figures.",
            canvas.svg(HEAD + ROW * len(rows) + FOOT, partial(_draw, findings, rows, reach)),
            "A bar to the left of its line is a negative loading. Dark bars pass the shaded "
            f"band, which reaches ±{coefficient(findings.plan.cutoffs.loading)}.",
        )


def _draw(findings: Findings, rows: Sequence[Loaded], reach: float, drawing: Drawing) -> None:
    sheet, cutoff = Diagram(drawing), findings.plan.cutoffs.loading
    labels = [canvas.fitted(findings.item_label(row.item), WIDEST_LABEL) for row in rows]
    left, bottom = max(map(canvas.length, labels)) + 0.05, HEAD + ROW * len(rows)
    width = (canvas.WIDTH - left) / len(rows[0].loadings)
    unit = 0.44 * width / reach
    for position, label in enumerate(labels):
        sheet.text(0, HEAD + ROW * (position + 0.5), label)
    edges = [n for n in range(len(rows)) if not n or rows[n].home != rows[n - 1].home]
    rules = [[(x, HEAD + ROW * n) for x in (0, canvas.WIDTH)] for n in (*edges, len(rows))]
    sheet.lines(rules, canvas.RULE, 0.5)
    for column, name in enumerate(rows[0].loadings):
        zero = left + width * (column + 0.5)
        sheet.text(zero, HEAD / 2, name, "center", weight="bold", size=7)
        bars: dict[bool, list[list[Point]]] = {True: [], False: []}
        for position, row in enumerate(rows):
            top, loading = HEAD + ROW * (position + 0.18), row.loadings[name]
            bar = box(zero, top, zero + unit * loading, top + 0.64 * ROW)
            bars[is_over(abs(loading), cutoff)].append(bar)
        sheet.shapes([box(zero - unit * cutoff, HEAD, zero + unit * cutoff, bottom)], BAND)
        sheet.shapes(bars[True], canvas.BRAND)
        sheet.shapes(bars[False], PALE)
        sheet.lines([[(zero, HEAD), (zero, bottom)]], canvas.MUTED, 0.5)
        for tick in (-0.5, 0, 0.5) if width > ROOM_FOR_TICKS else (0,):
            text = str(tick).replace("-", "−")
            sheet.text(zero + unit * tick, bottom + FOOT / 2, text, "center", color=canvas.MUTED)
