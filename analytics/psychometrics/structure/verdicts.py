"""Verdicts on a scale from the models. Each function takes the baseline's timepoint.

A verdict is None where the property does not apply to the scale, and withheld where the model
was not fitted, is not admissible or rests on too few patients.
"""

from collections.abc import Mapping

from analytics.plan import Cutoffs
from analytics.psychometrics.verdicts import FEWEST_PATIENTS, Verdict, is_over, reaches
from analytics.results import Results

FEWEST_FOR_STRUCTURE = 100
PATIENTS_AN_ITEM = 5


def patients_needed(items: float) -> int:
    return max(FEWEST_FOR_STRUCTURE, PATIENTS_AN_ITEM * int(items))


def criteria_met(fit: Mapping[str, float], cutoffs: Cutoffs) -> dict[str, bool]:
    """Say whether each of `cfi`, `tli`, `rmsea` and `srmr` shows good fit, if it has a value."""
    high = {name: is_over(fit[name], cutoffs.cfi) for name in ("cfi", "tli") if name in fit}
    limits = {"rmsea": cutoffs.rmsea, "srmr": cutoffs.srmr}
    return high | {name: not reaches(fit[name], limits[name]) for name in limits if name in fit}


def of_model(fit: Mapping[str, float], cutoffs: Cutoffs) -> Verdict:
    """Judge a model's fit. Withhold the verdict with no degrees of freedom, as any data fit."""
    n = int(fit.get("n", 0))
    if not (fit.get("admissible") and fit["df"] > 0 and n >= patients_needed(fit["items"])):
        return Verdict("withheld", n)
    return Verdict("sufficient" if any(criteria_met(fit, cutoffs).values()) else "insufficient", n)


def structure(results: Results, timepoint: str, scale: str, cutoffs: Cutoffs) -> Verdict | None:
    """Judge a domain's structure. All domains share the verdict on the confirmatory model.

    Return None for a single item or a total over several domains, which are not in that model.
    """
    if not results.of("cfa", timepoint, scale):
        return None
    return of_model(results.of("cfa", timepoint), cutoffs)


def fits(mean_square: float, cutoffs: Cutoffs) -> bool:
    low, high = cutoffs.mean_square_low, cutoffs.mean_square_high
    return reaches(mean_square, low) and not is_over(mean_square, high)


def rasch_fit(results: Results, timepoint: str, scale: str, cutoffs: Cutoffs) -> Verdict | None:
    """Judge a scale's Rasch fit, on patients without an extreme score.

    It cannot pass if the model left out an item.
    """
    if not (model := results.of("rasch", timepoint, scale)):
        return None
    n = int(model.get("measured", model["n"]))
    if "mean_square_min" not in model or n < FEWEST_PATIENTS:
        return Verdict("withheld", n)
    if not all(fits(model[end], cutoffs) for end in ("mean_square_min", "mean_square_max")):
        return Verdict("insufficient", n)
    return Verdict("withheld" if model["left_out"] else "sufficient", n)


def internal_consistency(results: Results, timepoint: str, scale: str, cutoffs: Cutoffs) -> Verdict:
    """Judge alpha. As in COSMIN, it is rated only if there is evidence of the scale's structure."""
    found = results.of("consistency", timepoint, scale)
    n = int(found.get("n", 0))
    if "alpha" not in found or n < FEWEST_PATIENTS:
        return Verdict("withheld", n)
    evidence = structure(results, timepoint, scale, cutoffs)
    if evidence is None or evidence.rating != "sufficient":
        return Verdict("indeterminate", n)
    return Verdict("sufficient" if reaches(found["alpha"], cutoffs.alpha) else "insufficient", n)
