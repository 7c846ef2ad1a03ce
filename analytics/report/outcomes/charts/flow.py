"""The flow of patients from enrolment to analysis, with a column per group."""

from functools import partial

from matplotlib.figure import Figure as Drawing

from analytics.outcomes.sample import Group
from analytics.report.charts import canvas
from analytics.report.charts.diagram import Diagram, box
from analytics.report.document import Figure
from analytics.report.outcomes.findings import Outcomes
from analytics.report.wording import number

MOST_GROUPS = 4
BOX, STEP, WIDEST = 0.26, 0.56, 2.3


def figure(outcomes: Outcomes) -> Figure:
    top = STEP * bool(outcomes.sample.groups)
    return Figure(
        "Flow of patients",
        "A flow diagram of the patients enrolled, scored at baseline, and scored again later. "
        "The table that follows holds the same figures.",
        canvas.svg(top + 2 * STEP + BOX + 0.04, partial(_draw, outcomes, top + 0.02)),
    )


def _draw(outcomes: Outcomes, top: float, drawing: Drawing) -> None:
    sheet, groups = Diagram(drawing), outcomes.groups
    room = canvas.WIDTH / len(groups)
    width = min(room - 0.12, WIDEST)
    middles = [room * (place + 0.5) for place in range(len(groups))]
    if outcomes.sample.groups:
        middle, fork = canvas.WIDTH / 2, top - 0.16
        _box(sheet, middle, 0.02, width, "Enrolled", outcomes.results.of("flow")["enrolled"])
        stem = [(middle, BOX + 0.02), (middle, fork)]
        sheet.lines([stem, [(middles[0], fork), (middles[-1], fork)]], canvas.MUTED, 0.6)
        for x in middles:
            _arrow(sheet, x, fork, top)
        if ungrouped := int(outcomes.sample.terms.isna().sum()):
            aside = f"In no group: {number(ungrouped)}"
            sheet.text(middle + 0.08, fork - 0.07, aside, color=canvas.MUTED)
    for x, group in zip(middles, groups, strict=True):
        _column(outcomes, sheet, group, x, top, width)


def _column(
    outcomes: Outcomes, sheet: Diagram, group: Group, x: float, top: float, width: float
) -> None:
    found = outcomes.results.of("flow", term=group.term)
    counts = [found[stage] for stage in ("enrolled", "baseline", "followed")]
    names = (outcomes.heading(group) or "Enrolled", "Scored at baseline", "Scored again later")
    for place, (name, count) in enumerate(zip(names, counts, strict=True)):
        _box(sheet, x, top + place * STEP, width, name, count)
    for place, loss in enumerate(("No baseline", "None later")):
        start = top + place * STEP + BOX
        _arrow(sheet, x, start, start + STEP - BOX)
        if lost := counts[place] - counts[place + 1]:
            sheet.text(x + 0.08, start + 0.14, f"{loss}: {number(lost)}", color=canvas.MUTED)


def _box(sheet: Diagram, x: float, top: float, width: float, name: str, count: float) -> None:
    sheet.shapes([box(x - width / 2, top, x + width / 2, top + BOX)], "#eaf1f4", canvas.BRAND)
    y = top + BOX / 2
    sheet.text(x - width / 2 + 0.08, y, canvas.fitted(name, width - 0.5), size=7)
    sheet.text(x + width / 2 - 0.08, y, number(count), "right", weight="bold", size=7.5)


def _arrow(sheet: Diagram, x: float, start: float, end: float) -> None:
    sheet.lines([[(x, start), (x, end - 0.05)]], canvas.MUTED, 0.6)
    sheet.shapes([[(x - 0.028, end - 0.06), (x + 0.028, end - 0.06), (x, end)]], canvas.MUTED)
