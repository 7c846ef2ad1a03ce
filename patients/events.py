"""A patient's treatment dates: planned first, and confirmed once they have happened."""

from datetime import date

from django.db import transaction

from accounts import audit
from patients.models import Event, Patient
from patients.scheduling import reschedule
from spreadsheets.faults import Fault, Refusal


@transaction.atomic
def move_event(
    *,
    patient: Patient,
    event: str,
    day: date,
    confirmed: bool = False,
    reason: str = "",
    seen: str | None = None,
    by: audit.Actor,
) -> None:
    """Set a date and move the visits that hang on it. Finished visits stay.

    `seen` is the date that the user was looking at, or "" for none. If a colleague has set another
    since, nothing is saved.
    """
    patient.lock()
    known = patient.events.filter(name=event).first()
    if known and seen not in (None, known.day.isoformat()) and known.day != day:
        raise Refusal(
            f"A colleague has just set this date to {known.day.day} {known.day:%b %Y}. "
            "Yours was not saved. Save again to replace theirs."
        )
    if confirmed and day > patient.site.day():
        fault = Fault("confirmed", "A day that has not come yet can only be planned.")
        raise Refusal("The date was not saved.", [fault])
    if known and (known.day, known.confirmed) == (day, confirmed):
        return
    Event.objects.update_or_create(
        patient=patient, name=event, defaults={"day": day, "confirmed": confirmed}
    )
    reschedule(patient)
    details = {"event": event, "before": known and known.day, "after": day, "confirmed": confirmed}
    audit.record(by, "date set", patient, reason=reason, **details)
    patient.study.mark_changed()
