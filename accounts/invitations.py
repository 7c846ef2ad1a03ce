"""How an account comes to be. Nobody but its owner ever knows its password."""

from datetime import timedelta

from django.db import transaction
from django.utils import timezone

from accounts import audit, lockout, tokens
from accounts.models import Invitation, User
from spreadsheets.faults import Refusal

LIFETIME = timedelta(days=7)


@transaction.atomic
def invite_first_administrator() -> str | None:
    """A token while there is no administrator. It replaces any given before."""
    if User.objects.filter(is_administrator=True).exists():
        return None
    return _issue(None, by=audit.SYSTEM)


@transaction.atomic
def invite(*, email: str, by: audit.Actor) -> tuple[User, str | None]:
    """The account with this address, made if need be, and a token if it is not in use yet."""
    user, is_new = User.objects.get_or_create(email=email.lower())
    if is_new:
        user.set_unusable_password()
        user.save()
    return user, None if user.has_usable_password() else _issue(user, by=by)


@transaction.atomic
def reset_link(*, user: User, lifetime: timedelta, by: audit.Actor) -> str:
    """A token to choose a new password with. The old one works until then."""
    return _issue(user, lifetime=lifetime, by=by)


def find(token: str) -> Invitation | None:
    unexpired = Invitation.objects.filter(expires_at__gt=timezone.now())
    unexpired = unexpired.exclude(user__is_active=False)
    return unexpired.filter(token_hash=tokens.digest(token)).select_related("user").first()


@transaction.atomic
def accept(*, invitation: Invitation, email: str, name: str, password: str) -> User:
    deleted, _ = Invitation.objects.filter(pk=invitation.pk).delete()
    if not deleted:
        raise Refusal("This link has been used already.")
    user = invitation.user
    if user is None:
        user, _ = User.objects.update_or_create(
            email=email.lower(), defaults={"is_administrator": True}
        )
    is_reset = user.has_usable_password() and bool(user.password)
    user.name = name
    user.set_password(password)
    user.save()
    lockout.lift(user)
    action = "password reset" if is_reset else "account opened"
    audit.record(user, action, user, administrator=user.is_administrator)
    return user


def _issue(user: User | None, *, lifetime: timedelta = LIFETIME, by: audit.Actor) -> str:
    Invitation.objects.filter(user=user).delete()
    token = tokens.long_token()
    invitation = Invitation.objects.create(
        user=user, token_hash=tokens.digest(token), expires_at=timezone.now() + lifetime
    )
    audit.record(by, "invitation made", user or invitation)
    return token
