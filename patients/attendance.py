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
    if patient.left_on and day >= patient.left_on:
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
    *, patient: Patient, because: str, day: date, note: str, by: audit.Actor
) -> None:
    """Record a withdrawal or death. Nothing more is asked or sent, and the answers stay."""
    patient.lock()
    if day > patient.site.day():
        raise Refusal("Nothing was saved.", [Fault("day", _("This date is in the future."))])
    has_died = because == Patient.Leaving.DIED
    dates = replace(date_checks.stored_dates(patient), left_on=day, has_died=has_died)
    date_checks.refuse("Nothing was saved.", dates.faults([date_checks.LEFT]), place="day")
    _set_leaving(patient, because, day, "patient left", reason=note, by=by)
    patient.sittings.end()


@transaction.atomic
def reinstate(*, patient: Patient, reason: str, by: audit.Actor) -> None:
    patient.lock()
    if patient.left_on is None:
        raise Refusal(f"{patient} is in the study.")
    _set_leaving(patient, "", None, "patient reinstated", reason=reason, by=by)


def _set_leaving(
    patient: Patient, because: str, day: date | None, action: str, *, reason: str, by: audit.Actor
) -> None:
    before = [patient.left_because, patient.left_on]
    patient.left_because, patient.left_on = because, day
    patient.save(update_fields=["left_because", "left_on"])
    reschedule(patient)
    audit.record(by, action, patient, before=before, after=[because, day], reason=reason)
    patient.study.mark_changed()
