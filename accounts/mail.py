"""Sending what waits in the outbox. With no mail server set, it stays there for staff to read."""

import re
from datetime import timedelta
from email.utils import parseaddr
from smtplib import SMTPRecipientsRefused

from django.conf import settings
from django.core.mail import EmailMessage
from django.db.models import QuerySet
from django.utils import timezone

from accounts.leases import LEASE, heartbeat
from accounts.models import Mail

MOST_ATTEMPTS = 12
MOST_AT_ONCE = 50

State = Mail.State


def send_waiting() -> None:
    unsent = Mail.objects.filter(state__in=[State.QUEUED, State.CLAIMED])
    due = unsent.filter(not_before__lte=timezone.now())
    for mail in due.order_by("not_before")[:MOST_AT_ONCE]:
        unchanged = due.filter(pk=mail.pk, attempts=mail.attempts)
        mail.attempts += 1
        claim = {"attempts": mail.attempts, "not_before": timezone.now() + LEASE}
        if unchanged.update(state=State.CLAIMED, **claim) and not _send(mail):
            return  # the server is away, and waiting on it for each would hold up other work


def cancel(mails: QuerySet[Mail]) -> None:
    if waiting := list(mails.filter(state=State.QUEUED).values_list("pk", flat=True)):
        Mail.objects.filter(pk__in=waiting, state=State.QUEUED).update(state=State.CANCELLED)


def _send(mail: Mail) -> bool:
    """Whether it is worth going on to the next."""
    row = Mail.objects.filter(pk=mail.pk)
    if not settings.EMAIL_HOST:
        row.update(state=State.KEPT)
        return True
    mine = row.filter(state=State.CLAIMED, attempts=mail.attempts)
    try:
        with heartbeat(lambda: mine.update(not_before=timezone.now() + LEASE)):
            _message(mail).send()
    except (OSError, ValueError) as error:
        is_final = _is_refused_for_good(error)
        row.update(
            state=State.FAILED if is_final or mail.attempts >= MOST_ATTEMPTS else State.QUEUED,
            not_before=timezone.now() + timedelta(minutes=min(2 ** (mail.attempts - 1), 240)),
            failure=str(error)[:200],
        )
        return is_final
    # A personal link is a credential, so no copy of it stays once it has gone.
    row.update(state=State.SENT, failure="", body=re.sub(r"https?://\S+", "[link]", mail.body))
    return True


def _message(mail: Mail) -> EmailMessage:
    domain = parseaddr(settings.DEFAULT_FROM_EMAIL)[1].rpartition("@")[2]
    headers = {
        # The same on a second attempt, so that a mailbox can tell a repeat.
        "Message-ID": f"<candor.{mail.pk}.{mail.written_at.timestamp():.0f}@{domain}>",
        "Auto-Submitted": "auto-generated",
    }
    return EmailMessage(" ".join(mail.subject.split()), mail.body, to=[mail.to], headers=headers)


def _is_refused_for_good(error: Exception) -> bool:
    if isinstance(error, SMTPRecipientsRefused):
        return all(code >= 500 for code, _ in error.recipients.values())
    return isinstance(error, ValueError)
