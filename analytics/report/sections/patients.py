"""Who the patients are, with a column for each cohort."""

from analytics.psychometrics.levels import ordered
from analytics.psychometrics.patients import EVERYONE
from analytics.report.document import Cell, Column, RowGroup, Section, Table
from analytics.report.findings import FEW, Findings
from analytics.report.wording import NONE, mean_sd, number, shortened, span

MOST_COHORTS = 5
MOST_LEVELS = 20
NOTE = "Counts are n (%), of the patients for whom the characteristic is known."


def section(findings: Findings) -> Section:
    dataset = findings.dataset
    names, everyone = list(dataset.characteristics.columns), _size(findings, EVERYONE)
    cohorts = [c for c in dataset.cohorts.columns if 0 < _size(findings, c) < everyone]
    if not names and not cohorts:
        return Section("Patients", [])
    overlap = (dataset.cohorts[cohorts].sum(axis=1) > 1).any()
    shown = [EVERYONE, *cohorts]
    sizes = [Cell("Patients"), *(Cell(number(_size(findings, c))) for c in shown)]
    table = Table(
        "Characteristics of the patients",
        [Column("Characteristic", "prose"), *(Column(shortened(c, 30) or "All") for c in shown)],
        [RowGroup("", [sizes]), *(_characteristic(findings, name, shown) for name in names)],
        NOTE + " A patient may be in more than one cohort." * bool(overlap),
    )
    return Section("Patients", list(table.split(MOST_COHORTS)))


def _size(findings: Findings, cohort: str) -> float:
    return findings.results.of("patients", versus=cohort)["n"]


def _characteristic(findings: Findings, name: str, cohorts: list[str]) -> RowGroup:
    found = [findings.results.of("patients", term=name, versus=cohort) for cohort in cohorts]
    overall = findings.results.of("patients", term=name)
    rows: list[tuple[str, list[str]]] = []
    if "mean" in overall:
        decimals = 1 if overall["max"] - overall["min"] > 10 else 2
        rows = [
            ("Mean (SD)", [mean_sd(f, decimals) for f in found]),
            ("Median", [number(f.get("median"), decimals) for f in found]),
            ("Range", [span(f.get("min"), f.get("max"), decimals) for f in found]),
        ]
    met = findings.results.levels("patients", "", name)
    levels = findings.in_order(name, ordered(met))
    for level in levels[:MOST_LEVELS]:
        term = f"{name}={level}"
        counts = [findings.results.of("patients", term=term, versus=c) for c in cohorts]
        rows.append((findings.level_label(name, level), list(map(_share, counts, found))))
    if rest := levels[MOST_LEVELS:]:
        rows.append((f"{len(rest)} more, in the results table", [NONE] * len(cohorts)))
    if overall.get("missing"):
        rows.append(("Not known", [number(f.get("missing")) for f in found]))
    label = findings.dataset.label(name)
    cells = [[Cell(first), *map(Cell, texts)] for first, texts in rows]
    return RowGroup(label[:1].upper() + label[1:], cells)


def _share(level: dict[str, float], known: dict[str, float]) -> str:
    """Format a count with its percentage, which a few patients do not get."""
    percent = f" ({number(level['share_pct'], 1)})" if level and known["n"] >= FEW else ""
    return number(level.get("count", 0)) + percent
