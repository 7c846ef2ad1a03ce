"""Lengths of time as a protocol writes them: `6 months`, `treatment_end + 3 weeks`."""

import re
from typing import Annotated

from dateutil.relativedelta import relativedelta
from pydantic import AfterValidator

MOST_DAYS = 50 * 366
OFFSET = re.compile(r"([+-]?)\s*(\d{1,6})\s*(day|week|month|year)s?", re.ASCII | re.IGNORECASE)
LIMIT = re.compile(r"(\S+?)(?:\s*([+-]\s*\d+\s*(?:day|week|month|year)s?))?", re.IGNORECASE)
UNITS = {
    "day": relativedelta(days=1),
    "week": relativedelta(weeks=1),
    "month": relativedelta(months=1),
    "year": relativedelta(years=1),
}


def offset(text: str) -> relativedelta:
    number, unit = parse_offset(text)
    length = UNITS[unit] * number
    if abs(approximate_days(length)) > MOST_DAYS:
        raise ValueError(f"{text} is more than 50 years")
    return length


def parse_offset(text: str) -> tuple[int, str]:
    """Return the number and the unit as written, without turning 2 weeks into 14 days."""
    match = OFFSET.fullmatch(text.strip())
    if not match:
        raise ValueError(f"{text} should be a number of days, weeks, months or years: 6 weeks")
    return int(match[1] + match[2]), match[3].lower()


def approximate_days(length: relativedelta) -> float:
    return length.years * 365.25 + length.months * 365.25 / 12 + length.days


def parse_limit(text: str) -> tuple[str, relativedelta]:
    match = LIMIT.fullmatch(text.strip())
    if not match:
        raise ValueError(f"{text} should be an event with an offset: treatment_end + 3 weeks")
    return match[1], offset(match[2] or "0 days")


def _is_offset(text: str) -> str:
    offset(text)
    return text


def _is_limit(text: str) -> str:
    parse_limit(text)
    return text


Offset = Annotated[str, AfterValidator(_is_offset)]
Limit = Annotated[str, AfterValidator(_is_limit)]
