"""Recording an unscheduled visit, a missed visit, and a withdrawal or death."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date, timedelta

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts import audit
from candor_base.refusal import Fault, Refusal
from patients import date_checks
from patients.models import Patient, Visit
from patients.scheduling import reschedule, update_completion
from studies.windows import Window

LEAVING = ("left_because", "left_on", "death_day", "survival")


@transaction.atomic
def add_visit(
    *,
    patient: Patient,
    day: date,
    days: int,
    instruments: Sequence[str],
    reason: str,
    by: audit.Actor,
) -> Visit:
    patient.lock()
    if patient.has_left and day >= (patient.left_on or day):
        fault = Fault("day", _("The patient had left the study by then."))
        raise Refusal(_("No visit was added."), [fault])
    if patient.consent_on and day + timedelta(days) <= patient.consent_on:
        fault = Fault("day", "The visit would close before the patient consented.")
        raise Refusal("No visit was added.", [fault])
    # The space keeps it apart from every timepoint's code.
    name = f"unscheduled {patient.visits.filter(scheduled=False).count() + 1}"
    visit = Visit(patient=patient, timepoint=name, instruments=list(instruments), scheduled=False)
    visit.window = Window(day, day, day + timedelta(days - 1))
    visit.save()
    audit.record(by, "visit added", visit, day=day, instruments=visit.instruments, reason=reason)
    return visit


@transaction.atomic
def record_missed(*, visit: Visit, because: str, note: str, by: audit.Actor) -> None:
    """Record why a visit was or will be missed. An empty `because` removes the reason.

    The reason is for the visit's present window. If that moves to other days, it is asked again.
    """
    visit.patient.lock()
    stored = Visit.objects.get(pk=visit.pk)
    if stored.done:
        raise Refusal("This visit is done, so it was not missed.")
    if because and not stored.is_needed():
        raise Refusal("This visit is no longer needed, so it was not missed.")
    before = stored.missed_because
    stored.give_reason(because, at=timezone.now())
    stored.save(update_fields=["missed_because", "given_reason"])
    update_completion(stored)
    reschedule(visit.patient)
    action = "visit missed" if because else "visit expected again"
    change = {"timepoint": visit.timepoint, "before": before, "after": because}
    audit.record(by, action, visit, **change, reason=note)
    visit.patient.study.mark_changed()


@transaction.atomic
def record_leaving(
    *,
    patient: Patient,
    because: str,
    day: date | None,
    note: str,
    by: audit.Actor,
    death_day: float | None = None,
) -> None:
    """Record a withdrawal or death. Nothing more is asked or sent, and the answers stay.

    A death may have its `death_day`, counted as imported days are, beside its date or instead.
    """
    patient.lock()
    has_died = because == Patient.Leaving.DIED
    death_day = death_day if has_died else None
    if day is None and death_day is None:
        raise Refusal("Nothing was saved.", [Fault("day", _("Give the date."))])
    if day and day > patient.site.day():
        raise Refusal("Nothing was saved.", [Fault("day", _("This date is in the future."))])
    dates = replace(date_checks.stored_dates(patient), left_on=day, has_died=has_died)
    date_checks.refuse("Nothing was saved.", dates.faults([date_checks.LEFT]), place="day")
    _set_leaving(patient, because, day, "patient left", reason=note, by=by, death_day=death_day)
    patient.sittings.end()


def save_imported_death(*, patient: Patient, before: Sequence[object], by: audit.Actor) -> None:
    """Save a death that an import has set. The import holds the lock, and marks the study."""
    patient.save(update_fields=LEAVING)
    if patient.consent_on:  # the others have no sittings, and no visit that waits for another
        patient.sittings.end()
        reschedule(patient)
    audit.record(
        by, "patient left", patient, before=before, after=patient.leaving, reason="Imported"
    )


@transaction.atomic
def reinstate(*, patient: Patient, reason: str, by: audit.Actor) -> None:
    patient.lock()
    if not patient.has_left:
        raise Refusal(f"{patient} is in the study.")
    _set_leaving(patient, "", None, "patient reinstated", reason=reason, by=by)


def _set_leaving(
    patient: Patient,
    because: str,
    day: date | None,
    action: str,
    *,
    reason: str,
    by: audit.Actor,
    death_day: float | None = None,
) -> None:
    before = patient.leaving
    if because == Patient.Leaving.DIED:
        patient.survival = ""
    elif patient.has_died:
        patient.survival = Patient.Survival.UNDONE
    patient.left_because, patient.left_on, patient.death_day = because, day, death_day
    patient.save(update_fields=LEAVING)
    reschedule(patient)
    audit.record(by, action, patient, before=before, after=patient.leaving, reason=reason)
    patient.study.mark_changed()
