"""What could not be computed, and why."""

from collections.abc import Iterator

from analytics.plan import AUC, PEAK
from analytics.psychometrics.peak_and_auc import has_course
from analytics.report.document import Cell, Column, Paragraph, RowGroup, Section, Table
from analytics.report.findings import FEW, Findings
from analytics.results import Row
from candor_base.text.prose import listed

COLUMNS = (Column("Statistic", "prose"), Column("Where", "prose"), Column("Why", "prose"))
MOST_PLACES = 5
PAIRED = ("retest", "consecutive", "change")
PLANNED = ("retest", "change", "hypotheses", "completion", "responsiveness")
AT_EACH_TIMEPOINT = ("convergent", "groups", "categories")
ANALYSES = {
    "patients": "Patients",
    "completion": "Completion",
    "burden": "Burden",
    "multitrait": "Multitrait scaling",
    "retest": "Test–retest reliability",
    "consecutive": "Consecutive timepoints",
    "convergent": "Correlations with other measures",
    "groups": "Known groups",
    "categories": "Anchor questions",
    "change": "Change",
    "responsiveness": "Change against an anchor",
    "hypotheses": "Hypotheses",
    "items": "Items",
    "scores": "Scores",
    "consistency": "Internal consistency",
    "efa": "Exploratory factor analysis",
    "reduction": "Item reduction",
    "cfa": "Confirmatory factor analysis",
    "rasch": "Rasch analysis",
}
STATISTICS = {
    **dict.fromkeys(("r", "pearson", "pearson_p", "spearman", "spearman_p"), "correlation"),
    **dict.fromkeys(
        ("pearson_low", "pearson_high", "icc_low", "icc_high", "low", "high"), "interval"
    ),
    **dict.fromkeys(("sem", "sdc", "loa_low", "loa_high"), "measurement error"),
    **dict.fromkeys(("kappa_linear", "kappa_quadratic"), "kappa"),
    **dict.fromkeys(("f", "t", "p"), "test"),
    **dict.fromkeys(("first", "second"), "mean"),
    "icc": "ICC",
    "eta2": "eta squared",
    "welch_p": "Welch’s test",
    "kruskal_p": "Kruskal–Wallis’s test",
    "bonferroni_p": "pairwise tests",
    "effect_size": "effect size",
    "srm": "SRM",
    "met": "outcome",
    "rate_pct": "completion rate",
    "cv_pct": "coefficient of variation",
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
    reasons: dict[str, dict[str, list[Row]]] = {}
    for row in findings.results.gaps:
        if _is_told(findings, row):
            reasons.setdefault(row.analysis, {}).setdefault(row.note, []).append(row)
    groups = [
        RowGroup(ANALYSES[analysis], [_row(findings, rows) for rows in by_reason.values()])
        for analysis, by_reason in reasons.items()
    ]
    sentences = list(_beyond_the_table(findings))
    if not sentences and not groups:
        sentences = ["Every statistic could be computed."]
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
    if plan.period and not has_course(findings.dataset):
        yield "There is no peak or AUC, as they need the day of each answer."
    names = dict.fromkeys(name for _, name in plan.named_variables())
    if unmeasured := [name for name in names if findings.dataset.variable(name).isna().all()]:
        labels = listed(map(findings.dataset.label, unmeasured))
        yield f"No patient has a value of {labels}, which the plan asks for."


def _is_told(findings: Findings, row: Row) -> bool:
    """Say whether to list a gap: not at a sparse timepoint, nor for an unmeasured variable."""
    if row.timepoint in findings.schedule and row.analysis not in PLANNED:
        if row.timepoint not in findings.timepoints or row.timepoint in findings.sparse:
            return False
    elif row.timepoint in (PEAK, AUC) and row.analysis in ("scores", *AT_EACH_TIMEPOINT):
        return row.timepoint in findings.course
    if row.analysis in AT_EACH_TIMEPOINT and row.timepoint != findings.baseline:
        return findings.results.of(*row[:5]).get("n") != 0
    return row.statistic != "cv_pct" or row.timepoint == findings.baseline


def _row(findings: Findings, rows: list[Row]) -> list[Cell]:
    statistics = listed(dict.fromkeys(STATISTICS.get(r.statistic, r.statistic) for r in rows))
    return [
        Cell(statistics[0].upper() + statistics[1:]),
        Cell("; ".join(_places(findings, rows))),
        Cell(rows[0].note),
    ]


def _places(findings: Findings, rows: list[Row]) -> Iterator[str]:
    """Name the scales or items of some rows, grouping those that have the same timepoints."""
    timepoints: dict[tuple[str, str], dict[str, None]] = {}
    for row in rows:
        place = _name(findings, row), _against(findings, row)
        timepoints.setdefault(place, {})[row.timepoint] = None
    together: dict[tuple[str, tuple[str, ...]], list[str]] = {}
    for (name, against), its_timepoints in timepoints.items():
        together.setdefault((against, tuple(its_timepoints)), []).append(name)
    for (against, shared), names in list(together.items())[:MOST_PLACES]:
        is_timed = all(shared) and rows[0].analysis not in (*PAIRED, "responsiveness")
        when = findings.when(*shared) if is_timed else ""
        yield " ".join(filter(None, (listed(names, most=12), against, when)))
    if len(together) > MOST_PLACES:
        yield "and more, which the results table lists"


def _name(findings: Findings, row: Row) -> str:
    if row.analysis == "patients":
        return findings.dataset.label(row.term)
    if row.analysis in ("completion", "burden"):
        return "Forms"
    if row.analysis == "multitrait" and row.term:
        return row.term
    if row.analysis == "hypotheses":
        return f"Hypothesis {row.term}"
    is_item = row.analysis in ("items", "retest") and not row.scale
    return row.term if is_item else findings.scale_label(row.scale)


def _against(findings: Findings, row: Row) -> str:
    if row.analysis in PAIRED:
        return f"between {findings.between((row.timepoint, row.versus))}"
    if row.analysis == "convergent":
        return f"with {findings.dataset.label(row.versus)}"
    if row.analysis in ("groups", "categories", "responsiveness"):
        return f"by {findings.dataset.label(row.term.partition('=')[0])}"
    return f"in {row.versus}" if row.analysis == "patients" and row.versus else ""
