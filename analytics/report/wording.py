"""Figures and lists as a journal prints them."""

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
    """Halves round away from zero, as a reader who checks 6.25 against 6.3 expects."""
    if value is None:
        return NONE
    rounded = WIDE_ENOUGH.quantize(Decimal(f"{value:.9f}"), Decimal(10) ** -decimals)
    return f"{rounded:z,f}".replace("-", "−")


def beside(value: float, cutoff: float, decimals: int) -> str:
    """With more decimals where fewer would hide which side of the cut-off the value is on."""
    while decimals < 6 and 1e-9 < abs(value - cutoff) <= 0.5 * 10**-decimals:
        decimals += 1
    return number(value, decimals)


def coefficient(cutoff: float) -> str:
    """0.70 and 0.675."""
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
    """Two on a short range such as 1 to 4, and one on a long range such as 0 to 100."""
    return 2 if bounds[1] - bounds[0] <= 10 else 1


def width_of(text: str) -> int:
    """In Latin letters. A Chinese character is as wide as two."""
    return sum(2 if unicodedata.east_asian_width(c) in ("W", "F") else 1 for c in text)


def shortened(text: str, width: int) -> str:
    text = " ".join(text.split())
    if width_of(text) <= width:
        return text
    return text[: sum(used < width for used in accumulate(map(width_of, text)))].rstrip() + "…"


def printable(text: str) -> str:
    """Without the control characters that can come with pasted text, which XML and PDF/A forbid."""
    return UNPRINTABLE.sub("", text)


def p_value(p: float | None) -> str:
    """To three decimals, and to more where three would hide which side of 0.05 it is on."""
    if p is None:
        return NONE
    return "<0.001" if p < 0.001 else beside(p, SIGNIFICANT, 3)


def p_equals(p: float) -> str:
    return "p < 0.001" if p < 0.001 else f"p = {p_value(p)}"


def interval_of(found: Mapping[str, float], statistic: str, decimals: int = 2) -> str:
    """The interval of a statistic whose ends are named after it, as `icc_low` is."""
    return span(found.get(f"{statistic}_low"), found.get(f"{statistic}_high"), decimals)
