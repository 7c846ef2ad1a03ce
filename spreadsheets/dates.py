"""Parsing dates as people write them."""

import re
import unicodedata
from contextlib import suppress
from datetime import UTC, date, datetime
from functools import cache

from spreadsheets.numerals import western_digits

ORDERS = ("dmy", "mdy", "ymd")
MONTH_LANGUAGES = ("en", "es", "pt", "fr", "de", "it", "nl")
YEARS = range(1880, 2200)
YEARS_AHEAD = 10
CLOCK = re.compile(
    r"(t|,? |, ?| at |:)([01]?\d|2[0-3]):[0-5]\d(:[0-5]\d([.,]\d+)?)?"
    r" ?([ap]\.? ?m\.?)? ?(z|utc|gmt|[+-]\d\d(:?\d\d)?)?$"
)
FILLERS = re.compile(r"(?<=\d)(st|nd|rd|th|er|o)\b|\b(de|del|of)\b|[年月日년월일]")
WEEKDAY = re.compile(r"^(mon|tues?|wed(nes)?|thu(rs)?|fri|sat(ur)?|sun)(day)?\b")


def readings(text: str) -> dict[str, date]:
    """Return the date that the text means in each order of day, month and year that fits it."""
    plain = CLOCK.sub("", " ".join(_unaccented(western_digits(text)).split()))
    plain = FILLERS.sub(" ", WEEKDAY.sub("", plain))
    if re.fullmatch(r"\d{8}", plain):
        plain = f"{plain[:4]}-{plain[4:6]}-{plain[6:]}"
    parts = re.findall(r"[0-9]+|[^0-9\s,./-]+", plain)
    if len(parts) != 3:
        return {}
    first, second, third = parts
    if len(first) == 4 and first.isdecimal():
        day = _day(first, second, third)
    elif second in _months():
        day = _day(third, second, first)
    elif first in _months():
        day = _day(third, first, second)
    else:
        days = _day(third, second, first), _day(third, first, second), _day(first, second, third)
        found = {order: day for order, day in zip(ORDERS, days, strict=True) if day}
        # A short year first casts doubt on 24/03/26, but does not make a date of 31/02/26.
        return {} if list(found) == ["ymd"] else found
    return dict.fromkeys(ORDERS, day) if day else {}


def _day(year: str, month: str, day: str) -> date | None:
    with suppress(ValueError, OverflowError):
        number = int(year)
        if len(year) == 2:
            latest = datetime.now(UTC).year + YEARS_AHEAD
            number = latest - (latest - number) % 100
        if number in YEARS and len(day) <= 2:
            return date(number, _months().get(month) or int(month), int(day))
    return None


@cache
def _months() -> dict[str, int]:
    from babel.dates import get_month_names

    return {"sept": 9, "mrz": 3} | {
        _unaccented(name).rstrip("."): number
        for language in MONTH_LANGUAGES
        for width in ("wide", "abbreviated")
        for number, name in get_month_names(width, locale=language).items()
    }


def _unaccented(text: str) -> str:
    decomposed = unicodedata.normalize("NFD", text.lower())
    return unicodedata.normalize("NFC", re.sub("[\u0300-\u036f]", "", decomposed))
