"""A patient's treatment dates: planned first, and confirmed once they have happened."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import date

from django.db import transaction
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from accounts import audit
from candor_base.refusal import Fault, Refusal
from candor_base.text.prose import written
from patients import date_checks
from patients.models import Event, Patient
from patients.scheduling import reschedule
from studies import descriptions


def ends_too_soon(days: Mapping[str, date]) -> Iterator[tuple[str, str]]:
    """List each event named `…end` that is dated before its `…start`, with a message.

    Such a mistake would remove every visit during treatment, and make those after it missed.
    """
    for start, day in days.items():
        end = start.removesuffix("start") + "end"
        if start.endswith("start") and days.get(end, day) < day:
            begins = f"{descriptions.event(start)} ({written(day)})"
            ends = f"{descriptions.event(end)} ({written(days[end])})"
            yield end, f"{ends} would be before {begins}"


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
    """Set a date and move the visits that depend on it. Those that are done stay.

    `seen` is the date that the user was looking at, or "" for none. If a colleague has set another
    since, nothing is saved.
    """
    patient.lock()
    known = patient.events.filter(name=event).first()
    if known and seen not in (None, known.day.isoformat()) and known.day != day:
        raise Refusal(
            f"A colleague has just set this date to {written(known.day)}. "
            "Yours was not saved. Save again to replace theirs."
        )
    if confirmed and day > patient.site.day():
        message = _("This date is in the future, so it can only be planned. Do not tick this.")
        raise Refusal(_("The date was not saved."), [Fault("confirmed", message)])
    if known and (known.day, known.confirmed) == (day, confirmed):
        return
    days = dict(patient.events.values_list("name", "day")) | {event: day}
    for end, clash in ends_too_soon(days):
        if event in (end, end.removesuffix("end") + "start"):
            cure = "Check this date, or move the other first."
            raise Refusal("The date was not saved.", [Fault("day", f"{capfirst(clash)}. {cure}")])
    happened = [event] if confirmed else []
    dates = replace(date_checks.stored_dates(patient), events={event: day}, confirmed=happened)
    faults = dates.faults([date_checks.EVENT + event])
    date_checks.refuse("The date was not saved.", faults, place="day")
    Event.objects.update_or_create(
        patient=patient, name=event, defaults={"day": day, "confirmed": confirmed}
    )
    reschedule(patient)
    details = {"event": event, "before": known and known.day, "after": day, "confirmed": confirmed}
    audit.record(by, "date set", patient, reason=reason, **details)
    patient.study.mark_changed()
