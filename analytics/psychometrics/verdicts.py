"""Verdicts on a scale by stated criteria. They are withheld if there are too few patients."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple

from analytics.hypothesis import Property
from analytics.plan import Cutoffs, Plan
from analytics.psychometrics.item_direction import Key
from analytics.results import Results
from questionnaires.definition import Instrument
from questionnaires.parts import Scale

FEWEST_PATIENTS = 30
FIRM_PATIENTS = 50
DECIMALS = 9
"""Figures are rounded to this before a cut-off is applied, so float error decides nothing."""

Rating = Literal["sufficient", "insufficient", "indeterminate", "withheld"]
Figures = Mapping[str, float]


@dataclass(frozen=True)
class Verdict:
    rating: Rating
    n: int

    @property
    def is_provisional(self) -> bool:
        return self.rating != "withheld" and self.n < FIRM_PATIENTS


def is_over(figure: float, cutoff: float) -> bool:
    return round(figure, DECIMALS) > cutoff


def reaches(figure: float, cutoff: float) -> bool:
    return round(figure, DECIMALS) >= cutoff


def crowded_ends(spread: Figures, most_pct: float) -> list[str]:
    """List which of `floor` and `ceiling` hold too many of the scores or answers."""
    return [end for end in ("floor", "ceiling") if is_over(spread.get(f"{end}_pct", 0), most_pct)]


def floor_and_ceiling(scores: Figures, cutoffs: Cutoffs) -> Verdict:
    crowded = crowded_ends(scores, cutoffs.floor_ceiling_pct)
    return _rated(not crowded, scores["n"])


def item_total(correlations: list[float | None], n: float, cutoffs: Cutoffs) -> Verdict:
    """Judge item–total correlations. One weak item fails; to pass, every item needs a value."""
    if any(r is not None and not is_over(r, cutoffs.item_total) for r in correlations):
        return _rated(False, n)
    return _rated(None if None in correlations else True, n)


def missing_answers(item: Figures, cutoffs: Cutoffs) -> Verdict:
    return _rated(not reaches(item["missing_pct"], cutoffs.missing_pct), item["asked"])


class Tally(NamedTuple):
    met: int
    judged: int
    stated: int
    verdict: Verdict


def _rated(is_met: bool | None, n: float) -> Verdict:
    """Make a verdict. It is withheld if `is_met` is None or there are too few patients."""
    if is_met is None or n < FEWEST_PATIENTS:
        return Verdict("withheld", int(n))
    return Verdict("sufficient" if is_met else "insufficient", int(n))


def reliability(retest: Figures, cutoffs: Cutoffs) -> Verdict:
    return _rated(reaches(retest["icc"], cutoffs.icc) if "icc" in retest else None, retest["n"])


def measurement_error(retest: Figures, scale: Scale) -> Verdict:
    """Judge the smallest detectable change. It is not judged if all scores are the same."""
    if "icc" not in retest or retest["n"] < FEWEST_PATIENTS:
        return _rated(None, retest["n"])
    if scale.meaningful_change is None:
        return Verdict("indeterminate", int(retest["n"]))
    return _rated(not reaches(retest["sdc"], scale.meaningful_change), retest["n"])


def hypotheses(
    results: Results, plan: Plan, instrument: Instrument, scale: str, tests: Property
) -> Tally | None:
    """Judge a scale's hypotheses. Untested ones withhold a verdict that they could change."""
    found = [
        outcome(results, number)
        for number, code, hypothesis in plan.hypotheses_on(instrument)
        if (code, hypothesis.tests) == (scale, tests)
    ]
    if not found:
        return None
    judged = [figures for figures in found if "met" in figures]
    met, unknown = int(sum(f["met"] for f in judged)), len(found) - len(judged)
    at_worst, at_best = (
        reaches(100 * count / len(found), plan.cutoffs.hypotheses_pct)
        for count in (met, met + unknown)
    )
    n = min(figures.get("n", 0) for figures in judged or found)
    is_met = at_worst if judged and at_worst == at_best else None
    return Tally(met, len(judged), len(found), _rated(is_met, n))


def outcome(results: Results, number: int) -> Figures:
    """Return the figures of the plan's hypothesis with this number."""
    rows = (r for r in results.rows if r.analysis == "hypotheses" and r.term == str(number))
    return {row.statistic: row.value for row in rows if row.value is not None}


def item_scaling(
    results: Results, at: str, domains: Mapping[str, Key], scale: str, item: str, cutoff: float
) -> Verdict:
    """Judge whether an item reaches the cut-off with the rest of its domain, and with no other."""
    own = results.of("multitrait", at, scale, item).get("item_total")
    others = [
        results.of("multitrait", at, code, item).get("r")
        for code, key in domains.items()
        if item not in key
    ]
    n = results.of("multitrait", at, scale)["n"]
    if own is not None and not reaches(own, cutoff):
        return _rated(False, n)
    if any(r is not None and reaches(abs(r), cutoff) for r in others):
        return _rated(False, n)
    return _rated(None if own is None or None in others else True, n)


def size_of_change(srm: float, cutoffs: Cutoffs) -> Literal["small", "moderate", "large"]:
    if reaches(abs(srm), cutoffs.large_change):
        return "large"
    return "moderate" if reaches(abs(srm), cutoffs.small_change) else "small"


def time_taken(minutes: Figures, cutoffs: Cutoffs) -> Verdict:
    """Judge the median time, since one form left open for an hour would distort a mean."""
    return _rated(not is_over(minutes["median"], cutoffs.minutes), minutes["patients"])
