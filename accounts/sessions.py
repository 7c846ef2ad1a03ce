"""Signing staff in and out."""

import time
from collections.abc import Iterator
from contextlib import contextmanager

from django.contrib import auth
from django.contrib.sessions.models import Session
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.http import HttpRequest
from django.utils import timezone

from accounts import audit
from accounts.models import User

ACTIVE_AT = "active_at"
AWAITING_CODE = "half_way"
"""Holds a sign-in that waits for its second factor: a list that begins with the user's id."""


def staff(request: HttpRequest) -> User:
    """Return the signed-in user. Every view has one, unless it is marked `login_not_required`."""
    if not isinstance(request.user, User):
        raise PermissionDenied
    return request.user


@contextmanager
def still_signed_in(request: HttpRequest) -> Iterator[None]:
    """Begin a transaction, unless the account was closed or reset during this request.

    It is for a write that opens a new way in, which would otherwise outlive that closure or reset.
    """
    user = staff(request)
    password = user.password
    with transaction.atomic():
        user.lock()
        if not user.is_active or user.password != password:
            raise PermissionDenied
        yield


@transaction.atomic
def sign_in(request: HttpRequest, user: User) -> None:
    auth.login(request, user, "django.contrib.auth.backends.ModelBackend")
    request.session[ACTIVE_AT] = time.time()
    audit.record(user, "signed in", user)


@transaction.atomic
def sign_out(request: HttpRequest, why: str = "") -> None:
    if isinstance(user := request.user, User):
        auth.logout(request)
        audit.record(user, "signed out", user, reason=why)


def end_all(user: User) -> None:
    """Delete the user's sessions on every device, with any sign-in that is half-finished."""
    theirs = []
    for session in Session.objects.filter(expire_date__gt=timezone.now()).iterator():
        data = session.get_decoded()
        is_awaited = data.get(AWAITING_CODE, [None])[0] == user.pk
        if is_awaited or data.get(auth.SESSION_KEY) == str(user.pk):
            theirs.append(session.pk)
    Session.objects.filter(pk__in=theirs).delete()
