"""Item reduction: what was removed, in what order, and what it left."""

from collections.abc import Iterator
from itertools import combinations

from analytics.psychometrics.structure.efa import factor_names
from analytics.report import caveats
from analytics.report.document import Block, Cell, Column, Paragraph, RowGroup, Section, Table
from analytics.report.factors import pattern
from analytics.report.findings import Findings
from analytics.report.sections.efa import pattern_tables
from analytics.report.wording import coefficient, number, number_near, span
from candor_base.text.prose import counted, listed

MOST_PAIRS = 6
FLAWED = "‡"


def section(findings: Findings) -> Section:
    return Section("Item reduction", list(_blocks(findings)))


def _blocks(findings: Findings) -> Iterator[Block]:
    start = findings.at_baseline("reduction")
    if "items" not in start:
        return
    steps = {
        item: findings.at_baseline("reduction", term=item) for item in findings.instrument.item
    }
    removed = sorted((i for i in steps if "step" in steps[i]), key=lambda i: steps[i]["step"])
    yield Paragraph(" ".join(_account(findings, start, removed)))
    if removed:
        yield _steps(findings, removed)
    if rows := pattern(findings, "reduction"):
        yield from pattern_tables(findings, rows, f"Loadings of the {len(rows)} items kept")


def _account(findings: Findings, start: dict[str, float], removed: list[str]) -> Iterator[str]:
    cutoff = coefficient(findings.plan.cutoffs.loading)
    if removed:
        yield (
            f"The rule removed {counted(len(removed), 'item')} with no loading over {cutoff}: "
            f"{listed(removed, most=12)}."
        )
    if "kept" not in start:
        yield f"The reduction could not be finished. {caveats.note(findings, 'reduction', 'kept')}"
    elif removed:
        yield f"It kept {number(start['kept'])}. Every other analysis still uses all the items."
    else:
        yield f"Every item loaded over {cutoff} on a factor, so none was removed."


def _steps(findings: Findings, removed: list[str]) -> Table:
    names = factor_names(findings.at_baseline("efa")["factors"])
    pairs = [f"{first}:{second}" for first, second in combinations(names, 2)]
    between = [pair.replace(":", "–") for pair in pairs]
    headings = ["Loading", "Items", "n", "Alpha", "Std. alpha"]
    headings += between if len(pairs) <= MOST_PAIRS else ["Factors’ r"]
    rows = [_step(findings, item, pairs) for item in ("", *removed)]
    return Table(
        "Each removal, and the items that it left",
        [Column("Removed", "prose"), *map(Column, headings)],
        [RowGroup("", rows)],
        "Loading: the item’s highest, in size, when it was removed. Alpha is of all the items "
        "left, keyed in one direction. Std.: standardised."
        + " The last columns are the correlations between factors, which are numbered afresh at "
        "each step."
        * (0 < len(pairs) <= MOST_PAIRS)
        + " Factors’ r: the range of the correlations between factors." * (len(pairs) > MOST_PAIRS)
        + f" {FLAWED} The solution is improper or not identified."
        * any(row[0].text.endswith(FLAWED) for row in rows),
    )


def _step(findings: Findings, item: str, pairs: list[str]) -> list[Cell]:
    found = findings.at_baseline("reduction", term=item)
    name = f"{number(found['step'])}. {findings.item_label(item)}" if item else "None"
    of_pairs = [findings.results.of("reduction", findings.baseline, "", item, p) for p in pairs]
    between = [number(pair.get("r"), 2) for pair in of_pairs]
    if len(pairs) > MOST_PAIRS:
        known = [pair["r"] for pair in of_pairs if pair]
        between = [span(min(known, default=None), max(known, default=None), 2)]
    texts = [
        name + f" {FLAWED}" * (found.get("admissible") == 0),
        number_near(found["loading"], findings.plan.cutoffs.loading, 2) if item else "",
        *(number(found.get(count)) for count in ("items", "n")),
        *(number(found.get(alpha), 2) for alpha in ("alpha", "alpha_std")),
    ]
    return list(map(Cell, (*texts, *between)))
