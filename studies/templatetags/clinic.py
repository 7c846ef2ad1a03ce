"""How staff pages write codes, languages, lengths of time and audit details."""

from collections.abc import Iterable, Mapping
from typing import Any

from django import template

from accounts.audit.browsing import without
from candor_base.text.languages import english_name
from questionnaires.definition import Instrument
from questionnaires.parts import Threshold
from studies.access import Ability
from studies.parts import in_words

register = template.Library()
register.filter("in_words", in_words)
register.filter("language", english_name)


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
def open_to(details: Any, can: set[Ability]) -> Any:
    """An audit entry's details, without a patient's arm for someone who is blind to it."""
    return details if Ability.SEE_ARMS in can else without(details, "arm")


@register.simple_tag(takes_context=True)
def abilities_at(context: template.Context, site_id: int | None) -> set[Ability]:
    """The page's `can` for one row. A page with rows of several sites also gives `sees_arms_at`."""
    can: set[Ability] = context["can"]
    sites = context.get("sees_arms_at")
    return can if sites is None or site_id in sites else can - {Ability.SEE_ARMS}


@register.filter
def plainly(value: Any) -> str:
    """A stored value, however nested, as a line of text."""
    if isinstance(value, dict):
        return "; ".join(f"{key}: {_nested(each)}" for key, each in value.items())
    if isinstance(value, list):
        return ", ".join(map(_nested, value))
    if isinstance(value, float):
        return f"{value:.10g}"
    return "none" if value is None else str(value)


def _nested(value: Any) -> str:
    return f"({plainly(value)})" if isinstance(value, dict | list) else plainly(value)
