"""Store a tablet's taps. Each counts exactly once, in any order, and none is discarded."""

from django.db import connection, transaction
from django.utils import timezone

from accounts import audit
from candor_base.refusal import Refusal
from candor_base.write_queue import in_turn
from patients import alerts, responses
from patients.models import Patient, Response, Sitting
from patients.tablet import devices, holding, preferences, sittings
from patients.tablet.answer_order import Origin
from patients.tablet.numbering import Arrival, PageTaps
from patients.tablet.preferences import CHOSEN
from patients.tablet.taps import Delivery, Receipt
from questionnaires.definition import Answers

LONGEST_TAP = 3600
"""Seconds. A longer gap than this between two taps is a clock that jumped."""
DRAFT_FIELDS = "answers", "given_at", "language", "mode", "seconds", "answered_at", "received_at"
SITTING_FIELDS = "received", "pages", "active_at", *CHOSEN
"""The fields that a tap can change, in a draft and in its sitting."""


def receive(delivery: Delivery) -> Receipt:
    """Store a delivery's taps, and say which of its page's taps are safe.

    A tap for a response outside the sitting is refused once, after the others are stored. Its
    number counts as received, so it blocks nothing when the tablet tries again.
    """
    receiver, page = _store(delivery)
    sitting = receiver.sitting
    if sitting.tablet:
        devices.note_heard(sitting.tablet)
    if receiver.strays:
        raise Refusal(f"Tap {receiver.strays[0]} is for a response of another sitting.")
    receipt = Receipt(received=page.received, is_live=sitting.is_live)
    if page.ahead:
        receipt["ahead"] = page.ahead
    return receipt


@in_turn()
@transaction.atomic
def _store(delivery: Delivery) -> tuple["_Receiver", PageTaps]:
    if connection.features.has_select_for_update:  # SQLite's transaction has locked everything
        locking = Patient.objects.select_for_update(no_key=True, of=["self"])
        locking.only("pk").get(sittings__key=delivery.key)
    try:  # only after the lock, since the write that held it may have changed the sitting
        sitting = Sitting.objects.select_related("tablet", "patient__study").get(key=delivery.key)
    except Sitting.DoesNotExist:
        raise Patient.DoesNotExist from None
    receiver, page, now = _Receiver(sitting), PageTaps(sitting, delivery.page), timezone.now()
    for tap in sorted(delivery.taps, key=lambda tap: tap.number):
        for arrival in page.admit(tap, delivery.moment(tap, now=now, earliest=sitting.started_at)):
            receiver.take(arrival)
    receiver.finish()
    return receiver, page


class _Receiver:
    """Applies taps in memory, and saves each response that they changed once."""

    def __init__(self, sitting: Sitting) -> None:
        self.sitting = sitting
        parts = Response.objects.select_related("version", "visit").filter(sittings=sitting)
        self.parts = {part.pk: part for part in parts}
        for part in self.parts.values():
            part.visit.patient = sitting.patient
        self.changed: set[Response] = set()
        self.strays: list[int] = []
        self.ending = ""

    def take(self, arrival: Arrival) -> None:
        sitting, tap = self.sitting, arrival.tap
        sitting.active_at = max(sitting.active_at, arrival.at)
        if tap.kind == "leave":
            self.ending = Sitting.Ending.STOPPED.value
        elif tap.kind in ("language", "size"):
            self._choose(arrival)
        elif tap.kind != "active":
            if tap.response in self.parts:
                self._answer_or_submit(self.parts[tap.response], arrival)
            else:
                self.strays.append(tap.number)

    def finish(self) -> None:
        for response in self.changed:
            if response.status == Response.Status.PARTIAL:
                responses.finalise(response, "late answers received", by=audit.PATIENT)
            else:
                response.save(update_fields=DRAFT_FIELDS)
                alerts.check(response)
        self.sitting.save(update_fields=SITTING_FIELDS)
        if self.strays:
            reason = "They were for no questionnaire of this sitting."
            audit.record(audit.SYSTEM, "taps refused", self.sitting, reason=reason)
        if not any(part.is_unfinished for part in self.parts.values()):
            self.ending = Sitting.Ending.FINISHED.value
        if self.ending:
            sittings.end(sitting=self.sitting, why=self.ending, by=audit.PATIENT)

    def _choose(self, arrival: Arrival) -> None:
        """Note a choice of language or text size, unless it was made after the sitting ended."""
        sitting, tap = self.sitting, arrival.tap
        is_theirs = not holding.is_after_the_end(sitting, arrival.at)
        if tap.kind == "size" and is_theirs:
            sitting.text_size = tap.size
        elif tap.language in preferences.languages(sitting, list(self.parts.values())):
            sitting.language, sitting.language_chosen = tap.language, is_theirs

    def _answer_or_submit(self, response: Response, arrival: Arrival) -> None:
        tap = arrival.tap
        if because := holding.reason_to_hold(self.sitting, response, arrival):
            holding.hold_tap(self.sitting, response, arrival, because=because)
            return
        response.seconds = (response.seconds or 0) + min(tap.seconds, LONGEST_TAP)
        self.changed.add(response)
        if tap.kind == "submit":
            self._submit(response, arrival)
        else:
            self._answer(response, arrival)

    def _answer(self, response: Response, arrival: Arrival) -> None:
        item, origin = arrival.tap.item, arrival.origin
        answer = responses.accepted(response, {item: arrival.tap.value})
        stored = Origin.stored(item, response.given_at)
        self._record_latest_tap(response, arrival)
        if stored is None or not origin.is_older_than(stored):
            response.answers |= answer
            response.given_at[item] = list(origin)
        elif origin.may_be_newer_than(stored) and answer[item] != response.answers.get(item):
            holding.hold_answers(self.sitting, response, answer, arrival.at, holding.UNORDERED)

    def _submit(self, response: Response, arrival: Arrival) -> None:
        """Submit what the patient saw on the review. Stored answers that they did not see are held.

        Those can come late from a tablet that was off the network, or from another tab.
        """
        # An invalid answer was held when it was tapped.
        seen, _faults = responses.validate(response, arrival.tap.reviewed or {})
        differing = {item: new for item, new in seen.items() if response.answers.get(item) != new}
        final = responses.as_submitted(response, response.answers | differing)
        if because := self._reason_not_to_submit(response, arrival, differing, final):
            holding.hold_tap(self.sitting, response, arrival, because=because)
            return
        before = responses.as_submitted(response, response.answers)
        unseen: Answers = {
            item: old for item, old in before.items() if old not in (None, final.get(item))
        }
        self._record_latest_tap(response, arrival)
        self.changed.discard(response)
        response.answers = final
        alerts.check(response)  # while it is a draft, a changed answer takes its alert back
        responses.submit(response, at=response.answered_at or arrival.at, by=audit.PATIENT)
        if self.sitting.ended_at:
            sittings.end_if_nothing_is_left(response, by=audit.SYSTEM)
        if unseen:
            holding.hold_answers(self.sitting, response, unseen, arrival.at, holding.UNSEEN)

    def _reason_not_to_submit(
        self, response: Response, arrival: Arrival, differing: Answers, final: Answers
    ) -> str | None:
        origin, is_reviewed = arrival.origin, arrival.tap.reviewed is not None
        in_doubt = differing if is_reviewed else response.given_at
        if any(origin.is_older_than(Origin.stored(item, response.given_at)) for item in in_doubt):
            return holding.CHANGED_SINCE
        # No page offers Send while a required item is blank. One of release 0.1.0 does not say
        # what it showed, but after a reload it may show answers that have not arrived.
        may_lack_answers = is_reviewed or len(self.sitting.pages) > 1
        if may_lack_answers and holding.lacks_required(response, final):
            return holding.REQUIRED_MISSING
        return None

    def _record_latest_tap(self, response: Response, arrival: Arrival) -> None:
        """Record when, in which language and on what device the newest tap was made."""
        newest = response.answered_at or arrival.at
        if arrival.at >= newest or self.sitting.ended_at is None:
            response.language, response.mode = self.sitting.language, self.sitting.mode
        response.answered_at, response.received_at = max(arrival.at, newest), timezone.now()
