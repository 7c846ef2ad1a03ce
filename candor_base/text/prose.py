"""Counts, lists and dates in English sentences."""

from collections.abc import Iterable
from datetime import date


def counted(count: float, noun: str) -> str:
    """A whole number, though a table of results holds it as a float."""
    return f"{count:,.0f} {noun}{'' if abs(count) == 1 else 's'}"


def listed(names: Iterable[str], last: str = "and", *, most: int | None = None) -> str:
    """`a, b and c`; past `most`, the rest are counted."""
    words = list(names)
    if most is not None and len(words) > most + 1:
        words[most:] = [f"{len(words) - most} others"]
    return f" {last} ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def written(day: date) -> str:
    """A date such as 3 Feb 2027."""
    return f"{day.day} {day:%b %Y}"
