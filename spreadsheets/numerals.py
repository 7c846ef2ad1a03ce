"""Numbers as people write them: 1,5 and 1.5, 1 234,5 and 1,234.5, in the digits of any script."""

import math
import re
import unicodedata
from collections.abc import Callable, Iterable

from spreadsheets.table import Mark, Table

SIGNS = str.maketrans({"−": "-", "–": "-", "٫": ".", "٬": " ", "’": " ", "'": " "})
THOUSANDS: dict[Mark, str] = {".": ",", ",": "."}
FORMS: dict[Mark, re.Pattern[str]] = {
    mark: re.compile(
        rf"[+-]?(\d+([{mark}]\d*)?|[{mark}]\d+)(e[+-]?\d+)?"
        rf"|[+-]?[1-9]\d{{0,2}}(([{other}]\d{{3}})+|( \d{{3}})+)([{mark}]\d+)?",
        re.ASCII | re.IGNORECASE,
    )
    for mark, other in THOUSANDS.items()
}


def western_digits(text: str) -> str:
    """Convert digits of any script to 0 to 9. Superscripts and fractions stay: 1² is not 12."""
    if text.isascii():
        return text
    return "".join(
        str(unicodedata.decimal(c, c)) if c.isnumeric() else unicodedata.normalize("NFKC", c)
        for c in text
        if unicodedata.category(c) != "Cf"
    )


def readings(text: str) -> dict[Mark, float]:
    """Return the number that the text means under each decimal mark that fits it."""
    plain = western_digits(text).translate(SIGNS)
    found = {}
    for mark, form in FORMS.items():
        if form.fullmatch(plain):
            number = float(re.sub(f"[ {THOUSANDS[mark]}]", "", plain).replace(",", "."))
            if math.isfinite(number):
                found[mark] = number
    return found


class Numerals:
    """Reads one column's numbers. Its unambiguous ones settle the meaning of those like 1,234."""

    def __init__(self, table: Table, texts: Iterable[str]) -> None:
        self._named = table.decimal
        self._readings = {text: readings(text) for text in texts}
        self._marks = {next(iter(found)) for found in self._readings.values() if len(found) == 1}
        if table.writes_points and self._marks:
            self._marks.add(".")
        self._writes_points = table.writes_points

    def read(self, text: str, fits: Callable[[float], bool] = math.isfinite) -> float | None:
        """Return the number, or None if the text is not one. `fits` helps to settle ambiguity."""
        found = self._readings[text] if text in self._readings else readings(text)
        if len(set(found.values())) < 2:
            return next(iter(found.values()), None)
        if self._named:
            return found[self._named]
        if len(self._marks) == 1:
            return found[next(iter(self._marks))]
        small, large = sorted(found.values(), key=abs)
        is_plain_point = self._writes_points and not self._marks and small == found["."]
        if is_plain_point or not fits(large):
            return small
        raise ValueError(
            f"{text} could be {small:g} or {large:g}; write it with no thousands separator "
            "and not three decimals, or give --decimal point or --decimal comma"
        )
