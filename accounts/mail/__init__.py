"""Send the mail in the outbox. With no mail server set, it stays there for staff to read."""

import re
from collections.abc import Callable
from contextlib import suppress
from datetime import timedelta
from email.utils import parseaddr

from django.conf import settings
from django.core.mail import EmailMessage, get_connection
from django.db import transaction
from django.db.models import F, QuerySet
from django.utils import timezone

from accounts import audit
from accounts.mail import failures
from accounts.models import Mail
from candor_base.jobs.leases import Claim, heartbeat, unclaimed

MOST_ATTEMPTS = 12
MOST_AT_ONCE = 50

State = Mail.State


class NotSent(Exception):
    def __init__(self, cause: Mail.Cause, error: Exception) -> None:
        self.cause, self.detail = cause, failures.detail(error)


def send_waiting(is_needed: Callable[[Mail], bool] = lambda mail: True) -> None:
    """Send the mail that is due. A mail that fails `is_needed` is cancelled instead."""
    unsent = Mail.objects.filter(state__in=[State.QUEUED, State.CLAIMED])
    due = unsent.filter(unclaimed(), not_before__lte=timezone.now())
    for mail in due.order_by("not_before")[:MOST_AT_ONCE]:
        row = due.filter(pk=mail.pk)
        if not is_needed(mail):
            row.update(state=State.CANCELLED, leased_until=None)
        elif claim := Claim.take(row, state=State.CLAIMED, attempts=F("attempts") + 1):
            with heartbeat(claim.update):
                if not _send(claim):
                    return  # the server is down, and a timeout for each would delay other work


def cancel(mails: QuerySet[Mail]) -> None:
    """Keep these mails from being sent, also if someone later has failed mail tried again."""
    unsent = {"state__in": [State.QUEUED, State.FAILED]}
    if waiting := list(mails.filter(**unsent).values_list("pk", flat=True)):
        Mail.objects.filter(pk__in=waiting, **unsent).update(state=State.CANCELLED)


@transaction.atomic
def requeue(*, mail: Mail, by: audit.Actor) -> None:
    """Give a failed or waiting mail a fresh set of tries, the first of them at once."""
    unsent = Mail.objects.filter(pk=mail.pk, state__in=[State.QUEUED, State.FAILED])
    if unsent.update(
        state=State.QUEUED, attempts=0, not_before=timezone.now(), cause="", failure=""
    ):
        audit.record(by, "mail queued again", mail)


def _send(claim: Claim[Mail]) -> bool:
    """Send one mail and record the result. Return whether to go on to the next."""
    mail, attempts = claim.job, claim.job.attempts + 1
    row = Mail.objects.filter(pk=mail.pk)
    if not settings.EMAIL_HOST:
        claim.release(state=State.KEPT)
        return True
    try:
        _hand_to_server(mail)
    except NotSent as failure:
        is_final = failure.cause in failures.FINAL
        with transaction.atomic():
            claim.release(
                state=State.FAILED if is_final or attempts >= MOST_ATTEMPTS else State.QUEUED,
                not_before=timezone.now() + timedelta(minutes=min(2 ** (attempts - 1), 240)),
                cause=failure.cause,
                failure=failure.detail[:200],
            )
            erased_meanwhile = row.filter(body="").exclude(to=mail.to)
            erased_meanwhile.update(state=State.CANCELLED, cause="", failure="")
        return is_final
    with transaction.atomic():
        # The mail has gone even if the claim was lost, so this also ends any newer claim.
        row.update(state=State.SENT, leased_until=None, cause="", failure="")
        # A personal link is a credential, so no copy of it stays once it has gone.
        row.filter(body=mail.body).update(body=re.sub(r"https?://\S+", "[link]", mail.body))
    return True


def _hand_to_server(mail: Mail) -> None:
    """Connect and send as two steps, since only an error in the second can be about this mail."""
    connection = get_connection()
    try:
        try:
            connection.open()
        except (OSError, ValueError) as error:
            raise NotSent(failures.of_connecting(error), error) from error
        try:
            connection.send_messages([_message(mail)])
        except (OSError, ValueError) as error:
            raise NotSent(failures.of_sending(error, mail.to), error) from error
    finally:
        with suppress(OSError):  # the server has the mail or not, however the connection ends
            connection.close()


def _message(mail: Mail) -> EmailMessage:
    domain = parseaddr(settings.DEFAULT_FROM_EMAIL)[1].rpartition("@")[2]
    headers = {
        # The same on a second attempt, so that a mailbox can tell a repeat.
        "Message-ID": f"<candor.{mail.pk}.{mail.written_at.timestamp():.0f}@{domain}>",
        "Auto-Submitted": "auto-generated",
    }
    return EmailMessage(" ".join(mail.subject.split()), mail.body, to=[mail.to], headers=headers)
