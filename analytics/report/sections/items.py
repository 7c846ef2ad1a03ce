"""How each item was answered."""

from collections.abc import Sequence

from analytics.psychometrics import verdicts
from analytics.report.charts import answers
from analytics.report.document import Cell, Column, RowGroup, Section, Table
from analytics.report.findings import Findings
from analytics.report.flags import end_cells, flagged
from analytics.report.wording import NONE, decimals_for, mean_sd, number, number_near, shortened

MOST_OPTIONS = 7
HEADINGS = ("n", "Missing, %", "Mean (SD)", "CV, %", "Floor, %", "Ceiling, %")

Codes = tuple[str, ...]


def section(findings: Findings) -> Section:
    shared = _by_options(findings)
    tables = [
        _table(findings, items, codes, f" ({part} of {len(shared)})" * (len(shared) > 1))
        for part, (codes, items) in enumerate(shared, 1)
    ]
    return Section("Items", [*answers.figures(findings), *tables])


def _codes(findings: Findings, item: str) -> Codes:
    """List the options that get a column each, or none if they would not fit the page."""
    options = findings.instrument.kind(item).options
    return tuple(str(option.value) for option in options) if len(options) <= MOST_OPTIONS else ()


def _by_options(findings: Findings) -> list[tuple[Codes, list[str]]]:
    """Group items into as few tables as can have a column for each of their options."""
    tables: list[tuple[dict[str, None], list[str]]] = []
    for item in findings.instrument.item:
        own = dict.fromkeys(_codes(findings, item))
        table = next((t for t in tables if len(t[0] | own) <= MOST_OPTIONS), None)
        if table is None:
            tables.append(table := ({}, []))
        table[0].update(own)
        table[1].append(item)
    return [(tuple(sorted(codes, key=_numbers_first)), items) for codes, items in tables]


def _numbers_first(code: str) -> float:
    try:
        return float(code)
    except ValueError:
        return float("inf")


def _table(findings: Findings, items: Sequence[str], codes: Codes, part: str) -> Table:
    cutoffs = findings.plan.cutoffs
    headings = (*HEADINGS, *(f"“{shortened(code, 8)}”" for code in codes))
    return Table(
        f"Answers to each item {findings.when(findings.baseline)}{part}",
        [Column("Item", "prose"), *map(Column, headings)],
        [RowGroup("", [_row(findings, item, codes) for item in items])],
        "A column headed by an answer’s code counts the patients who gave it. "
        * bool(codes)
        + "CV: coefficient of variation. "
        f"* {cutoffs.missing_pct:g}% or more missing, or over "
        f"{cutoffs.item_floor_ceiling_pct:g}% at one end, "
        f"among {verdicts.FEWEST_PATIENTS} patients or more.",
    )


def _row(findings: Findings, item: str, codes: Codes) -> list[Cell]:
    found, bounds = findings.at_baseline("items", term=item), findings.instrument.kind(item).bounds
    counts = dict(zip(_codes(findings, item), findings.counts(item), strict=False))
    return [
        Cell(findings.item_label(item)),
        Cell(number(found["n"])),
        _missing(findings, item, found),
        Cell(mean_sd(found, decimals_for(bounds)) if bounds else NONE),
        Cell(number(found.get("cv_pct"))),
        *end_cells(found, findings.plan.cutoffs.item_floor_ceiling_pct),
        *(Cell(number(counts[code]) if code in counts else "") for code in codes),
    ]


def _missing(findings: Findings, item: str, found: dict[str, float]) -> Cell:
    if not found["asked"]:
        return Cell(NONE)
    share, cutoff = found["missing_pct"], findings.plan.cutoffs.missing_pct
    is_excessive = verdicts.reaches(share, cutoff) and not findings.instrument.kind(item).text
    return flagged(number_near(share, cutoff, 1), is_excessive, found["asked"])
