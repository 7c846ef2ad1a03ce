"""E-mails that tell clinicians of alerts. They hold nothing about a patient."""

from datetime import timedelta

from django.conf import settings
from django.db.models import Q, QuerySet
from django.urls import reverse
from django.utils import timezone

from accounts import mail
from accounts.models import Mail
from patients.models import Alert, Patient, Response
from studies.models import Role

DRAFT_DELAY = timedelta(seconds=30)
"""How long the mail about an unfinished form waits, in case the answer was tapped by mistake."""
BULK_DELAY = timedelta(minutes=15)
"""How long the mail about earlier answers waits, so that one mail serves a whole site's alerts."""

NEW = "A patient’s answers need your attention"
EARLIER = "Earlier answers now meet an alert rule"
OPENINGS = {
    NEW: "A patient in one of your studies has given answers that meet an alert rule.",
    EARLIER: (
        "Candor has checked the answers on record again, after an amendment, a rescoring, an "
        "import or an upgrade. Some earlier answers now meet an alert rule."
    ),
}


def announce(alert: Alert, *, is_news: bool) -> None:
    """Queue a mail to each clinician, unless a suitable one is already waiting for them."""
    patient = alert.response.visit.patient
    queued = Mail.objects.filter(state=Mail.State.QUEUED)
    if is_news:
        subject, waiting = NEW, queued.filter(alerts__response__visit__patient=patient)
        delay = DRAFT_DELAY if alert.response.status == Response.Status.DRAFT else timedelta()
    else:
        subject, delay = EARLIER, BULK_DELAY
        waiting = queued.filter(study_id=patient.study_id, site_id=patient.site_id)
    alert.mails.add(*_mails(patient, subject, delay, waiting.filter(subject=subject)))


def cancel(alert: Alert) -> None:
    """Cancel the alert's unsent mails, except those that also cover an open alert."""
    mail.cancel(alert.mails.exclude(alerts__in=Alert.objects.open()))


def _mails(patient: Patient, subject: str, delay: timedelta, waiting: QuerySet[Mail]) -> list[Mail]:
    to = {each.to: each for each in waiting.distinct()}
    link = f"Sign in to see the alert and to acknowledge it:\n{settings.URL}{reverse('alerts')}\n"
    return [
        to.get(address)
        or Mail.objects.create(
            to=address,
            subject=subject,
            body=f"{OPENINGS[subject]}\n\n{link}",
            not_before=timezone.now() + delay,
            study_id=patient.study_id,
            site_id=patient.site_id,
        )
        for address in _addresses(patient)
    ]


def _addresses(patient: Patient) -> set[str]:
    """Return the addresses of the site's clinicians, or else of the study's administrators."""
    here = patient.study.memberships.filter(Q(site=None) | Q(site=patient.site_id))
    emails = here.filter(user__is_active=True).values_list("user__email", flat=True)
    return set(emails.filter(role=Role.CLINICIAN) or emails.filter(role=Role.ADMINISTRATOR))
