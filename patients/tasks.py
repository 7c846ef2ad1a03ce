"""Periodic work. Each task asks the database what needs doing, so running twice does no harm."""

from celery import shared_task

from accounts import mail
from patients import rechecks, resending, responses, scores
from patients.home import reminders
from patients.models import Response, Sitting
from patients.moving import rescoring
from studies.models import Site


@shared_task
def rescore_stale() -> None:
    while scores.rescore_batch():
        pass
    rescoring.take_a_turn()
    rechecks.take_a_turn()


@shared_task
def close_windows() -> None:
    drafts = Response.objects.filter(status=Response.Status.DRAFT, answered_at__isnull=False)
    for site in Site.objects.all():
        for draft in drafts.filter(visit__patient__site=site, visit__closes__lt=site.day()):
            responses.keep_unfinished(response=draft)
    # A tablet can deliver answers after their visit was dropped, and no window will close on those.
    for draft in drafts.filter(visit__dropped=True).exclude(sittings__in=Sitting.objects.live()):
        responses.keep_unfinished(response=draft)


@shared_task
def write_reminders() -> None:
    reminders.write_due()


@shared_task
def send_mail() -> None:
    reminders.cancel_needless()
    mail.send_waiting(resending.link_works)
