"""Confirmatory factor analysis: the model's fit, its loadings, and how its factors correlate."""

from collections.abc import Iterator

from analytics.psychometrics.baseline import domains
from analytics.psychometrics.structure import verdicts
from analytics.report import caveats
from analytics.report.charts import paths
from analytics.report.document import (
    Block,
    Cell,
    Column,
    Notice,
    Paragraph,
    RowGroup,
    Section,
    Table,
    pages,
)
from analytics.report.findings import Findings
from analytics.report.wording import coefficient, number, number_near, span
from candor_base.text.prose import counted, listed

MOST_FACTORS = 11
INDICES = {
    "cfi": "Comparative fit index (CFI)",
    "tli": "Tucker–Lewis index (TLI, or NNFI)",
    "nfi": "Normed fit index (NFI)",
    "rmsea": "Root mean square error of approximation (RMSEA)",
    "srmr": "Standardised root mean square residual (SRMR)",
}
SATURATED = Notice(
    "No verdict",
    "The model is just identified: with no degrees of freedom it reproduces any correlations "
    "exactly, so its fit is no evidence of structure.",
)


def section(findings: Findings) -> Section:
    return Section("Confirmatory factor analysis", list(_blocks(findings)))


def _blocks(findings: Findings) -> Iterator[Block]:
    if not (fit := findings.at_baseline("cfa")):
        return
    if "chi2" not in fit:
        yield Paragraph(f"The model could not be fitted. {caveats.note(findings, 'cfa', 'chi2')}")
        return
    yield Paragraph(" ".join(_account(findings, fit)))
    yield from caveats.of_solution(findings, "cfa")
    yield _fit(findings, fit) if fit["df"] else SATURATED
    yield _loadings(findings)
    yield from _between(findings)
    yield from paths.figures(findings)


def _account(findings: Findings, fit: dict[str, float]) -> Iterator[str]:
    factors = "one factor" if fit["factors"] == 1 else counted(fit["factors"], "correlated factor")
    yield (
        f"A model of {counted(fit['items'], 'item')} and {factors} was fitted to "
        f"{caveats.patients(findings, fit['n'])}."
    )
    if fit["df"]:
        yield f"It gave {caveats.chi_square(fit)}."
    rating = verdicts.of_model(fit, findings.plan.cutoffs).rating
    met = verdicts.criteria_met(fit, findings.plan.cutoffs)
    if rating == "sufficient":
        but = listed(name.upper() for name in met if not met[name])
        yield (
            "The evidence of structure is sufficient by the "
            f"{listed(name.upper() for name in met if met[name])}"
            + (f", though not by the {but}." if but else ".")
        )
    elif rating == "insufficient":
        yield "No index met its criterion, so the evidence of structure is insufficient."


def _fit(findings: Findings, fit: dict[str, float]) -> Table:
    cutoffs = findings.plan.cutoffs
    limits = {"cfi": cutoffs.cfi, "tli": cutoffs.cfi, "rmsea": cutoffs.rmsea, "srmr": cutoffs.srmr}
    is_judged = verdicts.of_model(fit, cutoffs).rating != "withheld"
    met, rows = verdicts.criteria_met(fit, cutoffs), []
    for name, title in INDICES.items():
        value, criterion, outcome = number(fit.get(name), 3), "", Cell("")
        if name in met:
            value = number_near(fit[name], limits[name], 3)
            side = "Over" if name in ("cfi", "tli") else "Under"
            criterion = f"{side} {coefficient(limits[name])}"
            outcome = Cell("Met", tone="good") if met[name] else Cell("Not met", tone="poor")
            outcome = outcome if is_judged else Cell("No verdict", tone="muted")
        interval = span(fit["rmsea_low"], fit["rmsea_high"], 3) * (name == "rmsea")
        rows.append([*map(Cell, (title, value, interval, criterion)), outcome])
    columns = [Column("Index", "prose"), Column("Value"), Column("90% CI")]
    return Table(
        "Fit of the confirmatory model",
        [*columns, Column("Criterion", "words"), Column("Outcome", "words")],
        [RowGroup("", rows)],
        "By the COSMIN criteria (2018), structure is sufficient if any one criterion is met.",
    )


def _loadings(findings: Findings) -> Table:
    groups = []
    for code, key in domains(findings.instrument).items():
        rows = []
        for item, sign in key.items():
            found = findings.at_baseline("cfa", code, item)
            error = found["error_variance"]
            rows.append(
                [
                    Cell(findings.item_label(item) + " (reversed)" * (sign < 0)),
                    Cell(number(found["loading"], 2)),
                    Cell(number_near(error, 0, 2), tone="poor" if error < 0 else "plain"),
                    Cell(number(1 - error, 2)),
                ]
            )
        groups.append(RowGroup(findings.scale_label(code), rows))
    return Table(
        "Standardised loadings of the confirmatory model",
        [Column("Item", "prose"), *map(Column, ("Loading", "Error variance", "R²"))],
        groups,
        "R²: the share of the item’s variance that the model explains.",
    )


def _between(findings: Findings) -> Iterator[Table]:
    codes = list(domains(findings.instrument))

    def r(row: int, column: int) -> Cell:
        if column >= row:
            return Cell("")
        value = findings.results.of("cfa", findings.baseline, codes[row], "", codes[column])["r"]
        return Cell(number_near(value, 1, 2), tone="poor" if abs(value) > 1 else "plain")

    for columns, part in pages(range(len(codes) - 1), MOST_FACTORS) if len(codes) > 2 else ():
        rows = [
            [Cell(f"{row + 1}. {findings.scale_label(code)}"), *(r(row, c) for c in columns)]
            for row, code in enumerate(codes)
            if row >= columns[0]
        ]
        yield Table(
            f"Correlations between the factors of the confirmatory model{part}",
            [Column("Factor", "words"), *(Column(str(column + 1)) for column in columns)],
            [RowGroup("", rows)],
            "Factors are free of measurement error, so they correlate more than the scores do.",
        )
