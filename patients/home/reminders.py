"""Writing invitations and reminders, each once, at the site's local hour."""

from collections.abc import Iterator
from datetime import date

from django.conf import settings
from django.db import transaction
from django.db.models import F
from django.urls import reverse

from accounts import audit, mail
from accounts.models import Mail
from patients.home.links import new_link
from patients.models import Reminder, Visit
from patients.tablet.phrasebook import long_date, phrasebook
from patients.tablet.sittings import forms_due

HOURS_LATE = 10
"""After an outage, a reminder this late waits for the next day rather than come at night."""


def write_due() -> None:
    reachable = Visit.objects.due().filter(
        patient__identity__email__gt="", patient__consent_on__isnull=False
    )
    visits = reachable.select_related("patient__study", "patient__site").order_by("closes")
    for visit in visits.prefetch_related("reminders"):
        if _due_reminder(visit) is not None:
            _write(visit.pk)


def cancel_needless() -> None:
    """Cancel unsent reminders whose visit has since been done, moved or cancelled."""
    waiting = Mail.objects.filter(state=Mail.State.QUEUED, reminders__isnull=False)
    if waiting.exists():
        needed = Reminder.objects.filter(
            visit__in=Visit.objects.due(),
            opens=F("visit__opens"),
            mail__to=F("visit__patient__identity__email"),
        )
        mail.cancel(waiting.exclude(reminders__in=needed))


def _due_reminder(visit: Visit) -> int | None:
    """Return the number of the reminder that is due and not yet written. 0 is the invitation."""
    rules, now = visit.patient.study.protocol.reminders, visit.patient.site.clock()
    if visit.opens is None or not 0 <= now.hour - rules.hour < HOURS_LATE:
        return None
    if visit.scheduled and visit.phase not in rules.phases:
        return None
    turn = sum(days <= (now.date() - visit.opens).days for days in set(rules.after))
    had = [each.turn for each in visit.reminders.all() if each.opens == visit.opens]
    return None if had and max(had) >= turn else turn


@transaction.atomic
def _write(pk: int) -> None:
    found = Visit.objects.filter(pk=pk).select_related("patient").first()
    if found is None:
        return
    patient, today = found.patient, found.patient.site.day()
    patient.lock()
    # Everything is asked again under the lock, where another worker's reminder shows.
    visit = next((each for each in forms_due(patient).values() if each.pk == pk), None)
    is_busy = patient.sittings.live().exists()
    had_one_today = Reminder.objects.filter(visit__patient=patient, day=today).exists()
    if visit is None or is_busy or had_one_today or (turn := _due_reminder(visit)) is None:
        return
    window = visit.window
    if window is None or patient.study.unacknowledged:
        return
    book = phrasebook(patient.language)
    is_first = not visit.reminders.filter(opens=window.opens).exists()
    _, token = new_link(visit)
    letter = Mail.objects.create(
        to=patient.identity.email,
        subject=book.phrases["mail-invitation" if is_first else "mail-reminder"],
        body="\n\n".join(_paragraphs(visit, token, window.closes)) + "\n",
        study_id=patient.study_id,
        site_id=patient.site_id,
    )
    Reminder.objects.create(visit=visit, opens=window.opens, turn=turn, day=today, mail=letter)
    audit.record(audit.SYSTEM, "reminder written", visit, timepoint=visit.timepoint, turn=turn)


def _paragraphs(visit: Visit, token: str, closes: date) -> Iterator[str]:
    """Write the mail's text. It names no patient or study, as a mailbox may be shared."""
    site, book = visit.patient.site, phrasebook(visit.patient.language)
    yield book.phrases["mail-ask"].format(site=site.name)
    yield settings.URL + reverse("home-link", args=[token])
    yield book.phrases["mail-until"].format(day=long_date(closes, book.phrases_language))
    yield "\n".join(filter(None, [book.phrases["call-us"], site.contact]))
    yield book.phrases["mail-stop"]
