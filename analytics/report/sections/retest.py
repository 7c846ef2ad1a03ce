"""Test–retest reliability, measurement error, and correlations between consecutive visits."""

from collections.abc import Iterator

from analytics.psychometrics import verdicts
from analytics.psychometrics.pairs import consecutive
from analytics.report.charts import agreement
from analytics.report.document import (
    Block,
    Cell,
    Column,
    Paragraph,
    RowGroup,
    Section,
    Table,
    pages,
)
from analytics.report.findings import Findings
from analytics.report.flags import correlation, flagged
from analytics.report.wording import (
    NONE,
    coefficient,
    decimals_for,
    interval_of,
    number,
    number_near,
)
from questionnaires.parts import Scale

HEADINGS = ("n", "ICC", "95% CI", "Pearson’s r", "SEM", "SDC", "Limits of agreement")
ITEM_HEADINGS = ("n", "ICC", "95% CI", "Linear kappa", "Quadratic kappa")
MOST_PAIRS = 6

Pair = tuple[str, str]


def section(findings: Findings) -> Section:
    pairs = findings.plan.retest
    blocks: list[Block] = []
    if pairs and findings.instrument.scales:
        blocks += [_scales(findings), *agreement.figures(findings, pairs[0])]
    if pairs:
        blocks += _items(findings, pairs[0])
    if len(pairs) > 1:
        blocks.append(Paragraph("The results table has the items’ figures for the other pairs."))
    heading = "Test–retest reliability" if pairs else "Stability over time"
    return Section(heading, [*blocks, *_consecutive(findings)])


def _judged(findings: Findings, found: dict[str, float], statistic: str) -> Cell:
    if statistic not in found:
        return Cell(NONE)
    cutoff = findings.plan.cutoffs.icc
    is_low = not verdicts.reaches(found[statistic], cutoff)
    return flagged(number_near(found[statistic], cutoff, 2), is_low, found["n"])


def _low(findings: Findings) -> str:
    cutoff = coefficient(findings.plan.cutoffs.icc)
    return f"* Under {cutoff}, among {verdicts.FEWEST_PATIENTS} patients or more."


def _scales(findings: Findings) -> Table:
    groups = [
        RowGroup(
            findings.from_to(pair), [_scale(findings, pair, s) for s in findings.instrument.scales]
        )
        for pair in findings.plan.retest
    ]
    return Table(
        "Test–retest reliability and measurement error",
        [Column("Scale", "prose"), *map(Column, HEADINGS)],
        groups,
        "ICC: intraclass correlation (two-way random, absolute agreement, single measurement). "
        "SEM: standard error of measurement. SDC: smallest change detectable in one patient. "
        f"Limits of agreement are of the second score minus the first. {_low(findings)}",
    )


def _scale(findings: Findings, pair: Pair, scale: Scale) -> list[Cell]:
    found = findings.results.of("retest", pair[0], scale.code, versus=pair[1])
    decimals = decimals_for(findings.instrument.bounds(scale))
    texts = (
        interval_of(found, "icc"),
        number(found.get("pearson"), 2),
        *(number(found.get(statistic), decimals) for statistic in ("sem", "sdc")),
        interval_of(found, "loa", decimals),
    )
    icc = _judged(findings, found, "icc")
    return [Cell(scale.label), Cell(number(found["n"])), icc, *map(Cell, texts)]


def _items(findings: Findings, pair: Pair) -> Iterator[Table]:
    rows = [
        [
            Cell(findings.item_label(item)),
            Cell(number(found["n"])),
            _judged(findings, found, "icc"),
            Cell(interval_of(found, "icc")),
            *(_judged(findings, found, kappa) for kappa in ("kappa_linear", "kappa_quadratic")),
        ]
        for item in findings.instrument.item
        if (found := findings.results.of("retest", pair[0], term=item, versus=pair[1])).get("n")
    ]
    if rows:
        yield Table(
            f"Agreement on each item between {findings.between(pair)}",
            [Column("Item", "prose"), *map(Column, ITEM_HEADINGS)],
            [RowGroup("", rows)],
            f"Kappa is weighted over all of an item’s scored options. {_low(findings)}",
        )


def _consecutive(findings: Findings) -> Iterator[Table]:
    scales, results = list(findings.instrument.scale), findings.results
    pairs = [
        (a, b)
        for a, b in consecutive(findings.dataset, findings.plan)
        if any("pearson" in results.of("consecutive", a, code, versus=b) for code in scales)
    ]
    for some, part in pages(pairs, MOST_PAIRS):
        rows = [
            [
                Cell(findings.scale_label(code)),
                *(correlation(results.of("consecutive", a, code, versus=b)) for a, b in some),
            ]
            for code in scales
        ]
        yield Table(
            f"Correlations between consecutive timepoints{part}",
            [Column("Scale", "words"), *(Column(findings.from_to(pair)) for pair in some)],
            [RowGroup("", rows)],
            "Pearson’s r, and under it Spearman’s ρ and n. Real change lowers them, as error does.",
        )
