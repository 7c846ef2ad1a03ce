"""Personal tokens for the API. Each is shown once, and only its hash is kept."""

from datetime import timedelta

from django.db import transaction
from django.utils import timezone

from accounts import audit
from accounts.models import ApiToken, User
from accounts.tokens import digest, long_token

PREFIX = "candor_"
"""Lets a secret scanner know one."""


@transaction.atomic
def issue(*, name: str, days: int, by: User) -> str:
    secret, expires_at = PREFIX + long_token(), timezone.now() + timedelta(days)
    token = by.api_tokens.create(name=name, token_hash=digest(secret), expires_at=expires_at)
    audit.record(by, "token made", token, name=name, expires_at=expires_at)
    return secret


@transaction.atomic
def revoke(*, token: ApiToken, by: audit.Actor) -> None:
    if ApiToken.objects.filter(pk=token.pk, revoked_at=None).update(revoked_at=timezone.now()):
        audit.record(by, "token revoked", token, name=token.name)


def find(secret: str) -> ApiToken | None:
    """Its use is noted once a day, so that reading does not queue for the write lock."""
    found = ApiToken.objects.filter(token_hash=digest(secret), user__is_active=True)
    token, today = found.select_related("user").first(), timezone.now().date()
    if token is None or not token.is_live:
        return None
    if token.used_on != today:
        ApiToken.objects.filter(pk=token.pk).update(used_on=today)
    return token
