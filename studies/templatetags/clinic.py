"""Template filters for staff pages: codes, languages, dates and lengths of time in words."""

from collections.abc import Iterable, Mapping
from typing import Any

from django import template
from django.utils.translation import gettext as _

from accounts.audit.words import as_text
from candor_base.confirmations import fingerprint
from candor_base.text.languages import direction, english_name
from candor_base.text.prose import written
from questionnaires import versions
from questionnaires.definition import Instrument
from questionnaires.models import InstrumentVersion
from questionnaires.parts import Threshold
from studies.parts import in_words
from studies.windows import Window

register = template.Library()
register.filter("in_words", in_words)
register.filter("language", english_name)
register.filter("direction", direction)
register.filter("as_text", as_text)
register.filter("fingerprint", fingerprint)


@register.filter
def languages(tags: Iterable[str]) -> str:
    return ", ".join(map(english_name, tags))


@register.filter
def at(mapping: Mapping[Any, Any], key: Any) -> Any:
    return mapping.get(key)


@register.filter
def number_in(item: str, instrument: Instrument) -> str:
    return instrument.number(item)


@register.filter
def duration(seconds: float) -> str:
    minutes, rest = divmod(round(seconds), 60)
    return f"{minutes} min {rest} s" if minutes else f"{rest} s"


@register.filter
def is_past(score: float | None, threshold: Threshold | None) -> bool:
    return score is not None and threshold is not None and threshold.passed_by(score)


@register.filter
def date_range(window: Window | None) -> str:
    """Write a window's first and last day, with both years if they differ."""
    if not window:
        return ""
    first = written(window.opens).removesuffix(f" {window.closes.year}")
    return _("{first} to {last}").format(first=first, last=written(window.closes))


@register.filter
def newest(code: str) -> InstrumentVersion:
    return versions.history(code)[-1]
