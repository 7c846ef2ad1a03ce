"""Correlations with other instruments' scales and with clinical measures."""

from collections.abc import Iterator

from analytics.report.charts import scatter
from analytics.report.document import Block, Cell, Column, Paragraph, RowGroup, Section, Table
from analytics.report.findings import Findings
from analytics.report.flags import correlation
from analytics.report.wording import interval_of, number, p_value

HEADINGS = ("n", "Pearson’s r", "95% CI", "p", "Spearman’s ρ", "p")
MOST_LISTED = 30
MOST_COLUMNS = 6
MOST_OVER_TIME = 200
MATRIX_NOTE = (
    "Pearson’s r, and under it Spearman’s ρ and n. The results table adds intervals and p."
)


def section(findings: Findings) -> Section:
    answered = [t for t in [*findings.timepoints, *findings.course] if _pairs(findings, t)]
    featured = findings.featured(answered)
    blocks: list[Block] = []
    for timepoint in featured:
        is_short = len(_pairs(findings, timepoint)) <= MOST_LISTED
        blocks += _listing(findings, timepoint) if is_short else _matrix(findings, timepoint)
    if featured:
        blocks += scatter.figures(findings, featured[0])
    blocks += _over_time(findings, [t for t in answered if t not in featured])
    return Section("Correlations with other measures", blocks)


def _found(findings: Findings, timepoint: str, scale: str, name: str) -> dict[str, float]:
    return findings.results.of("convergent", timepoint, scale, versus=name)


def _pairs(findings: Findings, *timepoints: str) -> list[tuple[str, str]]:
    return [
        (name, scale)
        for name in findings.plan.comparators
        for scale in findings.instrument.scale
        if any(_found(findings, timepoint, scale, name).get("n") for timepoint in timepoints)
    ]


def _listing(findings: Findings, timepoint: str) -> Iterator[Table]:
    rows: dict[str, list[list[Cell]]] = {}
    for name, scale in _pairs(findings, timepoint):
        found = _found(findings, timepoint, scale, name)
        texts = (
            findings.scale_label(scale),
            number(found["n"]),
            number(found.get("pearson"), 2),
            interval_of(found, "pearson"),
            p_value(found.get("pearson_p")),
            number(found.get("spearman"), 2),
            p_value(found.get("spearman_p")),
        )
        rows.setdefault(name, []).append(list(map(Cell, texts)))
    yield Table(
        f"Correlations with other measures {findings.when(timepoint)}",
        [Column("Scale", "prose"), *map(Column, HEADINGS)],
        [RowGroup(findings.measure_label(name, timepoint), some) for name, some in rows.items()],
        "p is two-sided, and is not adjusted for the number of correlations.",
    )


def _matrix(findings: Findings, timepoint: str) -> Iterator[Table]:
    names = list(dict.fromkeys(name for name, _ in _pairs(findings, timepoint)))
    scales = list(findings.instrument.scale)
    rows = [
        [
            Cell(findings.measure_label(name, timepoint)),
            *(correlation(_found(findings, timepoint, scale, name)) for scale in scales),
        ]
        for name in names
    ]
    return Table(
        f"Correlations with other measures {findings.when(timepoint)}",
        [Column("Measure", "words"), *(Column(findings.scale_label(s)) for s in scales)],
        [RowGroup("", rows)],
        MATRIX_NOTE,
    ).split(MOST_COLUMNS)


def _over_time(findings: Findings, timepoints: list[str]) -> Iterator[Block]:
    pairs = _pairs(findings, *timepoints)
    if len(pairs) * len(timepoints) > MOST_OVER_TIME:
        yield Paragraph("The results table has the same correlations at every other timepoint.")
        return
    rows: dict[str, list[list[Cell]]] = {}
    for name, scale in pairs:
        cells = (correlation(_found(findings, t, scale, name)) for t in timepoints)
        rows.setdefault(name, []).append([Cell(findings.scale_label(scale)), *cells])
    yield from Table(
        "Correlations with other measures at the other timepoints",
        [Column("Scale", "words"), *(Column(findings.title(t)) for t in timepoints)],
        [RowGroup(findings.dataset.label(name), found) for name, found in rows.items()],
        MATRIX_NOTE,
    ).split(MOST_COLUMNS)
