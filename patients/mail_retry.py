"""Retrying failed mail, except mail that is no longer needed."""

import re

from django.db import transaction
from django.db.models import Q, QuerySet
from django.urls import Resolver404, resolve

from accounts import audit, invitations, mail
from accounts.models import Mail, User
from candor_base.text.prose import counted
from patients.home import links, reminders
from patients.models import Alert
from questionnaires.panel import raters

STUCK = Q(state=Mail.State.FAILED) | Q(state=Mail.State.QUEUED, attempts__gt=0)
"""Mail that has failed, or that waits after a failed attempt."""


@transaction.atomic
def send_again(*, mails: QuerySet[Mail], by: audit.Actor) -> str:
    """Queue the failed mails that are still needed, and return a message that says so."""
    stuck = list(mails.filter(STUCK).order_by("pk"))
    mail.cancel(Mail.objects.filter(pk__in=[each.pk for each in stuck if not _is_needed(each)]))
    for each in stuck:
        mail.requeue(mail=each, by=by)
    reminders.cancel_needless()
    now = Mail.objects.filter(pk__in=[each.pk for each in stuck])
    dropped = now.filter(state=Mail.State.CANCELLED).count()
    said = []
    if queued := len(stuck) - dropped:
        said.append(f"{counted(queued, 'mail')} will be tried again now.")
    if dropped:
        said.append(f"{counted(dropped, 'mail')} will not be sent, being no longer needed.")
    return " ".join(said) or "No mail has failed, so there is nothing to try again."


def link_works(letter: Mail) -> bool:
    """Return False if the mail holds a personal link that has expired or been withdrawn."""
    for path in re.findall(r"https?://\S+(/[\w-]+/[\w-]+/)", letter.body):
        try:
            route = resolve(path)
        except Resolver404:
            continue
        match route.url_name:
            case "join":
                return invitations.find(route.kwargs["token"]) is not None
            case "home-link":
                return links.find(route.kwargs["token"]) is not None
            case "rate":
                rater = raters.find(route.kwargs["token"])
                return rater is not None and raters.may_rate(rater)
    return True


def _is_needed(letter: Mail) -> bool:
    if not letter.body or not link_works(letter):  # erasing an identity empties its mail
        return False
    if alerts := Alert.objects.filter(mails=letter):
        reader = User.objects.filter(email=letter.to, is_active=True).first()
        return reader is not None and alerts.open().for_clinician(reader).exists()
    visits = letter.reminders.values("visit")
    later = Mail.objects.filter(reminders__visit__in=visits, pk__gt=letter.pk)
    return not later.exclude(state=Mail.State.CANCELLED).exists()
