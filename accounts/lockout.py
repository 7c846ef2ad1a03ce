"""Wrong passwords lock one account for a while. django-axes does the counting."""

import unicodedata
from typing import Any

from axes.utils import reset
from django.http import HttpRequest

from accounts.models import User


def account_named(request: HttpRequest, credentials: dict[str, Any] | None = None) -> str:
    """As sign-in reads it, so that another spelling earns no more tries."""
    given = credentials or request.POST
    typed = given.get("username") or given.get(User.USERNAME_FIELD) or ""
    return unicodedata.normalize("NFKC", typed).strip().lower()


def lift(user: User) -> None:
    reset(username=user.email)
