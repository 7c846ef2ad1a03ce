"""Test–retest reliability, measurement error, and correlations between consecutive visits."""

from collections.abc import Iterator

from analytics.psychometrics.pairs import consecutive
from analytics.report.charts import agreement
from analytics.report.document import Block, Cell, Column, Paragraph, RowGroup, Section, Table
from analytics.report.findings import Findings
from analytics.report.flags import correlation, flagged_under, under_note
from analytics.report.wording import decimals_for, interval_of, number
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
        "Limits of agreement are of the second score minus the first. "
        + under_note(findings.plan.cutoffs.icc),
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
    icc = flagged_under(found, "icc", findings.plan.cutoffs.icc)
    return [Cell(scale.label), Cell(number(found["n"])), icc, *map(Cell, texts)]


def _items(findings: Findings, pair: Pair) -> Iterator[Table]:
    cutoff = findings.plan.cutoffs.icc
    rows = [
        [
            Cell(findings.item_label(item)),
            Cell(number(found["n"])),
            flagged_under(found, "icc", cutoff),
            Cell(interval_of(found, "icc")),
            *(flagged_under(found, kappa, cutoff) for kappa in ("kappa_linear", "kappa_quadratic")),
        ]
        for item in findings.instrument.item
        if (found := findings.results.of("retest", pair[0], term=item, versus=pair[1])).get("n")
    ]
    if rows:
        yield Table(
            f"Agreement on each item between {findings.between(pair)}",
            [Column("Item", "prose"), *map(Column, ITEM_HEADINGS)],
            [RowGroup("", rows)],
            f"Kappa is weighted over all of an item’s scored options. {under_note(cutoff)}",
        )


def _consecutive(findings: Findings) -> Iterator[Table]:
    scales, results = list(findings.instrument.scale), findings.results
    pairs = [
        (a, b)
        for a, b in consecutive(findings.dataset, findings.plan)
        if any("pearson" in results.of("consecutive", a, code, versus=b) for code in scales)
    ]
    rows = [
        [
            Cell(findings.scale_label(code)),
            *(correlation(results.of("consecutive", a, code, versus=b)) for a, b in pairs),
        ]
        for code in scales
    ]
    return Table(
        "Correlations between consecutive timepoints",
        [Column("Scale", "words"), *(Column(findings.from_to(pair)) for pair in pairs)],
        [RowGroup("", rows)],
        "Pearson’s r, and under it Spearman’s ρ and n. Real change lowers them, as error does.",
    ).split(MOST_PAIRS)
