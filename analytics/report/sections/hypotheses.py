"""Each hypothesis that the plan states, and whether it held."""

from math import copysign

from analytics.hypothesis import Hypothesis
from analytics.psychometrics import verdicts
from analytics.psychometrics.verdicts import FEWEST_PATIENTS, FIRM_PATIENTS, Verdict
from analytics.report.document import Cell, Column, RowGroup, Section, Table
from analytics.report.findings import Findings
from analytics.report.flags import PROVISIONAL, verdict_word
from analytics.report.wording import NONE, coefficient, number, number_near

COLUMNS = (
    Column("Scale and comparison", "prose"),
    Column("Expected", "words"),
    Column("Found"),
    Column("n"),
    Column("Outcome", "words"),
)
HEADINGS = {"construct": "Construct validity", "responsiveness": "Responsiveness"}
NOTE = (
    "r: Pearson’s correlation. ρ: Spearman’s. d: the difference in means over the two groups’ "
    "pooled SD. SRM: the mean change over its SD. A hypothesis is judged by its estimate, not by "
    f"p, and not on fewer than {FEWEST_PATIENTS} patients. {PROVISIONAL} Provisional: fewer than "
    f"{FIRM_PATIENTS}."
)


def section(findings: Findings) -> Section:
    stated = list(findings.plan.hypotheses_on(findings.instrument))
    groups = [
        RowGroup(heading, rows)
        for tests, heading in HEADINGS.items()
        if (rows := [_row(findings, *entry) for entry in stated if entry[2].tests == tests])
    ]
    table = Table("The hypotheses stated in the plan", COLUMNS, groups, NOTE)
    return Section("Hypotheses", [table] if groups else [])


def _row(findings: Findings, place: int, scale: str, hypothesis: Hypothesis) -> list[Cell]:
    found = verdicts.outcome(findings.results, place)
    n, estimate, figure = int(found["n"]), found.get("estimate"), NONE
    if estimate is not None:
        limits = filter(None, (hypothesis.at_least, hypothesis.under))
        figure = max((number_near(estimate, copysign(c, estimate), 2) for c in limits), key=len)
    met = found.get("met")
    verdict = Verdict("withheld" if met is None else "sufficient" if met else "insufficient", n)
    return [
        Cell(f"{place}. {findings.scale_label(scale)}: {_comparison(findings, hypothesis)}"),
        *map(Cell, (_expected(hypothesis), figure, number(n))),
        verdict_word(verdict),
    ]


def _comparison(findings: Findings, hypothesis: Hypothesis) -> str:
    if hypothesis.change:
        return f"change between {findings.between(hypothesis.change)}"
    name, at = hypothesis.variable or "", hypothesis.at or findings.baseline
    if hypothesis.anchor:
        return f"its change with that in {findings.dataset.label(name)}, up to the peak"
    if hypothesis.levels:
        first, second = (findings.level_label(name, level) for level in hypothesis.levels)
        return f"{findings.dataset.label(name)} “{second}” minus “{first}”, {findings.when(at)}"
    return f"with {findings.measure_label(name, at)}, {findings.when(at)}"


def _expected(hypothesis: Hypothesis) -> str:
    symbol = "SRM" if hypothesis.change else "d" if hypothesis.group else "r"
    if hypothesis.anchor or hypothesis.method == "spearman":
        symbol = "ρ"
    least, under = hypothesis.at_least, hypothesis.under
    if not hypothesis.direction:
        return f"|{symbol}| < {coefficient(under or 0)}"
    is_positive = hypothesis.direction == "positive"
    sign = "" if is_positive else "−"
    near = f"{sign}{coefficient(least)}" if least else "0"
    if not under:
        return f"{symbol} {'≥' if is_positive else '≤'} {near}"
    far, edge = f"{sign}{coefficient(under)}", "≤" if least else "<"
    return f"{near} {edge} {symbol} < {far}" if is_positive else f"{far} < {symbol} {edge} {near}"
