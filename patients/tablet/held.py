"""Deciding on held answers: accept them, move them to the next patient, or reject them.

Each decision can take `seen`, the `fingerprint` of the answers that staff were shown. It is
refused if more have arrived since.
"""

import json
from contextlib import suppress

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts import audit
from candor_base.confirmations import is_stale
from candor_base.refusal import Refusal
from patients import alerts, date_checks, responses
from patients.models import HeldAnswers, Response
from patients.tablet import holding, sittings
from patients.tablet.answer_order import Origin

Outcome = HeldAnswers.Outcome


@transaction.atomic
def accept(*, held: HeldAnswers, reason: str, by: audit.Actor, seen: str | None = None) -> None:
    """Save the answers for the patient on whose form they were tapped."""
    response = _decide(held, Outcome.ACCEPTED, reason=reason, by=by, seen=seen)
    if response.is_unfinished:
        _merge(held, response, by=by)
        finished = response.held.filter(submitted=True, outcome=Outcome.ACCEPTED)
        _save(response, submit=any(_is_as_reviewed(response, each) for each in finished), by=by)
    else:
        with suppress(responses.Unchanged):
            responses.correct(response=response, changes=held.answers, reason=reason, by=by)


@transaction.atomic
def give_to_next(
    *, held: HeldAnswers, reason: str, by: audit.Actor, seen: str | None = None
) -> Response:
    """Move the answers to the patient who was sent to the tablet next. Returns their response.

    It is submitted only if that patient answered or skipped every question themselves.
    """
    both = filter(None, (held.sitting, held.next_sitting))
    for sitting in sorted(both, key=lambda each: each.patient_id):  # one order, so no deadlock
        sitting.patient.lock()
    _decide(held, Outcome.GIVEN, reason=reason, by=by, seen=seen)
    response = response_of_next(held)
    _merge(held, response, by=by)
    audit.record(by, "held answers received", response, answers=held.answers, reason=reason)
    is_through = all(item.code in response.answers for item in response.shown)
    is_whole = is_through and not holding.lacks_required(response, response.answers)
    _save(response, submit=held.submitted and is_whole, by=by)
    return response


@transaction.atomic
def set_aside(*, held: HeldAnswers, reason: str, by: audit.Actor, seen: str | None = None) -> None:
    """Reject the answers. They stay on record, and are excluded from all results."""
    _decide(held, Outcome.SET_ASIDE, reason=reason, by=by, seen=seen)


def as_shown(held: HeldAnswers) -> str:
    """Return what the review page shows of the answers, for `fingerprint`."""
    return json.dumps([held.answers, held.submitted], sort_keys=True)


def response_of_next(held: HeldAnswers) -> Response:
    """Return the next patient's response that can take the answers, or refuse with the reason."""
    sitting, name = held.next_sitting, held.response.instrument.name
    if sitting is None:
        raise Refusal("Nobody else had been sent to the tablet when these answers were tapped.")
    found = sitting.responses.filter(instrument_code=held.response.instrument_code).first()
    if found is None:
        message = _("{patient} was not due to answer {name}.")
        raise Refusal(message.format(patient=sitting.patient, name=name))
    if found.version_id != held.response.version_id:
        raise Refusal(f"{sitting.patient} was due to answer another version of {name}.")
    if not found.is_unfinished:
        status = found.get_status_display().lower()
        raise Refusal(f"The {name} of {sitting.patient} has been {status} since.")
    return found


def answered_again(held: HeldAnswers, response: Response) -> set[str]:
    """Return the held items to which an unfinished response has a newer answer."""
    return {
        item
        for item in held.origins
        if _origin(held, item).is_older_than(Origin.stored(item, response.given_at))
    }


def _decide(
    held: HeldAnswers, outcome: str, *, reason: str, by: audit.Actor, seen: str | None
) -> Response:
    response = held.response
    responses.lock(response)
    held.refresh_from_db(
        fields=["outcome", "answers", "origins", "submitted", "skipped", "given_at"]
    )
    if held.outcome:
        raise Refusal(f"These answers were {held.get_outcome_display().lower()} already.")
    if is_stale(seen, as_shown(held)):
        raise Refusal("More answers have arrived since you opened this page. Check them first.")
    HeldAnswers.objects.filter(pk=held.pk).update(outcome=outcome)
    audit.record(by, f"held answers {outcome}", response, answers=held.answers, reason=reason)
    return response


def _origin(held: HeldAnswers, item: str) -> Origin:
    """Return when a held answer was tapped, or now if that is not known."""
    tapped = Origin.stored(item, held.origins)
    return Origin(tapped.time) if tapped else Origin.decided(timezone.now())


def _merge(held: HeldAnswers, response: Response, *, by: audit.Actor) -> None:
    """Put the answers into an unfinished response, with the time at which they were given."""
    patient = response.visit.patient
    if why := date_checks.why_not_answered(patient, patient.site.day(held.given_at)):
        message = _("These answers were given {why}. Reject them, or correct that date.")
        raise Refusal(message.format(why=why))
    newer = answered_again(held, response)
    given = responses.accepted(response, held.answers)
    taken = {item: code for item, code in given.items() if item not in newer}
    replaced = {item: old for item, old in response.answers.items() if taken.get(item, old) != old}
    if replaced:  # a draft's answers are in no other audit entry
        audit.record(by, "answers replaced by held ones", response, before=replaced)
    response.sittings.filter(ended_at=None).update(changed_at=timezone.now())
    response.answers |= taken
    response.given_at |= {item: list(_origin(held, item)) for item in taken}
    response.language, response.mode = held.sitting.language, held.sitting.mode
    response.answered_at = max(held.given_at, response.answered_at or held.given_at)
    response.received_at = held.received_at


def _is_as_reviewed(response: Response, finished: HeldAnswers) -> bool:
    """Return whether every unanswered item is one that the patient agreed to skip."""
    if holding.lacks_required(response, response.answers):
        return False
    if finished.skipped is not None:
        return all(item.code in finished.skipped for item in response.gaps)
    of_sitting = response.held.filter(sitting=finished.sitting_id).exclude(because=holding.INVALID)
    return not of_sitting.exclude(outcome=Outcome.ACCEPTED).exists()


def _save(response: Response, *, submit: bool, by: audit.Actor) -> None:
    if submit:
        alerts.check(response)  # while it is a draft, a changed answer retracts its alert
        responses.submit(response, at=response.answered_at or timezone.now(), by=by)
        sittings.end_if_nothing_is_left(response, by=by)
    elif response.is_counted:
        responses.finalise(response, "late answers received", by=by)
    else:
        response.save()
        alerts.check(response)
