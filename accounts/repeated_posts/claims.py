"""Which request may carry out a form. The database decides, so it holds across web processes."""

import hashlib
import json
import time
from dataclasses import dataclass
from datetime import timedelta
from typing import Self

from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils import timezone
from django.utils.crypto import salted_hmac

from accounts.models import SentForm
from accounts.repeated_posts.replies import Reply

PATIENCE = timedelta(seconds=30)
"""How long after the first request a repeat still waits for its reply."""
PAUSE_SECONDS = 0.05
REPLY_KEPT = timedelta(minutes=15)
FORM_KEPT = timedelta(days=2)
"""Longer than any session lasts. Signing in again makes every earlier page stale."""


@dataclass(frozen=True)
class Claim:
    """One form with one content. What is stored is a hash of `secret`, which seals the reply."""

    secret: bytes

    @classmethod
    def of(cls, request: HttpRequest) -> Self:
        # An open page renews its CSRF token, and is the same form all the same.
        fields = sorted(each for each in request.POST.lists() if each[0] != "csrfmiddlewaretoken")
        content = json.dumps([request.get_full_path(), fields, _file_hashes(request)])
        return cls(salted_hmac("sent form", content, algorithm="sha256").digest())

    def take(self) -> SentForm | None:
        """Return None if this request is the first. Otherwise wait for the first, and return it."""
        while True:
            if not SentForm.objects.filter(fingerprint=self._fingerprint).exists():
                if SentForm.objects.get_or_create(fingerprint=self._fingerprint)[1]:
                    return None
            elif first := self.wait():
                return first

    def wait(self) -> SentForm | None:
        """Return the first request once it has ended or is overdue, or None if it wrote nothing."""
        first = self._stored.first()
        left = PATIENCE - (timezone.now() - first.sent_at) if first else timedelta()
        deadline = time.monotonic() + left.total_seconds()
        while first and first.state == SentForm.State.BEGUN and time.monotonic() < deadline:
            time.sleep(PAUSE_SECONDS)
            first = self._stored.first()
        return first

    def release(self) -> None:
        """Forget a request that wrote nothing, so that the same form may be sent again."""
        self._stored.delete()

    def fail(self) -> None:
        self._stored.update(state=SentForm.State.FAILED)

    def finish(self, reply: Reply | None) -> None:
        self._stored.update(state=SentForm.State.DONE, reply=reply and reply.sealed(self.secret))

    def reply_to(self, first: SentForm) -> Reply | None:
        if first.reply is None or first.sent_at < timezone.now() - REPLY_KEPT:
            return None
        return Reply.unseal(bytes(first.reply), self.secret)

    @property
    def _fingerprint(self) -> str:
        return hashlib.sha256(self.secret).hexdigest()

    @property
    def _stored(self) -> QuerySet[SentForm]:
        return SentForm.objects.filter(fingerprint=self._fingerprint)


def forget_old() -> None:
    """Delete replies after `REPLY_KEPT`, and forms after `FORM_KEPT`."""
    now = timezone.now()
    SentForm.objects.filter(sent_at__lt=now - FORM_KEPT).delete()
    SentForm.objects.filter(sent_at__lt=now - REPLY_KEPT, reply__isnull=False).update(reply=None)


def _file_hashes(request: HttpRequest) -> list[tuple[str, str | None, str]]:
    found = []
    for name, files in request.FILES.lists():
        for file in files:
            content = hashlib.sha256()
            for chunk in file.chunks():
                content.update(chunk)
            file.seek(0)
            found.append((name, file.name, content.hexdigest()))
    return found
