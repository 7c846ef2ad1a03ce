"""Exploratory factor analysis: how many factors, what loads on each, and how they correlate."""

from collections.abc import Iterator
from itertools import groupby

from analytics.psychometrics.structure.efa import factor_names
from analytics.psychometrics.verdicts import is_over
from analytics.report import caveats
from analytics.report.charts import loadings, scree
from analytics.report.document import (
    Block,
    Cell,
    Column,
    Paragraph,
    RowGroup,
    Section,
    Table,
    Tone,
    pages,
)
from analytics.report.factors import Loaded, pattern
from analytics.report.findings import Findings
from analytics.report.wording import coefficient, number, number_near
from candor_base.text.prose import counted, listed

MOST_FACTORS = 12
BEYOND_THE_LAST = 2
EIGENVALUES = ("eigenvalue", "reduced_eigenvalue", "chance_eigenvalue")


def section(findings: Findings) -> Section:
    return Section("Exploratory factor analysis", list(_blocks(findings)))


def _blocks(findings: Findings) -> Iterator[Block]:
    if not (found := findings.at_baseline("efa")):
        return
    if "factors" not in found:
        why = caveats.note(findings, "efa", "factors")
        yield Paragraph(f"No factors could be extracted. {why}")
        return
    yield Paragraph(" ".join(_account(findings, found)))
    yield from caveats.of_solution(findings, "efa")
    yield scree.figure(findings)
    yield _eigenvalues(findings, found)
    if rows := pattern(findings, "efa"):
        yield from pattern_tables(findings, rows, "Factor loadings and communalities")
        yield from _between(findings, factor_names(found["factors"]))
        yield from loadings.figures(findings, rows)


def _account(findings: Findings, found: dict[str, float]) -> Iterator[str]:
    sample = caveats.patients(findings, found["n"])
    yield f"The analysis is of {counted(found['items'], 'item')} in {sample}."
    gaps = [row for row in findings.results.gaps if row.analysis == "efa"]
    yield from {row.note for row in gaps if row.statistic == "communality"}
    yield (
        f"The Kaiser–Meyer–Olkin measure was {number(found.get('kmo'), 2)}, and Bartlett’s test "
        f"of sphericity gave {caveats.chi_square(found, 'bartlett_')}."
    )
    yield (
        f"The mean-eigenvalue rule suggests {counted(found['factors_over_mean'], 'factor')}, and "
        f"parallel analysis {number(found['factors_over_chance'])}."
    )
    chooser = "the plan asks for" if findings.plan.factors else "the rule keeps"
    factors = "factor" if found["factors"] == 1 else counted(found["factors"], "factor")
    if "variance_pct" in found:
        share = number(found["variance_pct"], 1)
        yield f"The {factors} that {chooser} explained {share}% of the variance."
    else:
        yield f"There are no loadings. {caveats.note(findings, 'efa', 'variance_pct')}"


def _eigenvalues(findings: Findings, found: dict[str, float]) -> Table:
    last = max(found[rule] for rule in ("factors", "factors_over_mean", "factors_over_chance"))
    rows, total = [], 0.0
    for rank in range(1, int(min(last + BEYOND_THE_LAST, found["items"])) + 1):
        values = findings.at_baseline("efa", term=str(rank))
        share = findings.at_baseline("efa", term=f"F{rank}").get("variance_pct")
        total += share or 0
        rows.append(
            [
                Cell(str(rank)),
                *(Cell(number(values[name], 2)) for name in EIGENVALUES),
                *(Cell("" if share is None else number(part, 1)) for part in (share, total)),
            ]
        )
    headings = ("Eigenvalue", "Reduced", "By chance", "Variance, %", "Cumulative, %")
    return Table(
        "Eigenvalues and variance explained",
        [Column("Factor", "words"), *map(Column, headings)],
        [RowGroup("", rows)],
        "Reduced: with squared multiple correlations on the diagonal; their mean is "
        f"{number(found['mean_reduced_eigenvalue'], 2)}. By chance: the 95th percentile of the "
        "reduced eigenvalue in random data. Variance: of all items, by each extracted factor"
        + " after rotation, with what correlated factors share divided between them"
        * (found["factors"] > 1)
        + ".",
    )


def pattern_tables(findings: Findings, rows: list[Loaded], caption: str) -> Iterator[Table]:
    cutoff, every = findings.plan.cutoffs.loading, list(rows[0].loadings)
    rotation = "Pattern loadings after promax rotation" if len(every) > 1 else "Loadings"
    for names, part in pages(every, MOST_FACTORS):
        groups = [
            RowGroup(
                f"Factor {home[1:]}" if home else f"No loading over {coefficient(cutoff)}",
                [_item(findings, row, list(names)) for row in members],
            )
            for home, members in groupby(rows, lambda row: row.home)
        ]
        yield Table(
            caption + part,
            [Column("Item", "prose"), *map(Column, names), Column("h²")],
            groups,
            f"{rotation} of the items as answered, before any reversal. Bold: over "
            f"{coefficient(cutoff)} in size. h²: communality.",
        )


def _item(findings: Findings, row: Loaded, names: list[str]) -> list[Cell]:
    cutoff = findings.plan.cutoffs.loading
    cells = [Cell(findings.item_label(row.item))]
    for loading in (row.loadings[name] for name in names):
        text = number_near(loading, cutoff if loading > 0 else -cutoff, 2)
        cells.append(Cell(text, tone="good" if is_over(abs(loading), cutoff) else "muted"))
    tone: Tone = "poor" if row.communality > 1 else "plain"
    return [*cells, Cell(number_near(row.communality, 1, 2), tone=tone)]


def _between(findings: Findings, names: list[str]) -> Iterator[Block]:
    def r(first: str, second: str) -> str:
        found = findings.results.of("efa", findings.baseline, "", first, second)
        return number(found["r"], 2) if found else ""

    if len(names) == 2:
        yield Paragraph(f"The correlation between {listed(names)} was {r(*names)}.")
        return
    for columns, part in pages(names[:-1], MOST_FACTORS):
        later = names[names.index(columns[0]) + 1 :]
        rows = [[Cell(name), *(Cell(r(column, name)) for column in columns)] for name in later]
        headings = [Column("Factor", "words"), *map(Column, columns)]
        caption = f"Correlations between the rotated factors{part}"
        yield Table(caption, headings, [RowGroup("", rows)])
