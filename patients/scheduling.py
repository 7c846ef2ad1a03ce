"""Keeping a patient's visits in step with the protocol and their dates."""

import secrets

from patients.models import Patient, Visit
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
    """Add, move and drop visits to fit the patient's dates.

    A finished visit stays as it is, and one with a response is never dropped.
    """
    visits = {visit.timepoint: visit for visit in patient.visits.filter(scheduled=True)}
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
        else:
            _move(visit, window)
    Visit.objects.bulk_create(added)
    if unplanned := [visit.pk for visit in visits.values() if not visit.is_finished]:
        patient.visits.filter(pk__in=unplanned, responses=None).delete()


def _move(visit: Visit, window: Window | None) -> None:
    before = visit.window, visit.fits_new_dates
    visit.fits_new_dates = None
    if not visit.is_finished or visit.window is None:
        visit.window = window
    elif window and window != visit.window and visit.answered_on:
        visit.fits_new_dates = visit.answered_on in window
    if (visit.window, visit.fits_new_dates) != before:
        visit.save(update_fields=["opens", "target", "closes", "fits_new_dates"])
