"""Formatting numbers and text as a journal prints them."""

import re
import unicodedata
from collections.abc import Mapping
from decimal import ROUND_HALF_UP, Context, Decimal
from itertools import accumulate

NONE = "–"
SIGNIFICANT = 0.05
UNPRINTABLE = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufeff\ufffe\uffff]")
WIDE_ENOUGH = Context(prec=400, rounding=ROUND_HALF_UP)


def number(value: float | None, decimals: int = 0) -> str:
    """Format a number. Halves round away from zero, so 6.25 is 6.3, as readers expect."""
    if value is None:
        return NONE
    rounded = WIDE_ENOUGH.quantize(Decimal(f"{value:.9f}"), Decimal(10) ** -decimals)
    return f"{rounded:z,f}".replace("-", "−")


def number_near(value: float, cutoff: float, decimals: int) -> str:
    """Format a number with enough decimals to show which side of a cut-off it is on."""
    while decimals < 6 and 1e-9 < abs(value - cutoff) <= 0.5 * 10**-decimals:
        decimals += 1
    return number(value, decimals)


def coefficient(cutoff: float) -> str:
    """Format a cut-off with at least two decimals, such as 0.70 or 0.675."""
    return number(cutoff, 2) if round(cutoff, 2) == cutoff else f"{cutoff:g}"


def span(low: float | None, high: float | None, decimals: int) -> str:
    if low is None or high is None:
        return NONE
    return f"{number(low, decimals)} to {number(high, decimals)}"


def mean_sd(spread: Mapping[str, float], decimals: int) -> str:
    if "mean" not in spread:
        return NONE
    return f"{number(spread['mean'], decimals)} ({number(spread.get('sd'), decimals)})"


def decimals_for(bounds: tuple[float, float]) -> int:
    """Choose two decimals for a short range such as 1 to 4, and one for 0 to 100."""
    return 2 if bounds[1] - bounds[0] <= 10 else 1


def width_of(text: str) -> int:
    """Measure text in Latin letters. A Chinese character is as wide as two."""
    return sum(2 if unicodedata.east_asian_width(c) in ("W", "F") else 1 for c in text)


def shortened(text: str, width: int) -> str:
    text = " ".join(text.split())
    if width_of(text) <= width:
        return text
    return text[: sum(used < width for used in accumulate(map(width_of, text)))].rstrip() + "…"


def printable(text: str) -> str:
    """Remove control characters, which can come with pasted text and which XML and PDF/A forbid."""
    return UNPRINTABLE.sub("", text)


def p_value(p: float | None) -> str:
    """Format a p value to three decimals, or more if needed to show which side of 0.05 it is on."""
    if p is None:
        return NONE
    return "<0.001" if p < 0.001 else number_near(p, SIGNIFICANT, 3)


def p_equals(p: float) -> str:
    return "p < 0.001" if p < 0.001 else f"p = {p_value(p)}"


def interval_of(found: Mapping[str, float], statistic: str, decimals: int = 2) -> str:
    """Format a statistic's interval, whose ends are named such as `icc_low` and `icc_high`."""
    return span(found.get(f"{statistic}_low"), found.get(f"{statistic}_high"), decimals)
