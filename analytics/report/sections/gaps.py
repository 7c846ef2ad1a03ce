"""What could not be computed, and why."""

from collections.abc import Iterator

from analytics.report.document import Cell, Column, Paragraph, RowGroup, Section, Table
from analytics.report.findings import FEW, Findings
from analytics.report.wording import listed
from analytics.results import Row

COLUMNS = (Column("Statistic", "prose"), Column("Where", "prose"), Column("Why", "prose"))
ANALYSES = {
    "items": "Items",
    "scores": "Scores",
    "consistency": "Internal consistency",
    "efa": "Exploratory factor analysis",
    "reduction": "Item reduction",
    "cfa": "Confirmatory factor analysis",
    "rasch": "Rasch analysis",
}
STATISTICS = {
    "missing_pct": "percentage missing",
    "sd": "SD",
    "mean_low": "interval of the mean",
    "mean_high": "interval of the mean",
    "floor_pct": "floor",
    "ceiling_pct": "ceiling",
    "min": "range",
    "max": "range",
    "alpha_low": "alpha",
    "alpha_high": "alpha",
    "alpha_std": "standardised alpha",
    "inter_item_r": "mean r",
    "split_half_r": "split-half",
    "split_half": "split-half",
    "kmo": "sampling adequacy",
    "variance_pct": "loadings",
    "kept": "items kept",
    **dict.fromkeys(("chi2", "cfi", "tli", "nfi", "rmsea", "srmr"), "model fit"),
    "loglik": "model fit",
    "separation_reliability": "separation reliability",
    "item_total": "item–total r",
    "alpha_if_deleted": "alpha without an item",
}


def section(findings: Findings) -> Section:
    detailed = set(findings.timepoints) - set(findings.sparse)
    reasons: dict[str, dict[str, list[Row]]] = {}
    for row in findings.results.gaps:
        if row.timepoint in detailed:
            reasons.setdefault(row.analysis, {}).setdefault(row.note, []).append(row)
    groups = [
        RowGroup(
            ANALYSES.get(analysis, analysis), [_row(findings, rows) for rows in by_reason.values()]
        )
        for analysis, by_reason in reasons.items()
    ]
    sentences = list(_beyond_the_table(findings)) or (
        [] if groups else ["Every statistic could be computed."]
    )
    tables = [Table("Statistics that the data cannot give", COLUMNS, groups)] if groups else []
    return Section("What could not be computed", [*map(Paragraph, sentences), *tables])


def _beyond_the_table(findings: Findings) -> Iterator[str]:
    plan = findings.plan
    if empty := [t for t in findings.schedule if t not in findings.timepoints]:
        yield f"Nobody has answered {findings.when(*empty)}, so nothing is computed there."
    if findings.sparse:
        yield (
            f"Fewer than {FEW} patients answered {findings.when(*findings.sparse)}. Many "
            "statistics cannot be computed on so few; the results table (CSV) says why."
        )
    asked = {
        "test–retest reliability": plan.retest,
        "change": plan.change,
        "known groups": plan.groups,
        "correlations with other measures": plan.comparators,
    }
    if lacking := [name for name, is_asked in asked.items() if is_asked]:
        yield f"The plan also asks for {listed(lacking)}, which Candor does not compute yet."


def _row(findings: Findings, rows: list[Row]) -> list[Cell]:
    statistics = listed(dict.fromkeys(STATISTICS.get(r.statistic, r.statistic) for r in rows))
    return [
        Cell(statistics[0].upper() + statistics[1:]),
        Cell("; ".join(_places(findings, rows))),
        Cell(rows[0].note),
    ]


def _places(findings: Findings, rows: list[Row]) -> Iterator[str]:
    """Scales or items with their timepoints. Those that share their timepoints are said once."""
    of_items = rows[0].analysis == "items"
    timepoints: dict[str, dict[str, None]] = {}
    for row in rows:
        timepoints.setdefault(row.term if of_items else row.scale, {})[row.timepoint] = None
    together: dict[tuple[str, ...], list[str]] = {}
    for code, its_timepoints in timepoints.items():
        name = code if of_items else findings.scale_label(code)
        together.setdefault(tuple(its_timepoints), []).append(name)
    for shared, names in together.items():
        yield f"{listed(names, most=12)} {findings.when(*shared)}"
