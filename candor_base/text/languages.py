"""What a language is called, and which way it is written."""

import re
from functools import cache
from typing import Literal

from babel import Locale, UnknownLocaleError, localedata

# A reader looks for these, not for the "中文 (简体)" that the locale data would give.
OWN_NAMES = {"zh-hans": "简体中文", "zh-hant": "繁體中文"}


@cache
def _locale(tag: str) -> Locale | None:
    try:
        return Locale.parse(tag, sep="-")
    except (UnknownLocaleError, ValueError):
        return _locale(tag.rpartition("-")[0]) if "-" in tag else None


def own_name(tag: str) -> str:
    """Return a language's name as its speakers write it."""
    locale = _locale(tag)
    name = OWN_NAMES.get(tag) or (locale and locale.get_display_name()) or tag
    return name[:1].upper() + name[1:]


def english_name(tag: str) -> str:
    locale = _locale(tag)
    return (locale and locale.english_name) or tag


def direction(tag: str) -> Literal["ltr", "rtl"]:
    locale = _locale(tag)
    return "rtl" if locale and locale.text_direction == "rtl" else "ltr"


@cache
def names() -> dict[str, str]:
    known = Locale("en").languages.items()
    found = {tag.replace("_", "-").lower(): name for tag, name in known if localedata.exists(tag)}
    return dict(sorted(found.items(), key=lambda entry: entry[1]))


def tag_of(typed: str) -> str | None:
    """Find the language tag meant by `pt`, `pt_BR`, `Portuguese` or `Portuguese (pt)`."""
    words = " ".join(typed.lower().split())
    bracketed = re.fullmatch(r".*\(([a-z]{2,3}([-_]\w+)*)\)", words)
    tag = (bracketed[1] if bracketed else words).replace("_", "-")
    if re.fullmatch(r"[a-z]{2,3}(-[a-z0-9]{2,8})*", tag) and tag.partition("-")[0] in names():
        return tag
    called = (tag for tag, name in names().items() if words in (name.lower(), OWN_NAMES.get(tag)))
    return next(called, None)
