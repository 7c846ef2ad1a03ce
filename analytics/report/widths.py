"""How a printed table's columns share the page, the same in the PDF and in Word."""

import re
from collections.abc import Iterable
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from analytics.report.document import Cell, Column, Table
from analytics.report.wording import width_of

PAGE = 493
"""In points, as are all lengths here: A4 less its margins."""

TEXT, BOLD, DETAIL, PADDING = 8, 8.6, 7, 10
LONGEST_WORD, LONGEST_LABEL = 90, 170
BREAK = re.compile(r" |(?<=[a-z][-–\u00ad])|(?<=[\u3000-\u9fff])")
EMS = {
    **dict.fromkeys(" \u00a0.,:;!'’/[]fijltI", 0.28),
    **dict.fromkeys("()-*r“”", 0.36),
    **dict.fromkeys("−+<>=≤≥", 0.59),
    **dict.fromkeys("ABCDEFGHKNOPQRSTUVXYZw", 0.72),
    **dict.fromkeys("mMW%✓✗→↑↓", 0.88),
}
"""Near enough to Arial's widths. Any other letter is as wide as a digit."""


class Widths(NamedTuple):
    shares: list[float]  # of the page, adding up to 1
    zoom: float  # under 1 where the text must shrink to fit


def of(table: Table) -> Widths:
    """Divide the page's width: first for whole words, then labels, then headings, then evenly."""
    rows = [row for group in table.groups for row in group.rows]
    needs = [_needs(c, {row[place] for row in rows}) for place, c in enumerate(table.columns)]
    stages = list(zip(*needs, strict=True))
    if (least := sum(stages[0])) > PAGE:
        return Widths([width / least for width in stages[0]], PAGE / least)
    for narrow, wide in pairwise(stages):
        if sum(wide) > PAGE:
            part = (PAGE - sum(narrow)) / (sum(wide) - sum(narrow))
            widths = (a + part * (b - a) for a, b in zip(narrow, wide, strict=True))
            return Widths([width / PAGE for width in widths], 1)
    spare = (PAGE - sum(stages[-1])) / len(needs)
    return Widths([(width + spare) / PAGE for width in stages[-1]], 1)


def _needs(column: Column, cells: set[Cell]) -> tuple[float, ...]:
    texts = [(c.text, BOLD if c.tone in ("good", "poor") else TEXT) for c in cells]
    details = [(c.detail, DETAIL) for c in cells]
    heading = [(column.heading, BOLD)]
    words = [(word, size) for t, size in texts + details + heading for word in BREAK.split(t)]
    least = min(_longest(words + texts * (column.holds == "figures")), LONGEST_WORD)
    body = max(least, _longest(texts + details))
    stages = least, max(least, min(body, LONGEST_LABEL)), max(body, _longest(heading))
    return tuple(width + PADDING for width in stages)


def _longest(texts: Iterable[tuple[str, float]]) -> float:
    return max((_ems(text) * size for text, size in texts), default=0)


@lru_cache(maxsize=4096)
def _ems(text: str) -> float:
    return sum(EMS.get(letter) or 0.56 * width_of(letter) for letter in text)
