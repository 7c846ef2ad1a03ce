"""Counts, lists and dates in English sentences."""

from collections.abc import Iterable
from datetime import date

from babel.lists import format_list


def counted(count: float, noun: str) -> str:
    return f"{count:,.0f} {noun}{'' if abs(count) == 1 else 's'}"


def listed(names: Iterable[str], last: str = "and", *, most: int | None = None) -> str:
    """Write a list such as `a, b and c`, or `a, b or c`. Names past `most` are only counted."""
    words = list(names)
    if most is not None and len(words) > most + 1:
        words[most:] = [f"{len(words) - most} others"]
    if last not in ("and", "or") and len(words) > 1:  # Babel knows only those two
        return f"{', '.join(words[:-1])} {last} {words[-1]}"
    return format_list(words, "or" if last == "or" else "standard", "en_GB")


def written(day: date) -> str:
    return f"{day.day} {day:%b %Y}"
