"""The first page: each scale against each measurement property."""

from analytics.psychometrics import verdicts
from analytics.psychometrics.verdicts import FEWEST_PATIENTS, FIRM_PATIENTS, Verdict
from analytics.report.document import Cell, Column, Paragraph, RowGroup, Section, Table, Tone
from analytics.report.findings import Findings
from analytics.report.sections.headlines import headlines
from analytics.report.wording import (
    NONE,
    beside,
    coefficient,
    counted,
    decimals_for,
    mean_sd,
    number,
)
from questionnaires.definition import Scale

COLUMNS = (
    Column("Scale", "prose"),
    Column("Mean (SD)"),
    Column("Floor and ceiling", "words"),
    Column("Internal consistency", "words"),
    Column("Item–total", "words"),
    Column("Missing answers", "words"),
)
TONES: dict[str, Tone] = {"sufficient": "good", "insufficient": "poor", "indeterminate": "plain"}
NOT_APPLICABLE = Cell("Does not apply", tone="muted")
NOT_COMPUTED = Cell("Not computed", tone="muted")
PROVISIONAL = "†"


def section(findings: Findings) -> Section:
    rows = [_row(findings, scale) for scale in findings.instrument.scales]
    caption = f"Measurement properties of each scale {findings.when(findings.baseline)}"
    is_marked = any(cell.text.endswith(PROVISIONAL) for row in rows for cell in row[1:])
    table = Table(caption, COLUMNS, [RowGroup("", rows)], _criteria(findings, is_marked))
    opening = Paragraph(" ".join(headlines(findings)))
    return Section("Summary", [opening, table] if rows else [opening])


def _row(findings: Findings, scale: Scale) -> list[Cell]:
    scores = findings.at_baseline("scores", scale.code)
    low, high = bounds = findings.instrument.bounds(scale)
    items = counted(len(findings.instrument.items_beneath(scale)), "item")
    span = f"{low:g} to {high:g}".replace("-", "−")
    is_multi_item = scale.code in findings.keys
    return [
        Cell(scale.label, f"{items}; {span}, higher is {scale.higher_is}"),
        Cell(mean_sd(scores, decimals_for(bounds)), f"n = {number(scores['n'])}"),
        _floor_and_ceiling(findings, scores) if scores["n"] else NOT_COMPUTED,
        _consistency(findings, scale) if is_multi_item else NOT_APPLICABLE,
        _item_total(findings, scale) if is_multi_item else NOT_APPLICABLE,
        _missing(findings, scale),
    ]


def _cell(verdict: Verdict, words: str, figures: str) -> Cell:
    detail = f"{figures}; n = {number(verdict.n)}"
    if verdict.rating == "withheld":
        return Cell("No verdict", detail, "muted")
    return Cell(words + PROVISIONAL * verdict.is_provisional, detail, TONES[verdict.rating])


def _floor_and_ceiling(findings: Findings, scores: dict[str, float]) -> Cell:
    cutoffs = findings.plan.cutoffs
    ends = verdicts.crowded_ends(scores, cutoffs.floor_ceiling_pct)
    words = "Both effects" if len(ends) == 2 else f"{ends[0].title()} effect" if ends else "Neither"
    floor, ceiling = (
        beside(scores[end], cutoffs.floor_ceiling_pct, 0) for end in ("floor_pct", "ceiling_pct")
    )
    return _cell(verdicts.floor_and_ceiling(scores, cutoffs), words, f"{floor}%, {ceiling}%")


def _consistency(findings: Findings, scale: Scale) -> Cell:
    found = findings.at_baseline("consistency", scale.code)
    if "alpha" not in found:
        return NOT_COMPUTED
    cutoff = findings.plan.cutoffs.alpha
    side = "≥" if verdicts.reaches(found["alpha"], cutoff) else "<"
    figures = f"α = {beside(found['alpha'], cutoff, 2)} ({side} {coefficient(cutoff)})"
    words = "Indeterminate" if side == "≥" else "Indeterminate, low α"
    return _cell(verdicts.internal_consistency(found), words, figures)


def _item_total(findings: Findings, scale: Scale) -> Cell:
    correlations = [
        findings.at_baseline("consistency", scale.code, item).get("item_total")
        for item in findings.keys[scale.code]
    ]
    if not (known := [r for r in correlations if r is not None]):
        return NOT_COMPUTED
    cutoffs = findings.plan.cutoffs
    n = findings.at_baseline("consistency", scale.code)["n"]
    verdict = verdicts.item_total(correlations, n, cutoffs)
    words = "Met" if verdict.rating == "sufficient" else "Not met"
    return _cell(verdict, words, f"lowest {beside(min(known), cutoffs.item_total, 2)}")


def _missing(findings: Findings, scale: Scale) -> Cell:
    beneath = findings.instrument.items_beneath(scale)
    items = [findings.at_baseline("items", term=item) for item in beneath]
    if not (asked := [item for item in items if item["asked"]]):
        return Cell(NONE, "nobody was asked", "muted")
    worst = max(asked, key=lambda item: item["missing_pct"])
    cutoffs = findings.plan.cutoffs
    verdict = verdicts.missing_answers(worst, cutoffs)
    words = "Acceptable" if verdict.rating == "sufficient" else "Excessive"
    return _cell(verdict, words, f"up to {beside(worst['missing_pct'], cutoffs.missing_pct, 0)}%")


def _criteria(findings: Findings, is_marked: bool) -> str:
    cutoffs = findings.plan.cutoffs
    return (
        f"Floor or ceiling effect: over {cutoffs.floor_ceiling_pct:g}% of scores at that end of "
        f"the range. Internal consistency: Cronbach’s α of {coefficient(cutoffs.alpha)} or more, "
        "given evidence of structure; COSMIN rates it indeterminate without. Item–total: every "
        f"item correlates over {coefficient(cutoffs.item_total)} with the rest of its scale. "
        f"Missing answers: excessive where {cutoffs.missing_pct:g}% or more of an item’s are "
        f"missing. No verdict is given on fewer than {FEWEST_PATIENTS} patients."
        + f" {PROVISIONAL} Provisional: fewer than {FIRM_PATIENTS} patients."
        * is_marked
    )
