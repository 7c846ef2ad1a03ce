"""Keeping a patient's visits consistent with the protocol, their dates and their responses."""

import secrets
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property
from typing import Any

from patients.models import Patient, Response, Visit
from patients.protocol_history import ProtocolHistory
from studies.parts import Occasion, Timepoint
from studies.protocol import Protocol
from studies.windows import Window

NOT_RECORDED = Visit.Missed.NOT_RECORDED
SCHEDULED = (
    *("opens", "target", "closes", "fits_new_dates"),
    *("missed_because", "given_reason", "dropped", "waits_until"),
)
"""The fields of a visit that follow from the patient's dates."""
ANSWERED = ("done", "answered_on", "missed_because", "given_reason")
"""The fields of a visit that `set_completion` sets."""


class Effect(StrEnum):
    ADDED = "added"
    MOVED = "moved"
    DROPPED = "dropped"  # deleted, or marked as dropped if anything is on record for it
    REASKED = "reasked"  # its questionnaires change
    KEPT = "kept"  # no longer planned, but begun
    FLAGGED = "flagged"  # its window stays, and something else that follows from the dates changes


@dataclass(frozen=True)
class Change:
    """A planned change to a visit. `visit` has the new values, and is not saved yet."""

    effect: Effect
    visit: Visit
    # True if the visit has responses that may finish it once the change is made.
    may_finish: bool = False

    @property
    def deletes(self) -> bool:
        return self.effect == Effect.DROPPED and not self.visit.dropped


def new_visit(patient: Patient, occasion: Occasion, window: Window | None) -> Visit:
    """Return an unsaved visit. Any random order of instruments is drawn once, here."""
    visit = Visit(
        patient=patient, timepoint=occasion.code, instruments=_instrument_order(occasion.timepoint)
    )
    visit.window = window
    return visit


def reschedule(patient: Patient) -> None:
    """Add, move and drop visits to fit the patient's dates."""
    save_changes(changes(patient))


def changes(patient: Patient, amended: Protocol | None = None) -> Iterator[Change]:
    """List the changes that fit the visits to the protocol, or to `amended`. Nothing is saved.

    A visit that is done keeps its window, and one that holds answers is never dropped.
    """
    return _Planner(patient, amended).changes()


def save_changes(planned: Iterable[Change]) -> None:
    """Save the changes, and reschedule each patient whose visit they complete."""
    planned = list(planned)
    added, deleted = list[Visit](), list[int]()
    for change in planned:
        if change.effect == Effect.ADDED and change.visit.pk is None:
            added.append(change.visit)
        elif change.deletes:
            deleted.append(change.visit.pk)
        elif change.effect == Effect.REASKED:
            change.visit.save(update_fields=["instruments"])
        else:
            change.visit.save(update_fields=SCHEDULED)
    Visit.objects.bulk_create(added)
    if deleted:
        Visit.objects.filter(pk__in=deleted).delete()
    finished = {c.visit.patient for c in planned if c.may_finish and update_completion(c.visit)}
    for patient in finished:
        reschedule(patient)  # other visits may count from the day on which that one was answered


def update_completion(visit: Visit) -> bool:
    """Update whether a visit is done from its stored responses. Return whether that changed."""
    before = _values(visit, ANSWERED)
    set_completion(visit, list(visit.responses.standing()))
    if is_changed := _values(visit, ANSWERED) != before:
        visit.save(update_fields=ANSWERED)
    return is_changed


def set_completion(visit: Visit, responses: list[Response]) -> None:
    """Set whether a visit is done: its patient forms are submitted, or else its staff forms."""
    patient, status = visit.patient, Response.Status
    version_of = patient.study.version_of
    own = {c for c in visit.instruments if version_of[c].instrument.filled_by == "patient"}
    awaited = own or set(visit.instruments)
    given = [each for each in responses if each.is_counted and each.instrument_code in awaited]
    visit.done = awaited <= {r.instrument_code for r in given if r.status == status.SUBMITTED}
    days = [patient.site.day(each.answered_at) for each in given if each.answered_at]
    visit.answered_on = min(days, default=None)
    _apply_reason(visit)
    if visit.missed_because in ("", NOT_RECORDED):
        blank = {each.instrument_code for each in responses if each.status == status.MISSED}
        visit.missed_because = NOT_RECORDED if awaited <= blank else ""


def set_waiting(visit: Visit, visits: Mapping[str, Visit], timepoint: Timepoint) -> None:
    """For a visit that counts from an unanswered one, note until when it can still get a date.

    `visits` has the patient's earlier visits, by timepoint.
    """
    patient = visit.patient
    # An imported patient has no dates to wait for, and their file says what they missed.
    if not timepoint.follows or visit.window or visit.answered_on or patient.consent_on is None:
        return
    earlier = visits.get(timepoint.follows)
    if earlier is None or earlier.dropped or earlier.is_explained:
        visit.dropped = True
    elif not earlier.done:
        visit.waits_until = earlier.closes or earlier.waits_until


class _Planner:
    """Plans one patient's changes, taking each visit after the one that it follows."""

    def __init__(self, patient: Patient, amended: Protocol | None) -> None:
        self.patient, self.is_amending = patient, amended is not None
        self.visits = {visit.timepoint: visit for visit in patient.visits.filter(scheduled=True)}
        self.history = ProtocolHistory(patient, self.visits.values(), amended)

    def changes(self) -> Iterator[Change]:
        latest = self.history.latest
        for code in dict.fromkeys([*latest.protocol.occasions, *self.visits]):
            if (visit := self.visits.get(code)) is not None:
                yield from self._of_done(visit) if visit.done else self._of_undone(visit)
            elif code in latest.planned:
                occasion, window = latest.planned[code]
                visit = self.visits[code] = new_visit(self.patient, occasion, window)
                set_waiting(visit, self.visits, occasion.timepoint)
                yield Change(Effect.ADDED, visit)

    def _of_done(self, visit: Visit) -> Iterator[Change]:
        """Check a done visit against the protocol of its own day, and not a later amendment."""
        before, day = _values(visit, SCHEDULED), visit.answered_on
        visit.dropped, visit.waits_until, visit.fits_new_dates = False, None, None
        windows = self.history.windows_on(day, visit.timepoint)
        if windows and visit.window is None:
            visit.window = windows[0]
        if windows and day and visit.window:
            fits = any(day in window for window in windows)
            visit.fits_new_dates = None if fits == (day in visit.window) else fits
        if _values(visit, SCHEDULED) != before:
            yield Change(Effect.FLAGGED, visit)

    def _of_undone(self, visit: Visit) -> Iterator[Change]:
        code, before = visit.timepoint, _values(visit, SCHEDULED)
        had_window, was_dropped, was_explained = visit.window, visit.dropped, visit.is_finished
        _adopt_reason(visit)
        period = self.history.governing(visit)
        is_planned = code in period.planned
        is_kept = not is_planned and self._holds_answers(visit)
        if not (is_planned or visit.given_reason or self._responses_of(visit)):
            del self.visits[code]
            visit.dropped = False
            yield Change(Effect.DROPPED, visit)
            return

        visit.dropped, visit.waits_until, visit.fits_new_dates = False, None, None
        if is_planned:
            occasion, visit.window = period.planned[code]
            set_waiting(visit, self.visits, occasion.timepoint)
        elif is_kept:
            visit.window = self.history.last_window(code) or visit.window
        else:
            visit.window, visit.dropped = None, True
        _apply_reason(visit)

        is_changed = _values(visit, SCHEDULED) != before
        is_asked_again = was_explained and not visit.is_finished
        if is_kept and (is_changed or self.is_amending):
            yield Change(Effect.KEPT, visit)
        elif visit.dropped and not was_dropped and not is_planned:
            yield Change(Effect.DROPPED, visit)
        elif visit.window and was_dropped:
            yield Change(Effect.ADDED, visit)
        elif is_changed:
            effect = Effect.FLAGGED if visit.window == had_window else Effect.MOVED
            yield Change(effect, visit, is_asked_again and bool(self._responses_of(visit)))
        if (is_planned or is_kept) and not visit.is_finished and code in period.protocol.occasions:
            yield from self._reasked(visit, period.protocol.occasions[code].timepoint)

    def _reasked(self, visit: Visit, timepoint: Timepoint) -> Iterator[Change]:
        """Update a visit's questionnaires. Once started, it keeps their order and its responses.

        An amendment skips finished visits, so one that is reopened later is updated here.
        """
        is_amended = self.is_amending and self.history.asks_differently(visit.timepoint)
        has_closed = visit.closes is not None and visit.closes < self.patient.site.day()
        if not is_amended and (has_closed or set(visit.instruments) == set(timepoint.instruments)):
            return
        begun = {each.instrument_code for each in self._responses_of(visit)}
        stays = [c for c in visit.instruments if begun and c in {*begun, *timepoint.instruments}]
        asked = stays + [code for code in _instrument_order(timepoint) if code not in stays]
        if asked != visit.instruments or not begun:
            visit.instruments = asked
            yield Change(Effect.REASKED, visit, may_finish=bool(begun))

    def _holds_answers(self, visit: Visit) -> bool:
        """Return whether it has answers. Voided, blank and untouched forms do not count."""
        return any(
            each.is_counted or (each.status == Response.Status.DRAFT and each.answers)
            for each in self._responses_of(visit)
        )

    def _responses_of(self, visit: Visit) -> list[Response]:
        return [each for each in self._responses if each.visit_id == visit.pk]

    @cached_property
    def _responses(self) -> list[Response]:
        undone = Response.objects.filter(visit__patient=self.patient, visit__done=False)
        return list(undone.only("visit", "instrument_code", "status", "answers"))


def _apply_reason(visit: Visit) -> None:
    """Set `missed_because` to the reason that staff gave, while that covers the window."""
    _adopt_reason(visit)
    reason = visit.reason
    if reason and not visit.done and not visit.dropped and reason.covers(visit.window):
        visit.missed_because = reason.because
    elif visit.done or visit.missed_because != NOT_RECORDED:
        visit.missed_because = ""


def _adopt_reason(visit: Visit) -> None:
    """Convert a reason stored by release 0.1.0, dating it when the visit last changed."""
    if visit.given_reason is None and visit.missed_because not in ("", NOT_RECORDED):
        visit.give_reason(visit.missed_because, at=visit.changed_at)


def _values(visit: Visit, fields: Iterable[str]) -> list[Any]:
    return [getattr(visit, field) for field in fields]


def _instrument_order(timepoint: Timepoint) -> list[str]:
    instruments = list(timepoint.instruments)
    if timepoint.random_order:
        secrets.SystemRandom().shuffle(instruments)
    return instruments
