"""Keeping a patient's visits in step with the protocol and their dates."""

import secrets
from datetime import date

from django.db import transaction

from accounts import audit
from patients.models import Event, Patient, Response, Visit
from studies.protocol import Occasion
from studies.windows import Window, schedule


def new_visit(patient: Patient, occasion: Occasion, window: Window | None) -> Visit:
    """An unsaved visit. A random order of instruments is drawn once, here, and so is on record."""
    instruments = list(occasion.timepoint.instruments)
    if occasion.timepoint.random_order:
        secrets.SystemRandom().shuffle(instruments)
    visit = Visit(patient=patient, timepoint=occasion.code, instruments=instruments)
    visit.window = window
    return visit


def reschedule(patient: Patient) -> None:
    """Add, move and drop visits to fit the patient's dates. One with a response is never dropped.

    A finished visit keeps its answers and their date while its window moves, so it shows as
    outside its window if it now is.
    """
    visits = {visit.timepoint: visit for visit in patient.visits.all()}
    planned = schedule(
        patient.study.protocol,
        arm=patient.arm,
        cohorts=patient.cohorts,
        events={event.name: event.day for event in patient.events.all()},
        answered={code: v.answered_on for code, v in visits.items() if v.answered_on},
    )
    added = []
    for occasion, window in planned:
        if (visit := visits.pop(occasion.code, None)) is None:
            added.append(new_visit(patient, occasion, window))
        elif visit.window != window:
            visit.window = window
            visit.save(update_fields=["opens", "target", "closes"])
    Visit.objects.bulk_create(added)
    if visits:
        begun = Response.objects.filter(visit__patient=patient).values("visit")
        patient.visits.filter(timepoint__in=visits).exclude(pk__in=begun).delete()


@transaction.atomic
def move_event(*, patient: Patient, event: str, day: date, reason: str, by: audit.Actor) -> None:
    """Set a treatment date, and move the visits that hang on it."""
    patient.lock()
    before = patient.events.filter(name=event).values_list("day", flat=True).first()
    if before == day:
        return
    Event.objects.update_or_create(patient=patient, name=event, defaults={"day": day})
    reschedule(patient)
    audit.record(by, "date set", patient, event=event, before=before, after=day, reason=reason)
    patient.study.mark_changed()
