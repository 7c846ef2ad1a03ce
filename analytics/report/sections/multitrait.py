"""Each item against every domain, and the matrix of scales with retest on its diagonal."""

from collections.abc import Iterator, Sequence

from analytics.psychometrics import verdicts
from analytics.psychometrics.baseline import domains
from analytics.psychometrics.item_direction import Key
from analytics.psychometrics.multitrait import matrix_timepoints
from analytics.psychometrics.verdicts import FEWEST_PATIENTS, FIRM_PATIENTS
from analytics.report.document import Cell, Column, RowGroup, Section, Table, pages
from analytics.report.findings import Findings
from analytics.report.flags import verdict_word
from analytics.report.wording import NONE, coefficient, number, number_near, shortened

MOST_DOMAINS = 9
MOST_SCALES = 10
FEW_HEADINGS = 5


def section(findings: Findings) -> Section:
    return Section("Multitrait scaling", [*_matrix(findings), *_items(findings)])


def _matrix(findings: Findings) -> Iterator[Table]:
    scales = list(findings.instrument.scale)
    if len(scales) > MOST_SCALES:
        scales = [code for code in scales if code in findings.keys]
    if len(scales) < 2:
        return
    at = matrix_timepoints(findings.dataset, findings.plan)
    rows = [
        [
            Cell(f"{place}. {findings.scale_label(row)}"),
            *(_entry(findings, at, row, column, scales) for column in scales),
        ]
        for place, row in enumerate(scales, 1)
    ]
    headings = [Column("Scale", "prose"), *(Column(str(n + 1)) for n in range(len(scales)))]
    note = " ".join(_matrix_note(findings, at, scales))
    table = Table("Correlations between scales", headings, [RowGroup("", rows)], note)
    yield from table.split(MOST_SCALES)


def _entry(findings: Findings, at: list[str], row: str, column: str, scales: list[str]) -> Cell:
    if row == column:
        if not findings.plan.retest:
            return Cell("·", tone="muted")
        first, second = findings.plan.retest[0]
        r = findings.results.of("retest", first, row, versus=second).get("pearson")
        return Cell(NONE if r is None else f"[{number(r, 2)}]")
    half = int(scales.index(row) > scales.index(column))
    if half >= len(at):
        return Cell("")
    return Cell(number(findings.results.of("multitrait", at[half], row, versus=column).get("r"), 2))


def _matrix_note(findings: Findings, at: list[str], scales: list[str]) -> Iterator[str]:
    yield "Pearson’s r, over the patients with both scores."
    for side, timepoint in zip(("Above", "Below"), at, strict=False):
        pairs = ((a, b) for a in scales for b in scales if a != b)
        sizes = [findings.results.of("multitrait", timepoint, a, versus=b)["n"] for a, b in pairs]
        n = " to ".join(dict.fromkeys(map(number, (min(sizes), max(sizes)))))
        when = findings.when(timepoint) + _where(findings, timepoint)
        yield f"{side} the diagonal: {when} (n = {n})."
    if findings.plan.retest:
        yield f"On it, in brackets: retest between {findings.between(findings.plan.retest[0])}."
    beneath = [findings.instrument.items_beneath(findings.instrument.scale[s]) for s in scales]
    if sum(map(len, beneath)) > len(set().union(*beneath)):
        yield "Scales that share items, as a total does with its parts, correlate partly for that."


def _where(findings: Findings, timepoint: str) -> str:
    where = findings.plan.where
    return f", where {where}" if where and timepoint == findings.baseline else ""


def _items(findings: Findings) -> Iterator[Table]:
    keys, at = domains(findings.instrument), findings.baseline
    if len(keys) < 2:
        return
    cutoff, order = coefficient(findings.plan.cutoffs.item_domain), list(keys)
    for columns, part in pages(order, MOST_DOMAINS):
        groups = [
            RowGroup(
                f"{place}. {findings.scale_label(scale)} "
                f"(n = {number(findings.at_baseline('multitrait', scale)['n'])})",
                [_item(findings, keys, scale, item, columns) for item in keys[scale]],
            )
            for place, scale in enumerate(keys, 1)
        ]
        headings = [Column(_heading(findings, order, code)) for code in columns]
        yield Table(
            f"Each item against every domain {findings.when(at)}{_where(findings, at)}{part}",
            [Column("Item", "prose"), *headings, Column("Rest"), Column("Criterion", "words")],
            groups,
            "Pearson’s r of the item, after any reversal, with each domain’s score; in brackets, "
            "with its own, which includes it. Rest: with the other items of its own domain, among "
            f"the n who answered them all. Criterion: {cutoff} or more with the rest, and under "
            f"{cutoff} in size with every other domain. It is not judged on fewer than "
            f"{FEWEST_PATIENTS} patients, and is provisional (†) on fewer than {FIRM_PATIENTS}.",
        )


def _heading(findings: Findings, order: list[str], code: str) -> str:
    label, place = findings.scale_label(code), order.index(code) + 1
    is_short = len(order) <= FEW_HEADINGS and all(len(findings.scale_label(c)) < 13 for c in order)
    return shortened(label, 14) if is_short else str(place)


def _item(
    findings: Findings, keys: dict[str, Key], scale: str, item: str, columns: Sequence[str]
) -> list[Cell]:
    cutoff = findings.plan.cutoffs.item_domain

    def figure(code: str, statistic: str) -> str:
        r = findings.at_baseline("multitrait", code, item).get(statistic)
        return NONE if r is None else number_near(r, cutoff if r > 0 else -cutoff, 2)

    verdict = verdicts.item_scaling(findings.results, findings.baseline, keys, scale, item, cutoff)
    return [
        Cell(findings.item_label(item)),
        *(Cell(f"[{figure(c, 'r')}]" if item in keys[c] else figure(c, "r")) for c in columns),
        Cell(figure(scale, "item_total")),
        verdict_word(verdict),
    ]
