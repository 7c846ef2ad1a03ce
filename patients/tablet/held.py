"""Answers that staff must look at before they count."""

from datetime import datetime

from django.db import transaction
from django.utils import timezone

from accounts import audit
from patients import alerts, responses
from patients.models import HeldAnswers, Response, Sitting
from patients.tablet.taps import Tap
from spreadsheets.faults import Refusal


def hold(sitting: Sitting, response: Response, tap: Tap, *, at: datetime, because: str) -> None:
    """Keep a tap for review, unless it only repeats what is stored."""
    held = response.held.filter(sitting=sitting, because=because, outcome="").first()
    known = response.answers | (held.answers if held else {})
    if tap.kind == "answer" and known.get(tap.item) == tap.value:
        return
    if tap.kind == "submit" and not response.is_unfinished:
        return
    if held is None:
        held = HeldAnswers(response=response, sitting=sitting, because=because)
        audit.record(audit.SYSTEM, "answers held for review", response, reason=because)
    if tap.kind == "answer":
        value = tap.value.replace("\0", "") if isinstance(tap.value, str) else tap.value
        held.answers[tap.item.replace("\0", "")] = value
    held.submitted |= tap.kind == "submit"
    held.given_at = at
    held.save()


@transaction.atomic
def accept(*, held: HeldAnswers, reason: str, by: audit.Actor) -> None:
    """Let the answers count, with the time at which they were given."""
    response = _decide(held, HeldAnswers.Outcome.ACCEPTED, reason=reason, by=by)
    if not response.is_unfinished:
        responses.correct(response=response, changes=held.answers, reason=reason, by=by)
        return
    response.answers |= responses.accepted(response, held.answers)
    response.language, response.mode = held.sitting.language, held.sitting.mode
    # As with a correction, no tap made before this decision may undo it.
    response.given_at |= {item: [timezone.now().timestamp(), None] for item in held.answers}
    at = max(held.given_at, response.answered_at or held.given_at)
    response.answered_at, response.received_at = at, held.received_at
    if held.submitted:
        responses.submit(response, at=at, by=by)
    elif response.is_counted:
        responses.count(response, "late answers received", by=by)
    else:
        response.save()
        alerts.check(response)


@transaction.atomic
def set_aside(*, held: HeldAnswers, reason: str, by: audit.Actor) -> None:
    """The answers stay on record, and count for nothing."""
    _decide(held, HeldAnswers.Outcome.SET_ASIDE, reason=reason, by=by)


def _decide(held: HeldAnswers, outcome: str, *, reason: str, by: audit.Actor) -> Response:
    response = held.response
    responses.lock(response)
    held.refresh_from_db()
    if held.outcome:
        raise Refusal(f"These answers were {held.outcome} already.")
    HeldAnswers.objects.filter(pk=held.pk).update(outcome=outcome)
    audit.record(by, f"held answers {outcome}", response, answers=held.answers, reason=reason)
    return response
