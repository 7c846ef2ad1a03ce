"""Keeping a patient's visits in step with the protocol and their dates."""

import secrets
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from enum import StrEnum

from patients.models import Patient, Response, Visit
from studies.protocol import Occasion, Protocol, Timepoint
from studies.windows import Window, schedule

Planned = Mapping[str, tuple[Occasion, Window | None]]


class Effect(StrEnum):
    ADDED = "added"
    MOVED = "moved"
    DROPPED = "dropped"
    REASKED = "reasked"  # its questionnaires change
    KEPT = "kept"  # no longer planned, but begun
    FLAGGED = "flagged"  # finished, and the patient's dates have moved since


@dataclass(frozen=True)
class Change:
    """`visit` is as it will be, and not saved yet."""

    effect: Effect
    visit: Visit


def new_visit(patient: Patient, occasion: Occasion, window: Window | None) -> Visit:
    """An unsaved visit. A random order of instruments is drawn once, here, and so is on record."""
    visit = Visit(patient=patient, timepoint=occasion.code, instruments=_drawn(occasion.timepoint))
    visit.window = window
    return visit


def reschedule(patient: Patient) -> None:
    """Add, move and drop visits to fit the patient's dates."""
    carry_out(changes(patient))


def changes(patient: Patient, amended: Protocol | None = None) -> Iterator[Change]:
    """What it takes to fit the visits to the protocol, or to the one proposed. Nothing is saved.

    A finished visit stays as it is, and one with a response is never dropped.
    """
    visits = {visit.timepoint: visit for visit in patient.visits.filter(scheduled=True)}
    *former, (_, planned) = editions = _editions(patient, visits, amended)
    for code, (occasion, window) in planned.items():
        if (visit := visits.get(code)) is None:
            yield Change(Effect.ADDED, new_visit(patient, occasion, window))
        elif not visit.is_finished and (visit.window, visit.fits_new_dates) != (window, None):
            visit.window, visit.fits_new_dates = window, None
            yield Change(Effect.MOVED, visit)
    unfinished = [visit for visit in visits.values() if not visit.is_finished]
    if amended or any(visit.timepoint not in planned for visit in unfinished):
        yield from _of_unfinished(patient, unfinished, planned, former[-1][1] if amended else None)
    if not amended:
        for visit in visits.values():
            if visit.is_finished:
                yield from _of_finished(visit, editions)


def carry_out(planned: Iterable[Change]) -> None:
    added, dropped = [], []
    for change in planned:
        if change.effect == Effect.ADDED:
            added.append(change.visit)
        elif change.effect == Effect.DROPPED:
            dropped.append(change.visit.pk)
        elif change.effect == Effect.REASKED:
            change.visit.save(update_fields=["instruments"])
        elif change.effect != Effect.KEPT:
            change.visit.save(update_fields=["opens", "target", "closes", "fits_new_dates"])
    Visit.objects.bulk_create(added)
    if dropped:
        Visit.objects.filter(pk__in=dropped).delete()


def _editions(
    patient: Patient, visits: Mapping[str, Visit], amended: Protocol | None
) -> list[tuple[date, Planned]]:
    """The patient's visits under each protocol that the study has had, with its last day."""
    study = patient.study
    protocols = [(patient.site.day(each.at), each.replaced) for each in study.history]
    protocols += [(date.max, each) for each in (study.protocol, amended) if each]
    events = {event.name: event.day for event in patient.events.all()}
    answered = {code: visit.answered_on for code, visit in visits.items() if visit.answered_on}

    def under(protocol: Protocol) -> Planned:
        found = schedule(
            protocol, arm=patient.arm, cohorts=patient.cohorts, events=events, answered=answered
        )
        return {occasion.code: (occasion, window) for occasion, window in found}

    return [(until, under(protocol)) for until, protocol in protocols]


def _of_finished(visit: Visit, editions: list[tuple[date, Planned]]) -> Iterator[Change]:
    """It is judged by the protocol of its own day, so a later amendment cannot flag it."""
    code, day = visit.timepoint, visit.answered_on
    windows = [(until, planned[code][1]) for until, planned in editions if code in planned]
    if not windows:
        return
    own = next((w for until, w in windows if day is None or day <= until), windows[-1][1])
    before = visit.window, visit.fits_new_dates
    visit.fits_new_dates = None
    if visit.window is None:
        visit.window = own
    elif own and day and all(visit.window != window for _, window in windows):
        visit.fits_new_dates = day in own
    if (visit.window, visit.fits_new_dates) != before:
        yield Change(Effect.FLAGGED, visit)


def _of_unfinished(
    patient: Patient, visits: list[Visit], planned: Planned, unamended: Planned | None
) -> Iterator[Change]:
    """Visits that are no longer planned, and those whose questionnaires an amendment changes."""
    made = Response.objects.filter(visit__patient=patient).values_list("visit", "instrument_code")
    for visit in visits:
        code, begun = visit.timepoint, {instrument for pk, instrument in made if pk == visit.pk}
        if code not in planned:
            yield Change(Effect.KEPT if begun else Effect.DROPPED, visit)
        elif unamended and code in unamended:
            old, new = unamended[code][0].timepoint, planned[code][0].timepoint
            if (old.instruments, old.random_order) != (new.instruments, new.random_order):
                yield from _reasked(visit, new, begun)


def _reasked(visit: Visit, timepoint: Timepoint, begun: Collection[str]) -> Iterator[Change]:
    """A visit that is begun keeps its order, and every questionnaire that has a response."""
    stays = [c for c in visit.instruments if begun and (c in begun or c in timepoint.instruments)]
    asked = stays + [code for code in _drawn(timepoint) if code not in stays]
    if asked != visit.instruments or not begun:
        visit.instruments = asked
        yield Change(Effect.REASKED, visit)


def _drawn(timepoint: Timepoint) -> list[str]:
    instruments = list(timepoint.instruments)
    if timepoint.random_order:
        secrets.SystemRandom().shuffle(instruments)
    return instruments
