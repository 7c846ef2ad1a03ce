"""Signing staff in and out."""

import time

from django.contrib import auth
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.http import HttpRequest

from accounts import audit
from accounts.models import User

ACTIVE_AT = "active_at"


def staff(request: HttpRequest) -> User:
    """The signed-in user. Every view has one, unless it is marked `login_not_required`."""
    if not isinstance(request.user, User):
        raise PermissionDenied
    return request.user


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
