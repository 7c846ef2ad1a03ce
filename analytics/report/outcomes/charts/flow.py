"""The flow of patients from enrolment to analysis, with a column per group."""

from functools import partial
from itertools import pairwise

from matplotlib.figure import Figure as Drawing

from analytics.dataset import DIED, WITHDREW
from analytics.outcomes.flow import LOSSES
from analytics.outcomes.sample import Group
from analytics.report.charts import canvas
from analytics.report.charts.diagram import Diagram, box
from analytics.report.document import Figure
from analytics.report.outcomes.findings import Outcomes
from analytics.report.wording import number

MOST_GROUPS = 4
MOST_REASONS = 4
BOX, LINE, GAP, FORK, WIDEST = 0.26, 0.115, 0.2, 0.58, 2.9
LOSS_NAMES = ("No baseline score", "No later score")


def figure(outcomes: Outcomes) -> Figure:
    top = 0.02 + FORK * bool(outcomes.sample.groups)
    losses = {group: _losses(outcomes, group) for group in outcomes.groups}
    gaps = [GAP + LINE * max(map(len, step)) for step in zip(*losses.values(), strict=True)]
    tops = [top + place * BOX + sum(gaps[:place]) for place in range(len(gaps) + 1)]
    return Figure(
        "Flow of patients",
        "A flow diagram of the patients enrolled, scored at baseline, and scored again later, with "
        "the reasons for loss and the deaths. The table of patients at each stage has its counts.",
        canvas.svg(tops[-1] + BOX + 2 * LINE + 0.12, partial(_draw, outcomes, tops, losses)),
        "A reason is that of the first form that the patient did not complete."
        * any(map(any, losses.values())),
    )


def _losses(outcomes: Outcomes, group: Group) -> list[list[str]]:
    """Write the lines beside each arrow: how many patients are lost there, and why."""
    found = []
    for loss, name in list(zip(LOSSES, LOSS_NAMES, strict=True))[: 1 + bool(outcomes.later)]:
        rows = [r for r in outcomes.results.rows if r[:4] == ("flow", loss, "", group.term)]
        counts = [(row.versus, row.value or 0) for row in rows]
        if len(counts) > MOST_REASONS + 1:
            counts[MOST_REASONS:] = [("Other reasons", sum(n for _, n in counts[MOST_REASONS:]))]
        total = f"{name}: {number(sum(n for _, n in counts))}"
        found.append([total, *(f"{reason}: {number(n)}" for reason, n in counts)] if counts else [])
    return found


def _draw(
    outcomes: Outcomes, tops: list[float], losses: dict[Group, list[list[str]]], drawing: Drawing
) -> None:
    sheet, groups, top = Diagram(drawing), outcomes.groups, tops[0]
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
        _column(outcomes, sheet, group, x, tops, width)
        for start, lines in zip(tops, losses[group], strict=False):
            _lines(sheet, x - width / 2 + 0.3, start + BOX + 0.12, width - 0.3, lines)


def _column(
    outcomes: Outcomes, sheet: Diagram, group: Group, x: float, tops: list[float], width: float
) -> None:
    found = outcomes.results.of("flow", term=group.term)
    names = (outcomes.heading(group) or "Enrolled", "Scored at baseline", "Scored again later")
    for top, name, stage in zip(tops, names, ("enrolled", "baseline", "followed"), strict=False):
        _box(sheet, x, top, width, name, found[stage])
    for top, below in pairwise(tops):
        _arrow(sheet, x - width / 2 + 0.18, top + BOX, below)
    for place, (fate, name) in enumerate(((DIED, "Died at any time"), (WITHDREW, "Withdrew"))):
        count = number(found[fate]) if fate in found else "not recorded"
        y = tops[-1] + BOX + 0.12 + place * LINE
        sheet.text(
            x - width / 2 + 0.08, y, f"{name}: {count}", weight="bold" if fate == DIED else None
        )


def _lines(sheet: Diagram, x: float, y: float, room: float, lines: list[str]) -> None:
    for place, line in enumerate(lines):
        colour, indent = (canvas.MUTED, 0.08) if place else (canvas.INK, 0)
        words, _, count = line.rpartition(":")
        text = f"{canvas.fitted(words, room - 0.25)}:{count}"
        sheet.text(x + indent, y + place * LINE, text, color=colour)


def _box(sheet: Diagram, x: float, top: float, width: float, name: str, count: float) -> None:
    sheet.shapes([box(x - width / 2, top, x + width / 2, top + BOX)], "#eaf1f4", canvas.BRAND)
    y = top + BOX / 2
    sheet.text(x - width / 2 + 0.08, y, canvas.fitted(name, width - 0.5), size=7)
    sheet.text(x + width / 2 - 0.08, y, number(count), "right", weight="bold", size=7.5)


def _arrow(sheet: Diagram, x: float, start: float, end: float) -> None:
    sheet.lines([[(x, start), (x, end - 0.05)]], canvas.MUTED, 0.6)
    sheet.shapes([[(x - 0.028, end - 0.06), (x + 0.028, end - 0.06), (x, end)]], canvas.MUTED)
