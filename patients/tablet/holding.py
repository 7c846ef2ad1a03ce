"""Deciding which taps need a review by staff, and holding them for it."""

from datetime import datetime

from django.db.models import Q

from accounts import audit
from patients import responses
from patients.models import HeldAnswers, Response, Sitting
from patients.tablet.answer_order import Origin
from patients.tablet.numbering import Arrival
from questionnaires.definition import Answers

LEFT = "They arrived after the patient had left the study."
TAKEN_OFF = "They were tapped after this patient had been taken off {device}."
MAYBE_TAKEN_OFF = (
    "They arrived after this patient had been taken off {device}. Its browser does not say when "
    "they were tapped, so that may have been before or after."
)
INVALID = "They are not answers that these questions take."
UNSEEN = "They came from another page or device, and the patient sent the form without seeing them."
UNORDERED = "They came from an earlier page, and may be older or newer than the stored answers."
CHANGED_SINCE = "The patient finished on one page or device, but some answers were changed later."
REQUIRED_MISSING = "The patient finished, but a required question had no answer on record."


def reason_to_hold(sitting: Sitting, response: Response, arrival: Arrival) -> str | None:
    """Return why an answer or a submit must be held for review, or None."""
    tap = arrival.tap
    if sitting.patient.has_left:
        return LEFT
    if sitting.tablet and sitting.tablet.revoked_at:
        return f"They came from {sitting.tablet}, which had been revoked."
    if _was_taken_off(sitting, arrival.at):
        return taken_off_reason(sitting, from_form=tap.from_form)
    if not response.is_unfinished:
        return f"They arrived after the response was {response.get_status_display().lower()}."
    if sitting.ended_at and response.held.filter(sitting=sitting, because=LEFT).exists():
        return LEFT  # the patient is back in the study, but the earlier taps did not count
    is_invalid = tap.kind == "answer" and responses.validate(response, {tap.item: tap.value})[1]
    return INVALID if is_invalid else None


def taken_off_reason(sitting: Sitting, *, from_form: bool) -> str:
    """Return the reason for holding after a hand-over. A plain form has no time of tapping."""
    because = MAYBE_TAKEN_OFF if from_form else TAKEN_OFF
    return because.format(device=sitting.tablet or "the device")


def is_after_the_end(sitting: Sitting, at: datetime) -> bool:
    return sitting.ended_at is not None and at > sitting.ended_at


def lacks_required(response: Response, answers: Answers) -> bool:
    protocol = response.visit.patient.study.protocol
    blank = (item for item in response.instrument.shown(answers) if answers.get(item.code) is None)
    return not all(protocol.may_skip(response.instrument_code, item.code) for item in blank)


def hold_tap(sitting: Sitting, response: Response, arrival: Arrival, *, because: str) -> None:
    """Keep a tap for review, unless it only repeats what a finished response has."""
    tap = arrival.tap
    held = _open_review(sitting, response, because, _next_sitting(sitting, arrival.at))
    adds_nothing = not response.is_unfinished and held.next_sitting is None
    if tap.kind == "submit":
        if adds_nothing:
            return
        held.submitted = True
        if tap.reviewed is not None:
            items = response.instrument.item
            held.skipped = [item for item in items if tap.reviewed.get(item, "") is None]
    else:
        item = tap.item.replace("\0", "")
        value = tap.value.replace("\0", "") if isinstance(tap.value, str) else tap.value
        value = responses.validate(response, {item: value})[0].get(item, value)  # invalid: as sent
        if arrival.origin.is_older_than(Origin.stored(item, held.origins)):
            return
        is_repeat = item not in held.answers and response.answers.get(item) == value
        if adds_nothing and (is_repeat or tap.is_skip):
            return
        held.answers[item], held.origins[item] = value, list(arrival.origin)
    _save(held, arrival.at)


def hold_answers(
    sitting: Sitting, response: Response, answers: Answers, at: datetime, because: str
) -> None:
    """Hold answers that others have overridden. If staff accept them, they replace those."""
    held = _open_review(sitting, response, because, None)
    held.answers |= answers
    _save(held, at)


def _was_taken_off(sitting: Sitting, at: datetime) -> bool:
    """Return whether the patient had been taken off the device by this moment.

    They had not if staff only sent them to the same tablet again, and it had yet to hear of that.
    """
    if not is_after_the_end(sitting, at) or sitting.ended_because == Sitting.Ending.FINISHED:
        return False
    if sitting.tablet is None or sitting.ended_because:
        return True
    related = Q(patient=sitting.patient_id) | Q(tablet=sitting.tablet_id)
    since = list(Sitting.objects.filter(related, pk__gt=sitting.pk, started_at__lte=at))
    is_sent_again = all(
        (each.patient_id, each.tablet_id) == (sitting.patient_id, sitting.tablet_id)
        and not (each.fetched_at and each.fetched_at < at)
        for each in since
    )
    return not (is_sent_again and any(not is_after_the_end(each, at) for each in since))


def _next_sitting(sitting: Sitting, at: datetime) -> Sitting | None:
    """Return the tablet's latest sitting at this moment, if it is another patient's."""
    if sitting.tablet is None or not is_after_the_end(sitting, at):
        return None
    later = sitting.tablet.sittings.filter(pk__gt=sitting.pk, started_at__lte=at)
    found = later.order_by("pk").last()
    return found if found and found.patient_id != sitting.patient_id else None


def _open_review(
    sitting: Sitting, response: Response, because: str, next_sitting: Sitting | None
) -> HeldAnswers:
    """Return the undecided review for such answers, or a new unsaved one."""
    alike = {"sitting": sitting, "because": because, "next_sitting": next_sitting}
    found = response.held.filter(outcome="", **alike).first()
    return found or HeldAnswers(response=response, **alike)


def _save(held: HeldAnswers, at: datetime) -> None:
    if held.pk is None:
        held.given_at = at
        audit.record(audit.SYSTEM, "answers held for review", held.response, reason=held.because)
    held.given_at = max(held.given_at, at)
    held.save()
