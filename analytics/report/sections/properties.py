"""The measurement properties of the summary: each with its criterion, verdict and figure."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from analytics import hypothesis
from analytics.psychometrics import verdicts
from analytics.psychometrics.structure import verdicts as models
from analytics.psychometrics.verdicts import Verdict
from analytics.report.findings import Findings
from analytics.report.wording import NONE, coefficient, decimals_for, number, number_near
from questionnaires.parts import Scale

Judged = tuple[Verdict, str]


class Property(NamedTuple):
    heading: str
    criterion: str
    judge: Callable[[Findings, Scale], Judged | None]  # None where it does not apply
    if_unplanned: str = ""


def properties(findings: Findings) -> list[Property]:
    c, plan = findings.plan.cutoffs, findings.plan
    pair = f", between {findings.between(plan.retest[0])}" if plan.retest else ""
    share = f"hypotheses met, of those stated; {c.hypotheses_pct:g}% must hold"
    fit = (
        f"the confirmatory model of all domains has CFI or TLI over {coefficient(c.cfi)}, RMSEA "
        f"under {coefficient(c.rmsea)} or SRMR under {coefficient(c.srmr)}, on "
        f"{models.FEWEST_FOR_STRUCTURE} patients and {models.PATIENTS_AN_ITEM} an item"
    )
    rasch = f"the worst mean square, within {c.mean_square_low:g} to {c.mean_square_high:g}"
    alpha = f"{coefficient(c.alpha)} or more; indeterminate without sufficient structure"
    error = "the smallest detectable change, under the meaningful change if one is defined"
    ends = f"scores at the fuller end (↓ floor, ↑ ceiling), at most {c.floor_ceiling_pct:g}%"
    return [
        Property("Structure", fit, _structure),
        Property("Rasch fit", rasch, _rasch),
        Property("Alpha", alpha, _alpha),
        Property("Item–total", f"the lowest, over {coefficient(c.item_total)}", _item_total),
        Property("Retest", f"ICC of {coefficient(c.icc)} or more{pair}", _retest, "retest"),
        Property("Error", error, _error),
        Property("Construct validity", share, partial(_held, "construct"), "construct validity"),
        Property("Respon\u00adsiveness", share, partial(_held, "responsiveness"), "responsiveness"),
        Property("Floor, ceiling", ends, _ends),
        Property("Missing", f"the item most often missing, under {c.missing_pct:g}%", _missing),
    ]


def _structure(findings: Findings, scale: Scale) -> Judged | None:
    """Return a scale's verdict on structure, with a fit index that passes if there is one."""
    cutoffs, fit = findings.plan.cutoffs, findings.at_baseline("cfa")
    verdict = models.structure(findings.results, findings.baseline, scale.code, cutoffs)
    if verdict is None:
        return None
    met = models.criteria_met(fit, cutoffs)
    if not met or not fit.get("admissible"):
        return verdict, NONE
    index = max(met, key=met.__getitem__)
    cutoff = {"rmsea": cutoffs.rmsea, "srmr": cutoffs.srmr}.get(index, cutoffs.cfi)
    return verdict, f"{index.upper()}\u00a0{number_near(fit[index], cutoff, 2)}"


def _rasch(findings: Findings, scale: Scale) -> Judged | None:
    cutoffs, model = findings.plan.cutoffs, findings.at_baseline("rasch", scale.code)
    verdict = models.rasch_fit(findings.results, findings.baseline, scale.code, cutoffs)
    if verdict is None:
        return None
    if "mean_square_min" not in model:
        return verdict, NONE
    ends = (model["mean_square_min"], model["mean_square_max"])
    worst = max(ends, key=lambda end: (not models.fits(end, cutoffs), abs(end - 1)))
    limit = cutoffs.mean_square_low if worst < 1 else cutoffs.mean_square_high
    return verdict, number_near(worst, limit, 2)


def _alpha(findings: Findings, scale: Scale) -> Judged | None:
    if scale.code not in findings.keys:
        return None
    cutoffs, found = findings.plan.cutoffs, findings.at_baseline("consistency", scale.code)
    verdict = models.internal_consistency(findings.results, findings.baseline, scale.code, cutoffs)
    return verdict, number_near(found["alpha"], cutoffs.alpha, 2) if "alpha" in found else NONE


def _item_total(findings: Findings, scale: Scale) -> Judged | None:
    if scale.code not in findings.keys:
        return None
    correlations = [
        findings.at_baseline("consistency", scale.code, item).get("item_total")
        for item in findings.keys[scale.code]
    ]
    cutoffs, n = findings.plan.cutoffs, findings.at_baseline("consistency", scale.code)["n"]
    known = [r for r in correlations if r is not None]
    figure = number_near(min(known), cutoffs.item_total, 2) if known else NONE
    return verdicts.item_total(correlations, n, cutoffs), figure


def _first_retest(findings: Findings, scale: Scale) -> dict[str, float]:
    if not findings.plan.retest:
        return {}
    first, second = findings.plan.retest[0]
    return findings.results.of("retest", first, scale.code, versus=second)


def _retest(findings: Findings, scale: Scale) -> Judged | None:
    if not (found := _first_retest(findings, scale)):
        return None
    cutoffs = findings.plan.cutoffs
    figure = number_near(found["icc"], cutoffs.icc, 2) if "icc" in found else NONE
    return verdicts.reliability(found, cutoffs), figure


def _error(findings: Findings, scale: Scale) -> Judged | None:
    if not (found := _first_retest(findings, scale)):
        return None
    decimals = decimals_for(findings.instrument.bounds(scale))
    figure = number(found.get("sdc"), decimals)
    if "sdc" in found and scale.meaningful_change:
        figure = number_near(found["sdc"], scale.meaningful_change, decimals)
    return verdicts.measurement_error(found, scale), figure


def _held(tests: hypothesis.Property, findings: Findings, scale: Scale) -> Judged | None:
    tally = verdicts.hypotheses(
        findings.results, findings.plan, findings.instrument, scale.code, tests
    )
    if tally is None:
        return None
    return tally.verdict, f"{tally.met}/{tally.stated}" if tally.judged else NONE


def _ends(findings: Findings, scale: Scale) -> Judged:
    scores, cutoffs = findings.at_baseline("scores", scale.code), findings.plan.cutoffs
    verdict = verdicts.floor_and_ceiling(scores, cutoffs)
    if not scores["n"]:
        return verdict, NONE
    share, arrow = max((scores["floor_pct"], "↓"), (scores["ceiling_pct"], "↑"))
    return verdict, f"{number_near(share, cutoffs.floor_ceiling_pct, 0)}%{arrow * (share > 0)}"


def _missing(findings: Findings, scale: Scale) -> Judged | None:
    beneath, cutoffs = findings.instrument.items_beneath(scale), findings.plan.cutoffs
    items = [findings.at_baseline("items", term=item) for item in beneath]
    if not (asked := [item for item in items if item["asked"]]):
        return None
    worst = max(asked, key=lambda item: item["missing_pct"])
    figure = f"{number_near(worst['missing_pct'], cutoffs.missing_pct, 0)}%"
    return verdicts.missing_answers(worst, cutoffs), figure
