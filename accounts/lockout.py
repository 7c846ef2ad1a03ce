"""Wrong passwords lock one account for a while. django-axes does the counting."""

import unicodedata
from typing import Any

from axes.utils import reset
from django.http import HttpRequest

from accounts.models import User


def email_entered(request: HttpRequest, credentials: dict[str, Any] | None = None) -> str:
    """Return the address as sign-in reads it, so that another spelling gets no more tries."""
    given = credentials or request.POST
    typed = given.get("username") or given.get(User.USERNAME_FIELD) or ""
    return unicodedata.normalize("NFKC", typed).strip().lower()


def unlock(user: User) -> None:
    reset(username=user.email)
