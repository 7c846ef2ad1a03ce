"""The person–item map: where a scale's patients stand, above where its items measure."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from math import ceil, floor

import numpy as np
from matplotlib.figure import Figure as Drawing

from analytics.report.charts import canvas
from analytics.report.charts.diagram import Diagram, box
from analytics.report.document import Figure, pages
from analytics.report.findings import Findings
from analytics.report.rasch_results import Calibrated
from analytics.report.wording import number
from candor_base.text.prose import counted, listed

MOST_ITEMS, MOST_TICKS, BINS = 65, 14, 40
ROW, PATIENTS, FOOT, LEFT, RIGHT = 0.12, 0.72, 0.3, 2.1, canvas.WIDTH - 0.1
GRID = "#e6ecef"


@dataclass(frozen=True)
class _Ruler:
    low: int
    high: int

    def x(self, logits: float) -> float:
        return LEFT + (RIGHT - LEFT) * (logits - self.low) / (self.high - self.low)


def figures(findings: Findings, models: dict[str, list[Calibrated]]) -> Iterator[Figure]:
    for code, model in models.items():
        placed = sorted((i for i in model if i.thresholds), key=lambda i: i.found["location"])
        totals = range(1, sum(len(item.thresholds) for item in placed))
        found = [findings.at_baseline("rasch", code, f"total={total}") for total in totals]
        patients = {total["measure"]: total["patients"] for total in found if total["patients"]}
        marks = [*patients, *(t for item in placed for t in item.thresholds.values())]
        ruler = _Ruler(floor(min(marks) - 0.1), ceil(max(marks) + 0.1))
        for items, part in pages(placed, MOST_ITEMS):
            draw = partial(_draw, findings, items, patients, ruler)
            yield Figure(
                f"Person–item map of {findings.scale_label(code)}{part}",
                "A histogram of the patients’ measures above each item’s thresholds on the same "
                "scale. The table of items holds the thresholds.",
                canvas.svg(PATIENTS + ROW * (len(items) + 0.5) + FOOT, draw),
                "Numbered circles are thresholds, and a diamond is the item’s location."
                + _extremes(findings.at_baseline("rasch", code)),
            )


def _extremes(model: dict[str, float]) -> str:
    counts = {end: model[f"at_{end}"] for end in ("floor", "ceiling")}
    ends = listed(f"{counted(n, 'patient')} at the {end}" for end, n in counts.items() if n)
    return f" Not shown, as they have no finite measure: {ends}." * bool(ends)


def _draw(
    findings: Findings,
    items: Sequence[Calibrated],
    patients: dict[float, float],
    ruler: _Ruler,
    drawing: Drawing,
) -> None:
    sheet, bottom = Diagram(drawing), PATIENTS + ROW * (len(items) + 0.5)
    stride = ceil((ruler.high - ruler.low) / MOST_TICKS)
    ticks = [tick for tick in range(ruler.low, ruler.high + 1) if tick % stride == 0]
    sheet.lines([[(ruler.x(t), y) for y in (0.04, bottom)] for t in ticks], GRID, 0.5, zorder=0)
    sheet.lines([[(0, y), (RIGHT, y)] for y in (PATIENTS, bottom)], canvas.RULE, 0.6)
    for tick in ticks:
        sheet.text(ruler.x(tick), bottom + 0.08, number(tick), "center", color=canvas.MUTED)
    sheet.text((LEFT + RIGHT) / 2, bottom + 0.22, "Measure, logits", "center", color=canvas.MUTED)
    _patients(sheet, patients, ruler)
    _items(sheet, findings, items, ruler)


def _patients(sheet: Diagram, patients: dict[float, float], ruler: _Ruler) -> None:
    weights = list(patients.values())
    counts, edges = np.histogram([*patients], BINS, (ruler.low, ruler.high), weights=weights)
    tops = PATIENTS - (PATIENTS - 0.14) * counts / counts.max()
    bars = zip(map(ruler.x, edges), tops, map(ruler.x, edges[1:]), strict=False)
    sheet.shapes([box(*bar, PATIENTS) for bar in bars if bar[1] < PATIENTS], canvas.BRAND, "white")
    tallest = ruler.x(edges[counts.argmax() :][:2].mean())
    sheet.text(tallest, 0.08, number(counts.max()), "center", color=canvas.MUTED)
    sheet.text(0, PATIENTS - 0.1, f"Patients (n = {number(sum(weights))})", weight="bold")


def _items(sheet: Diagram, findings: Findings, items: Sequence[Calibrated], ruler: _Ruler) -> None:
    spans, circles, diamonds = [], [], []
    for position, item in enumerate(items):
        y = PATIENTS + ROW * (position + 0.75)
        sheet.text(0, y, canvas.fitted(findings.item_label(item.item), LEFT))
        xs = {step: ruler.x(threshold) for step, threshold in item.thresholds.items()}
        spans.append([(min(xs.values()), y), (max(xs.values()), y)])
        diamonds.append((ruler.x(item.found["location"]), y))
        for step, x in xs.items():
            circles.append((x, y))
            sheet.text(x, y, str(step), "center", size=5, zorder=5)
    sheet.lines(spans, canvas.MUTED, 0.5)
    sheet.axes.plot(*zip(*diamonds, strict=True), "D", color=canvas.BRAND, ms=2.8, zorder=3)
    ring = {"color": canvas.BRAND, "mfc": "white", "ms": 7, "mew": 0.5, "zorder": 4}
    sheet.axes.plot(*zip(*circles, strict=True), "o", **ring)  # type: ignore[arg-type]
