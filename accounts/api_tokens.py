"""Personal tokens for the API. Each is shown once, and only its hash is kept."""

from datetime import timedelta

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import ngettext

from accounts import audit
from accounts.models import ApiToken, User
from candor_base.tokens import digest, long_token

PREFIX = "candor_"
"""Lets a secret scanner recognise a token."""


@transaction.atomic
def issue(*, name: str, days: int, by: User) -> str:
    secret, expires_at = PREFIX + long_token(), timezone.now() + timedelta(days)
    token = by.api_tokens.create(name=name, token_hash=digest(secret), expires_at=expires_at)
    audit.record(by, "token made", token, name=name, expires_at=expires_at)
    return secret


@transaction.atomic
def revoke(*, token: ApiToken, by: audit.Actor, reason: str = "") -> None:
    if ApiToken.objects.filter(pk=token.pk, revoked_at=None).update(revoked_at=timezone.now()):
        audit.record(by, "token revoked", token, reason=reason, name=token.name)


def revoke_all(*, user: User, reason: str, by: audit.Actor) -> None:
    for token in live(user):
        revoke(token=token, reason=reason, by=by)


def live(user: User) -> QuerySet[ApiToken]:
    return user.api_tokens.filter(revoked_at=None, expires_at__gt=timezone.now())


def revoked_in_words(count: int) -> str:
    said = ngettext("{count} API token is revoked.", "{count} API tokens are revoked.", count)
    return said.format(count=count) if count else ""


def find(secret: str) -> ApiToken | None:
    """Return the active token with this secret. Its use is saved once a day, to spare writes."""
    found = ApiToken.objects.filter(token_hash=digest(secret), user__is_active=True)
    token, today = found.select_related("user").first(), timezone.now().date()
    if token is None or not token.is_live:
        return None
    if token.used_on != today:
        ApiToken.objects.filter(pk=token.pk).update(used_on=today)
    return token
