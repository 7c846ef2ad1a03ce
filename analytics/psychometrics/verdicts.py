"""Verdicts on a scale by stated criteria. They are withheld if there are too few patients."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from analytics.plan import Cutoffs

FEWEST_PATIENTS = 30
FIRM_PATIENTS = 50
DECIMALS = 9
"""Figures are rounded to this before a cut-off is applied, so float error decides nothing."""

Rating = Literal["sufficient", "insufficient", "indeterminate", "withheld"]


@dataclass(frozen=True)
class Verdict:
    rating: Rating
    n: int

    @property
    def is_provisional(self) -> bool:
        return self.rating != "withheld" and self.n < FIRM_PATIENTS


def _verdict(rating: Rating, n: float) -> Verdict:
    return Verdict(rating if n >= FEWEST_PATIENTS else "withheld", int(n))


def is_over(figure: float, cutoff: float) -> bool:
    return round(figure, DECIMALS) > cutoff


def reaches(figure: float, cutoff: float) -> bool:
    return round(figure, DECIMALS) >= cutoff


def crowded_ends(spread: Mapping[str, float], most_pct: float) -> list[str]:
    """List which of `floor` and `ceiling` hold too many of the scores or answers."""
    return [end for end in ("floor", "ceiling") if is_over(spread.get(f"{end}_pct", 0), most_pct)]


def floor_and_ceiling(scores: Mapping[str, float], cutoffs: Cutoffs) -> Verdict:
    crowded = crowded_ends(scores, cutoffs.floor_ceiling_pct)
    return _verdict("insufficient" if crowded else "sufficient", scores["n"])


def item_total(correlations: list[float | None], n: float, cutoffs: Cutoffs) -> Verdict:
    """Judge item–total correlations. One weak item fails; to pass, every item needs a value."""
    if any(r is not None and not is_over(r, cutoffs.item_total) for r in correlations):
        return _verdict("insufficient", n)
    return _verdict("withheld" if None in correlations else "sufficient", n)


def missing_answers(item: Mapping[str, float], cutoffs: Cutoffs) -> Verdict:
    excessive = reaches(item["missing_pct"], cutoffs.missing_pct)
    return _verdict("insufficient" if excessive else "sufficient", item["asked"])
