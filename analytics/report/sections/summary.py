"""The first page: the main findings, and each scale against each measurement property."""

from collections.abc import Iterator

from analytics.psychometrics import verdicts
from analytics.psychometrics.item_direction import WHOLE
from analytics.psychometrics.verdicts import FEWEST_PATIENTS, FIRM_PATIENTS
from analytics.report.document import Cell, Column, Paragraph, RowGroup, Section, Table, Tone
from analytics.report.findings import Findings
from analytics.report.flags import PROVISIONAL
from analytics.report.sections import burden
from analytics.report.sections.properties import Judged, Property, properties
from analytics.report.wording import NONE, coefficient, number, number_near
from candor_base.text.prose import counted, listed

MARKS: dict[str, tuple[str, Tone]] = {
    "sufficient": ("✓\u00a0", "good"),
    "insufficient": ("✗\u00a0", "poor"),
    "indeterminate": ("?\u00a0", "plain"),
    "withheld": ("", "muted"),
}
KEY = (
    f"✓ Sufficient. ✗ Insufficient. ? Indeterminate. {PROVISIONAL} Provisional: fewer than "
    f"{FIRM_PATIENTS} patients. No mark: no verdict, as there are fewer than {FEWEST_PATIENTS} "
    f"patients or the data cannot bear one. {NONE} Not computed. Blank: does not apply."
)


def section(findings: Findings) -> Section:
    scales = findings.instrument.scales
    judged = {p: [p.judge(findings, scale) for scale in scales] for p in properties(findings)}
    shown = {p: found for p, found in judged.items() if any(found)}
    opening = Paragraph(" ".join([*headlines(findings), *_unassessed(judged)]))
    if not scales:
        return Section("Summary", [opening])
    rows = [
        [Cell(scale.label), *(_cell(found[place]) for found in shown.values())]
        for place, scale in enumerate(scales)
    ]
    table = Table(
        "Measurement properties of each scale",
        [Column("Scale", "words"), *(Column(p.heading, "words") for p in shown)],
        [RowGroup("", rows)],
        " ".join([KEY, *(f"{p.heading}: {p.criterion}." for p in shown)]),
    )
    return Section("Summary", [opening, table])


def _cell(judged: Judged | None) -> Cell:
    if judged is None:
        return Cell("")
    verdict, figure = judged
    mark, tone = MARKS[verdict.rating]
    text = f"{mark}{figure}{PROVISIONAL * verdict.is_provisional}"
    return Cell(text, f"n\u00a0=\u00a0{number(verdict.n)}", tone)


def _unassessed(judged: dict[Property, list[Judged | None]]) -> list[str]:
    names = [
        p.if_unplanned for p, found in judged.items() if p.if_unplanned and found and not any(found)
    ]
    sentence = f"There is no verdict on {listed(names)}, for which the plan has no test."
    return [sentence] if names else []


def headlines(findings: Findings) -> Iterator[str]:
    n = findings.responses(findings.baseline)
    opening = f"{counted(n, 'patient')} answered {findings.when(findings.baseline)}"
    if n < FEWEST_PATIENTS:
        yield f"{opening}. A verdict needs {FEWEST_PATIENTS}, so these figures only describe them."
    else:
        provisional = f"; with fewer than {FIRM_PATIENTS}, these findings are provisional"
        yield f"{opening}{provisional * (n < FIRM_PATIENTS)}."
    yield from _alpha(findings)
    yield from _ends(findings)
    yield from _hypotheses(findings)
    yield from burden.sentences(findings)
    yield from _constant_items(findings)


def _alpha(findings: Findings) -> Iterator[str]:
    found = [findings.at_baseline("consistency", code) for code in findings.keys if code != WHOLE]
    alphas = sorted(f["alpha"] for f in found if "alpha" in f and f["n"] >= FEWEST_PATIENTS)
    if not alphas:
        return
    cutoff = findings.plan.cutoffs.alpha
    low, high = number_near(alphas[0], cutoff, 2), number_near(alphas[-1], cutoff, 2)
    if len(found) == 1:
        yield f"Cronbach’s alpha was {low}."
        return
    enough = sum(verdicts.reaches(alpha, cutoff) for alpha in alphas)
    is_partial = len(alphas) < len(found)
    scales = counted(len(alphas), "multi-item scale") + " with enough data" * is_partial
    spread = f"range {low} to {high}" if low != high else low
    yield f"Cronbach’s alpha reached {coefficient(cutoff)} in {enough} of {scales} ({spread})."


def _ends(findings: Findings) -> Iterator[str]:
    scores = [findings.at_baseline("scores", scale.code) for scale in findings.instrument.scales]
    rated = [verdicts.floor_and_ceiling(found, findings.plan.cutoffs).rating for found in scores]
    if judged := len(rated) - rated.count("withheld"):
        scales = counted(judged, "scale") + " with enough data" * (judged < len(rated))
        crowded = rated.count("insufficient")
        if len(rated) == 1:
            yield f"There was {'a' if crowded else 'no'} floor or ceiling effect."
        else:
            yield f"There was a floor or ceiling effect in {crowded or 'none'} of {scales}."


def _hypotheses(findings: Findings) -> Iterator[str]:
    stated = findings.plan.hypotheses_on(findings.instrument)
    outcomes = [verdicts.outcome(findings.results, number).get("met") for number, _, _ in stated]
    if judged := len(outcomes) - outcomes.count(None):
        rest = f", and {len(outcomes) - judged} could not be judged" * (judged < len(outcomes))
        yield f"Of the plan’s hypotheses, {outcomes.count(1)} of {judged} held{rest}."


def _constant_items(findings: Findings) -> Iterator[str]:
    spreads = {code: findings.at_baseline("items", term=code) for code in findings.instrument.item}
    if alike := [code for code, spread in spreads.items() if spread.get("sd", 1) < 1e-9]:
        items = f"item{'s' * (len(alike) > 1)} {listed(alike, most=8)}"
        yield f"Everyone who answered {items} gave the same answer."
