"""Periodic work. Each task asks the database what needs doing, so running twice does no harm."""

from celery import shared_task
from django.db.models import Q

from accounts import mail
from patients import mail_retry, rechecks, responses, scores
from patients.home import reminders
from patients.models import Response, Sitting
from patients.version_change import rescoring
from studies.models import Site


@shared_task
def rescore_stale() -> None:
    while scores.rescore_batch():
        pass
    rescoring.take_a_turn()
    rechecks.recheck_batch()


@shared_task
def close_windows() -> None:
    drafts = Response.objects.filter(status=Response.Status.DRAFT, answered_at__isnull=False)
    on_a_device = drafts.filter(sittings__in=Sitting.objects.live())
    for site in Site.objects.all():
        # No window will ever close on the answers at a visit that is no longer needed.
        unneeded = Q(visit__dropped=True) | Q(visit__waits_until__lt=site.day())
        is_over = Q(visit__closes__lt=site.day()) | (unneeded & ~Q(pk__in=on_a_device))
        for draft in drafts.filter(is_over, visit__patient__site=site):
            responses.keep_unfinished(response=draft)


@shared_task
def write_reminders() -> None:
    reminders.write_due()


@shared_task
def send_mail() -> None:
    reminders.cancel_needless()
    mail.send_waiting(mail_retry.link_works)
