"""How the audit trail's tables name the items of a response."""

from collections.abc import Iterable
from typing import Any

from django import template

from accounts.models import AuditEntry
from patients.models import Alert, Response
from questionnaires.definition import Instrument

register = template.Library()

ANSWERS = ("before", "after", "answers")
"""The details of an entry about a response that may hold answers, by item code."""


@register.filter
def with_item_numbers(entries: Iterable[AuditEntry]) -> list[tuple[AuditEntry, Any]]:
    """Pair each entry with its details, in which items go by their numbers and not their codes."""
    listed = list(entries)
    responses = Response.objects.filter(pk__in=_ids(listed, "response")).select_related("version")
    alerts = Alert.objects.filter(pk__in=_ids(listed, "alert")).select_related("response__version")
    subjects: dict[str, Response | Alert] = {
        **{f"response {each.pk}": each for each in responses},
        **{f"alert {each.pk}": each for each in alerts},
    }
    return [(entry, _numbered(entry.details, subjects.get(entry.subject))) for entry in listed]


def _ids(entries: list[AuditEntry], model: str) -> set[int]:
    subjects = (entry.subject.partition(" ") for entry in entries)
    return {int(pk) for kind, _, pk in subjects if kind == model}


def _numbered(details: dict[str, Any], subject: Response | Alert | None) -> dict[str, Any]:
    if subject is None:
        return details
    if isinstance(subject, Alert):
        is_current = details.get("about") == subject.about
        return details | {"about": subject.caption} if is_current else details
    return {
        name: _by_number(value, subject.instrument) if name in ANSWERS else value
        for name, value in details.items()
    }


def _by_number(answers: Any, instrument: Instrument) -> Any:
    """In the questionnaire's order, which PostgreSQL does not keep."""
    if not isinstance(answers, dict):
        return answers
    codes = [code for code in dict.fromkeys([*instrument.item, *answers]) if code in answers]
    return {f"question {instrument.number(code)}": answers[code] for code in codes}
