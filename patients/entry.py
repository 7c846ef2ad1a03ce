"""Responses that staff enter: by interview, from paper, or on a form for staff."""

from datetime import date

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts import audit
from candor_base.refusal import Fault, Refusal
from patients import responses
from patients.models import Response, Visit
from questionnaires.definition import Answers
from questionnaires.models import InstrumentVersion


@transaction.atomic
def enter(
    *,
    visit: Visit,
    code: str,
    answers: Answers,
    mode: str,
    day: date,
    language: str,
    had_help: bool,
    version: InstrumentVersion | None = None,
    by: audit.Actor,
) -> Response:
    """Submit the visit's response to one instrument, with the day on which it was really given.

    `version` is the one that the answers were given to. By default it is the visit's.
    """
    patient = visit.patient
    patient.lock()
    _check(visit, answers, day)
    response = responses.begin(visit, code)
    if not response.is_unfinished:
        raise Refusal(_("This visit already has that questionnaire. Edit its answers or void it."))
    if version and version != response.version:
        response.version, response.scored_with = version, None
        response.wording = version.instrument.wording
    given = responses.accepted(response, answers)
    if faults := responses.unasked(response, given, {}):
        raise Refusal(_("Nothing was saved."), faults)
    if response.answers:
        audit.record(by, "unfinished response taken over", response, before=response.answers)
    response.answers, response.seconds = given, None
    response.mode, response.language, response.had_help = mode, language, had_help
    at = timezone.now() if day == patient.site.day() else patient.site.noon(day)
    responses.submit(response, at=at, by=by)
    return response


@transaction.atomic
def note_help(*, response: Response, had_help: bool, by: audit.Actor) -> None:
    responses.lock(response)
    if response.had_help != had_help:
        response.had_help = had_help
        response.save(update_fields=["had_help"])
        audit.record(by, "help noted", response, before=not had_help, after=had_help)
        response.visit.patient.study.mark_changed()


def _check(visit: Visit, answers: Answers, day: date) -> None:
    patient = visit.patient
    if patient.consent_on is None:
        raise Refusal(f"{patient} has no consent on record, so cannot be given a questionnaire.")
    if patient.has_left and patient.left_on is None:
        message = _("{patient} has died. To enter earlier answers, first record the date of death.")
        raise Refusal(message.format(patient=patient))
    if all(answer is None for answer in answers.values()):
        raise Refusal(_("No question is answered. If the visit was missed, give a reason instead."))
    for is_wrong, message in [
        (day > patient.site.day(), _("This date is in the future.")),
        (day < patient.consent_on, "The patient had not yet consented on this day."),
        (patient.left_on and day > patient.left_on, "The patient had left the study by this day."),
    ]:
        if is_wrong:
            raise Refusal("Nothing was saved.", [Fault("day", message)])
