"""Signing staff in and out."""

from django.contrib import auth
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.http import HttpRequest

from accounts import audit
from accounts.models import User


def staff(request: HttpRequest) -> User:
    """The signed-in user. Every view has one, unless it is marked `login_not_required`."""
    if not isinstance(request.user, User):
        raise PermissionDenied
    return request.user


@transaction.atomic
def sign_in(request: HttpRequest, user: User) -> None:
    auth.login(request, user)
    audit.record(user, "signed in", user)


@transaction.atomic
def sign_out(request: HttpRequest) -> None:
    if isinstance(user := request.user, User):
        auth.logout(request)
        audit.record(user, "signed out", user)
