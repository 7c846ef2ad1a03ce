"""Responsiveness: change between timepoints, and change against an anchor."""

from analytics.psychometrics import verdicts
from analytics.psychometrics.responsiveness import MOVES, RECOVERY, WORSENING
from analytics.psychometrics.verdicts import FEWEST_PATIENTS, FIRM_PATIENTS
from analytics.report.document import Cell, Column, RowGroup, Section, Table
from analytics.report.findings import Findings
from analytics.report.flags import PROVISIONAL
from analytics.report.wording import NONE, decimals_for, mean_sd, number, number_near, p_value, span
from questionnaires.parts import Scale

HEADINGS = ("n", "First", "Second", "Change (SD)", "95% CI", "p", "ES", "SRM")
LEGS = {
    WORSENING: "From the first assessment to the anchor’s peak, by how far it worsened",
    RECOVERY: "From the anchor’s peak to the last assessment, by how far it improved",
}


def section(findings: Findings) -> Section:
    if not findings.instrument.scales:
        return Section("Responsiveness", [])
    tables = [_change(findings)] if findings.plan.change else []
    anchored = (_anchored(findings, name) for name in findings.plan.anchors)
    return Section("Responsiveness", [*tables, *(table for table in anchored if table.groups)])


def _change(findings: Findings) -> Table:
    scales, cutoffs = findings.instrument.scales, findings.plan.cutoffs
    return Table(
        "Change between timepoints",
        [Column("Scale", "prose"), *map(Column, HEADINGS), Column("Size", "words")],
        [
            RowGroup(findings.from_to(pair), [_row(findings, pair, scale) for scale in scales])
            for pair in findings.plan.change
        ],
        "Means of the patients scored both times; change is the second minus the first. p: paired "
        "t test. ES: effect size, the mean change over the first SD. SRM: standardised response "
        f"mean, over the SD of change. Size, by the SRM: small under {cutoffs.small_change:g}, "
        f"large from {cutoffs.large_change:g}; not given on fewer than {FEWEST_PATIENTS} patients, "
        f"and provisional ({PROVISIONAL}) on fewer than {FIRM_PATIENTS}.",
    )


def _row(findings: Findings, pair: tuple[str, str], scale: Scale) -> list[Cell]:
    found = findings.results.of("change", pair[0], scale.code, versus=pair[1])
    decimals, cutoffs = decimals_for(findings.instrument.bounds(scale)), findings.plan.cutoffs
    srm, size = number(found.get("srm"), 2), NONE
    if "srm" in found and found["n"] >= FEWEST_PATIENTS:
        value, limits = found["srm"], (cutoffs.small_change, cutoffs.large_change)
        srm = max((number_near(value, c if value > 0 else -c, 2) for c in limits), key=len)
        size = verdicts.size_of_change(value, cutoffs).title()
        size += PROVISIONAL * (found["n"] < FIRM_PATIENTS)
    texts = (
        scale.label,
        number(found["n"]),
        *(number(found.get(end), decimals) for end in ("first", "second")),
        mean_sd(found, decimals),
        span(found.get("low"), found.get("high"), decimals),
        p_value(found.get("p")),
        number(found.get("effect_size"), 2),
    )
    return list(map(Cell, (*texts, srm, size)))


def _anchored(findings: Findings, name: str) -> Table:
    step = f"{findings.plan.cutoffs.anchor_step:g}"
    headings = ("Not at all", f"By under {step}", f"By {step} or more", "p", "ρ")
    groups = [
        RowGroup(
            heading,
            [
                _by_move(findings, name, leg, scale)
                for scale in findings.instrument.scales
                if findings.results.of("responsiveness", leg[0], scale.code, name, leg[1]).get("n")
            ],
        )
        for leg, heading in LEGS.items()
    ]
    return Table(
        f"Change in score by the change in “{findings.dataset.label(name)}”",
        [Column("Scale", "prose"), *map(Column, headings)],
        [group for group in groups if group.rows],
        "Mean change (SD), with the standardised response mean and n under it. p: one-way ANOVA. "
        "ρ: Spearman’s correlation of the change in score with the change in the anchor. The peak "
        "is the anchor’s worst value after the first assessment.",
    )


def _by_move(findings: Findings, name: str, leg: tuple[str, str], scale: Scale) -> list[Cell]:
    decimals = decimals_for(findings.instrument.bounds(scale))
    test, *moves = (
        findings.results.of("responsiveness", leg[0], scale.code, term, leg[1])
        for term in (name, *(f"{name}={move}" for move in MOVES))
    )
    cells = [Cell(mean_sd(found, decimals), _srm_and_n(found)) for found in moves]
    rho = Cell(number(test.get("spearman"), 2), f"n = {number(test['n'])}")
    return [Cell(scale.label), *cells, Cell(p_value(test.get("p"))), rho]


def _srm_and_n(found: dict[str, float]) -> str:
    srm = f"SRM {number(found['srm'], 2)}; " if "srm" in found else ""
    return f"{srm}n = {number(found['n'])}"
