"""What the models say of a scale. Each function takes the baseline's timepoint.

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
    """For each of `cfi`, `tli`, `rmsea` and `srmr` that has a value, whether it shows good fit."""
    high = {name: is_over(fit[name], cutoffs.cfi) for name in ("cfi", "tli") if name in fit}
    limits = {"rmsea": cutoffs.rmsea, "srmr": cutoffs.srmr}
    return high | {name: not reaches(fit[name], limits[name]) for name in limits if name in fit}


def of_model(fit: Mapping[str, float], cutoffs: Cutoffs) -> Verdict:
    """A model with no degrees of freedom fits any data, so its fit shows nothing."""
    n = int(fit.get("n", 0))
    if not (fit.get("admissible") and fit["df"] > 0 and n >= patients_needed(fit["items"])):
        return Verdict("withheld", n)
    return Verdict("sufficient" if any(criteria_met(fit, cutoffs).values()) else "insufficient", n)


def structure(results: Results, timepoint: str, scale: str, cutoffs: Cutoffs) -> Verdict | None:
    """Every domain shares the verdict on the confirmatory model, `results.of("cfa", timepoint)`.

    That model says nothing of a single item, or of a total over several domains.
    """
    if not results.of("cfa", timepoint, scale):
        return None
    return of_model(results.of("cfa", timepoint), cutoffs)


def fits(mean_square: float, cutoffs: Cutoffs) -> bool:
    low, high = cutoffs.mean_square_low, cutoffs.mean_square_high
    return reaches(mean_square, low) and not is_over(mean_square, high)


def rasch_fit(results: Results, timepoint: str, scale: str, cutoffs: Cutoffs) -> Verdict | None:
    """On the patients without an extreme score. An item that was left out forbids a pass.

    `results.of("rasch", timepoint, scale)` has `mean_square_min` and `mean_square_max`.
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
    """COSMIN rates alpha, high or low, only given evidence of the scale's structure."""
    found = results.of("consistency", timepoint, scale)
    n = int(found.get("n", 0))
    if "alpha" not in found or n < FEWEST_PATIENTS:
        return Verdict("withheld", n)
    evidence = structure(results, timepoint, scale, cutoffs)
    if evidence is None or evidence.rating != "sufficient":
        return Verdict("indeterminate", n)
    return Verdict("sufficient" if reaches(found["alpha"], cutoffs.alpha) else "insufficient", n)
