"""The rows of an audit table, with a study's own names in place of its codes."""

from collections.abc import Iterable, Iterator
from typing import Any

from django import template
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from accounts.audit import words
from accounts.audit.browsing import drop_key
from accounts.models import AuditEntry
from candor_base.text.languages import english_name
from patients.answer_words import answer_in_words
from patients.details import ABOUT
from patients.models import Alert, Response
from questionnaires.definition import Instrument
from studies.access import Ability
from studies.models import Study
from studies.parts import in_words

register = template.Library()


@register.simple_tag(takes_context=True)
def audit_rows(
    context: template.Context, entries: Iterable[AuditEntry]
) -> Iterator[tuple[AuditEntry, str, str]]:
    """List each entry with its action and details in words. Hide arms from a blinded user."""
    listed, arm_sites = list(entries), context.get("sees_arms_at")
    responses = Response.objects.filter(pk__in=_ids(listed, "response")).select_related("version")
    alerts = Alert.objects.filter(pk__in=_ids(listed, "alert")).select_related("response__version")
    instruments = {f"response {each.pk}": each.instrument for each in responses}
    captions = {(f"alert {each.pk}", each.about): each.caption for each in alerts}
    for entry in listed:
        can = context["can"] if arm_sites is None or entry.site_id in arm_sites else set()
        details = hide_arm(entry.details, can)
        if instrument := instruments.get(entry.subject):
            details = {key: _by_question(value, instrument) for key, value in details.items()}
        elif caption := captions.get((entry.subject, details.get("about"))):
            details = details | {"about": caption}
        if study := context.get("study"):
            details = _named(details, "", study, is_patients=entry.subject.startswith("patient "))
        action = str(words.ACTIONS.get(entry.action) or capfirst(entry.action))
        yield entry, action, words.as_text(details) if details else ""


def hide_arm(details: Any, can: set[Ability]) -> Any:
    return details if Ability.SEE_ARMS in can else drop_key(details, "arm")


def _ids(entries: list[AuditEntry], model: str) -> set[int]:
    return {
        int(each.subject.split()[1]) for each in entries if each.subject.startswith(model + " ")
    }


def _by_question(answers: Any, instrument: Instrument) -> Any:
    """Key answers by question number, in the questionnaire's order, which PostgreSQL loses."""
    if not isinstance(answers, dict):
        return answers
    codes = [code for code in dict.fromkeys([*instrument.item, *answers]) if code in answers]
    question = _("Question {number}")
    return {
        question.format(number=instrument.number(c)): answer_in_words(instrument, c, answers[c])
        for c in codes
    }


def _named(value: Any, key: str, study: Study, *, is_patients: bool) -> Any:
    """Replace the codes in a stored value with the names that the study's pages use."""

    def field(name: str) -> str:
        labels = {each.code: each.label for each in study.protocol.characteristics}
        if (key == "characteristics" and is_patients) or name.startswith(ABOUT):
            return labels.get(name.removeprefix(ABOUT)) or in_words(name.removeprefix(ABOUT))
        if key == "versions" and name in study.version_of:
            return study.version_of[name].instrument.name
        return _("Participant ID") if name == "code" and is_patients else name

    if isinstance(value, dict):
        return {field(k): _named(v, k, study, is_patients=is_patients) for k, v in value.items()}
    if isinstance(value, list):
        return [_named(each, key, study, is_patients=is_patients) for each in value]
    match key, value:
        case "instrument" | "instruments", str() if value in study.version_of:
            return study.version_of[value].instrument.name
        case "timepoint" | "added" | "moved" | "dropped" | "reasked" | "kept", str():
            return occasion.title if (occasion := study.occasion(value)) else in_words(value)
        case "language" | "languages", str() if value:
            return english_name(value)
        case "changed" | "event", str():
            return words.label(field(value))
    return value
