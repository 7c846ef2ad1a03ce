"""What a language is called, and which way it is written."""

from functools import cache
from typing import Literal

from babel import Locale, UnknownLocaleError

# A reader looks for these, not for the "中文 (简体)" that the locale data would give.
OWN_NAMES = {"zh-hans": "简体中文", "zh-hant": "繁體中文"}


@cache
def _locale(tag: str) -> Locale | None:
    try:
        return Locale.parse(tag, sep="-")
    except (UnknownLocaleError, ValueError):
        return _locale(tag.rpartition("-")[0]) if "-" in tag else None


def own_name(tag: str) -> str:
    """As its speakers write it."""
    locale = _locale(tag)
    name = OWN_NAMES.get(tag) or (locale and locale.get_display_name()) or tag
    return name[:1].upper() + name[1:]


def english_name(tag: str) -> str:
    locale = _locale(tag)
    return (locale and locale.english_name) or tag


def direction(tag: str) -> Literal["ltr", "rtl"]:
    locale = _locale(tag)
    return "rtl" if locale and locale.text_direction == "rtl" else "ltr"
