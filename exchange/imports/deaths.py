"""Fitting a file's death to what a patient's record says. Nothing on record is overwritten."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date, timedelta

from django.db.models import Max
from django.utils.translation import gettext as _

from candor_base.refusal import Fault
from candor_base.text.prose import written
from exchange.imports.times import Death
from patients import date_checks
from patients.models import Patient, Response
from spreadsheets.cells import shown


def conflicts(patient: Patient, death: Death, zero: date | None, today: date) -> Iterator[Fault]:
    """List what speaks against this death. `zero` is the date of the patient's day 0, if known."""
    who, cure = shown(patient.code), _("correct the file, or the record on the patient’s page")
    if death.on and death.on > today:
        yield death.fault(_("{date} is in the future").format(date=death.on), "death_date")
    elif patient.has_died:
        if role := _differing(patient, death, zero):
            message = _("differs from the record of {patient}, which says “{record}”; {cure}")
            record = patient.leaving_in_words
            yield death.fault(message.format(patient=who, record=record, cure=cure), role)
    elif patient.left_on:
        message = _("{patient} is recorded as having withdrawn on {date}; {cure}")
        yield death.fault(message.format(patient=who, date=written(patient.left_on), cure=cure))
    elif patient.survival == Patient.Survival.UNDONE:
        message = _("staff have removed a death from the record of {patient}; {cure}")
        yield death.fault(message.format(patient=who, cure=cure))
    elif patient.pk:
        yield from _too_early(patient, death, zero)


def add(patient: Patient, death: Death) -> bool:
    """Give the patient whatever they lack of this death, unsaved. Say if they lacked any."""
    before = patient.leaving
    if not patient.has_died:
        patient.left_because, patient.survival = Patient.Leaving.DIED, Patient.Survival.IMPORTED
    patient.left_on = patient.left_on or death.on
    if patient.death_day is None:
        patient.death_day = death.day
    return patient.leaving != before


def _differing(patient: Patient, death: Death, zero: date | None) -> str | None:
    """Return the role of the column that differs from the stored death, if one does."""
    if death.on and patient.left_on and death.on != patient.left_on:
        return "death_date"
    if death.day is not None and patient.death_day is not None:
        return "death_day" if death.day != patient.death_day else None
    if zero and not (death.on and patient.left_on):
        for role, on, day in [
            ("death_day", patient.left_on, death.day),
            ("death_date", death.on, patient.death_day),
        ]:
            if on and day is not None and abs((on - zero).days - day) >= 1:
                return role
    return None


def _too_early(patient: Patient, death: Death, zero: date | None) -> Iterator[Fault]:
    """Check a death against the days on which staff here know the patient to have been alive."""
    role, on = "death_date", death.on
    if on is None and zero and death.day is not None:
        role, on = "death_day", zero + timedelta(death.day)
    if on is None:
        return
    given = Response.objects.standing().filter(visit__patient=patient)
    last = given.exclude(mode=Response.Mode.IMPORT).aggregate(at=Max("answered_at"))["at"]
    dates = replace(
        date_checks.stored_dates(patient),
        left_on=on,
        has_died=True,
        last_answers=last and patient.site.day(last),
    )
    for fault in dates.faults([date_checks.LEFT]):
        yield death.fault(fault.message, role)
