"""Taking in a tablet's taps: each exactly once, in order, and none ever turned away."""

from datetime import datetime

from django.db import connection, transaction
from django.utils import timezone

from accounts import audit, prepared
from accounts.turns import in_turn
from patients import alerts, responses
from patients.models import Patient, Response, Sitting
from patients.tablet import held, sittings
from patients.tablet.taps import Delivery, Receipt, Tap
from spreadsheets.faults import Refusal

LONGEST_TAP = 3600
"""Seconds. A longer gap than this between two taps is a clock that jumped."""
TAPPED = "answers", "given_at", "language", "mode", "seconds", "answered_at", "received_at"
"""All that a tap changes in a draft."""

_lock = prepared.Lookup(
    lambda key: (
        Patient.objects.select_for_update(no_key=True, of=["self"])
        .filter(sittings__key=key)
        .only("pk")
    )
)
_sitting = prepared.Lookup(
    lambda key: Sitting.objects.select_related("tablet", "patient__study").filter(key=key)
)
_parts = prepared.Lookup(
    lambda pk: Response.objects.select_related("version", "visit").filter(sittings=pk)
)


@in_turn()
@transaction.atomic
def receive(delivery: Delivery) -> Receipt:
    if connection.features.has_select_for_update:  # SQLite's transaction has locked everything
        _lock(delivery.key)
    if not (found := _sitting(delivery.key)):  # after the lock, as another write may have held it
        raise Patient.DoesNotExist
    (sitting,) = found
    intake, now = _Intake(sitting), timezone.now()
    last: int = sitting.received.get(delivery.page, 0)
    for tap in sorted(delivery.taps, key=lambda tap: tap.number):
        if tap.number > last:
            intake.take(tap, delivery.moment(tap, now=now, earliest=sitting.started_at))
            last = sitting.received[delivery.page] = tap.number
    intake.finish()
    return Receipt(received=last, is_live=sitting.is_live)


class _Intake:
    """Applies taps in memory, and saves each response that they changed once."""

    def __init__(self, sitting: Sitting) -> None:
        self.sitting = sitting
        self.parts = {part.pk: part for part in _parts(sitting.pk)}
        for part in self.parts.values():
            part.visit.patient = sitting.patient
        self.changed: set[Response] = set()
        self.ending = ""

    def take(self, tap: Tap, at: datetime) -> None:
        sitting = self.sitting
        sitting.active_at = max(sitting.active_at, at)
        if tap.kind == "leave":
            self.ending = "the patient stopped"
        elif tap.kind == "language":
            if tap.language in sittings.languages(sitting, list(self.parts.values())):
                sitting.language = tap.language
        elif tap.kind != "active":
            if tap.response not in self.parts:
                raise Refusal(f"Tap {tap.number} is for a response of another sitting.")
            self._take_for(self.parts[tap.response], tap, at)

    def finish(self) -> None:
        for response in self.changed:
            if response.status == Response.Status.PARTIAL:
                responses.count(response, "late answers received", by=audit.PATIENT)
            else:
                prepared.save(response, *TAPPED)
                alerts.check(response)
        prepared.save(self.sitting, "received", "active_at", "language")
        if not any(part.is_unfinished for part in self.parts.values()):
            self.ending = "finished"
        if self.ending:
            sittings.end(sitting=self.sitting, why=self.ending, by=audit.PATIENT)

    def _take_for(self, response: Response, tap: Tap, at: datetime) -> None:
        if because := self._why_not(response, tap):
            held.hold(self.sitting, response, tap, at=at, because=because)
            return
        response.language, response.mode = self.sitting.language, self.sitting.mode
        response.seconds = (response.seconds or 0) + min(tap.seconds, LONGEST_TAP)
        at_last = max(at, response.answered_at or at)
        if tap.kind == "submit":
            self.changed.discard(response)
            alerts.check(response)  # while it is a draft, a changed answer takes its alert back
            responses.submit(response, at=at_last, by=audit.PATIENT)
            return
        self.changed.add(response)
        response.answered_at, response.received_at = at_last, timezone.now()
        if not self._is_overtaken(response, tap.item, at):
            response.answers |= responses.accepted(response, {tap.item: tap.value})
            response.given_at[tap.item] = [at.timestamp(), self.sitting.pk]

    def _is_overtaken(self, response: Response, item: str, at: datetime) -> bool:
        """Whether the item has a newer answer from elsewhere. One sitting's taps come in order."""
        when, where = response.given_at.get(item, (0, None))
        return bool(where != self.sitting.pk and when > at.timestamp())

    def _why_not(self, response: Response, tap: Tap) -> str | None:
        if self.sitting.patient.left_on:
            return "They arrived after the patient had left the study."
        if self.sitting.tablet and self.sitting.tablet.revoked_at:
            return f"They came from {self.sitting.tablet}, which had been revoked."
        if not response.is_unfinished:
            return f"They arrived after the response was {response.get_status_display().lower()}."
        try:
            if tap.kind == "answer":
                responses.accepted(response, {tap.item: tap.value})
        except Refusal:
            return "They are not answers that these questions take."
        return None
