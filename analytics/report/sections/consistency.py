"""Internal consistency: each scale, its course over time, and each of its items."""

from collections.abc import Iterator

from analytics.psychometrics import verdicts
from analytics.psychometrics.verdicts import FEWEST_PATIENTS
from analytics.report.document import Block, Cell, Column, Notice, RowGroup, Section, Table
from analytics.report.findings import Findings
from analytics.report.flags import flagged, flagged_under, under_note
from analytics.report.wording import NONE, coefficient, number, number_near, shortened, span

MOST_TIMEPOINTS = 6
MOST_NUMBERED_TIMEPOINTS = 12
FURTHER = {
    "alpha_std": "Std. alpha",
    "omega": "Omega",
    "inter_item_r": "Mean r",
    "split_half_r": "Halves’ r",
    "split_half": "Split-half",
}


def section(findings: Findings) -> Section:
    blocks: list[Block] = []
    if findings.keys:
        blocks = [*_keying(findings), _scales(findings), *_over_time(findings), *_items(findings)]
    return Section("Internal consistency", blocks)


def _keying(findings: Findings) -> Iterator[Notice]:
    warned = [
        row
        for row in findings.results.rows
        if row.statistic == "alpha" and row.value and row.note
        if row.timepoint not in findings.sparse
    ]
    timepoints: dict[str, list[str]] = {}
    for row in warned:
        timepoints.setdefault(findings.scale_label(row.scale), []).append(row.timepoint)
    if warned:
        places = "; ".join(f"{scale} {findings.when(*ts)}" for scale, ts in timepoints.items())
        yield Notice("Negative alpha", f"{places}. {warned[0].note}")


def _scales(findings: Findings) -> Table:
    cutoff, rows = findings.plan.cutoffs.alpha, []
    for code, key in findings.keys.items():
        found = findings.at_baseline("consistency", code)
        rows.append(
            [
                *map(Cell, (findings.scale_label(code), str(len(key)), number(found["n"]))),
                flagged_under(found, "alpha", cutoff),
                Cell(span(found.get("alpha_low"), found.get("alpha_high"), 2)),
                *(Cell(number(found.get(statistic), 2)) for statistic in FURTHER),
            ]
        )
    headings = ("Items", "n", "Alpha", "95% CI", *FURTHER.values())
    return Table(
        f"Internal consistency {findings.when(findings.baseline)}",
        [Column("Scale", "prose"), *map(Column, headings)],
        [RowGroup("", rows)],
        "n: patients who answered every item of the scale. Std.: standardised. Mean r: between two "
        "items. Halves’ r: between the odd and the even items, which split-half steps up by "
        f"Spearman–Brown. Omega needs three items. {under_note(cutoff)}",
    )


def _over_time(findings: Findings) -> Iterator[Table]:
    if len(timepoints := findings.timepoints) < 2:
        return
    titles = list(map(findings.title, timepoints))
    columns = [Column("Scale", "words"), *(Column(shortened(title, 40)) for title in titles)]
    rows = [
        [Cell(findings.scale_label(code)), *(_alpha_at(findings, code, t) for t in timepoints)]
        for code in findings.keys
    ]
    note = under_note(findings.plan.cutoffs.alpha)
    table = Table("Cronbach’s alpha (n) at each timepoint", columns, [RowGroup("", rows)], note)
    are_short = all(len(title) <= 4 for title in titles)
    yield from table.split(MOST_NUMBERED_TIMEPOINTS if are_short else MOST_TIMEPOINTS)


def _alpha_at(findings: Findings, scale: str, timepoint: str) -> Cell:
    found = findings.results.of("consistency", timepoint, scale)
    alpha = flagged_under(found, "alpha", findings.plan.cutoffs.alpha)
    return Cell(alpha.text, f"({number(found['n'])})", alpha.tone)


def _items(findings: Findings) -> Iterator[Table]:
    scales = [s for s in findings.instrument.scales if s.items and s.code in findings.keys]
    groups = [
        RowGroup(scale.label, [_item(findings, scale.code, item) for item in scale.items])
        for scale in scales
    ]
    cutoff = coefficient(findings.plan.cutoffs.item_total)
    if groups:
        yield Table(
            f"Each item against the rest of its scale {findings.when(findings.baseline)}",
            [Column("Item", "prose"), Column("Item–total r"), Column("Alpha without it")],
            groups,
            "Item–total r: with the sum of the scale’s other items. Alpha without an item needs "
            f"three items. * {cutoff} or less, among {FEWEST_PATIENTS} patients or more.",
        )


def _item(findings: Findings, scale: str, item: str) -> list[Cell]:
    found = findings.at_baseline("consistency", scale, item)
    cutoff, n = findings.plan.cutoffs.item_total, findings.at_baseline("consistency", scale)["n"]
    r = found.get("item_total")
    return [
        Cell(findings.item_label(item) + " (reversed)" * (findings.keys[scale][item] < 0)),
        Cell(NONE)
        if r is None
        else flagged(number_near(r, cutoff, 2), not verdicts.is_over(r, cutoff), n),
        Cell(number(found.get("alpha_if_deleted"), 2)),
    ]
