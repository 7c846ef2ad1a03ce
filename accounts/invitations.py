"""One-time links to choose a password: an invitation to a new account, or a password reset.

Whoever is shown a link can take its account. So each link records who was shown it, and is
withdrawn when the account has permissions that this person lacks. See `studies/members.py`.
"""

from datetime import timedelta

from django.contrib.auth.hashers import make_password
from django.db import transaction
from django.db.models import Exists, QuerySet
from django.utils import timezone

from accounts import api_tokens, audit, lockout, second_factor
from accounts.models import Invitation, User
from candor_base import tokens
from candor_base.refusal import Refusal

LIFETIME = timedelta(days=7)
MADE = "invitation made"


@transaction.atomic
def invite_first_administrator() -> str | None:
    """Return a new token for the first administrator, or None if there is one already."""
    if User.objects.filter(is_administrator=True).exists():
        return None
    return _issue(None, by=audit.SYSTEM)


def account_for(email: str) -> User:
    """Get or create the account with this address. A new one has no password yet."""
    unusable = make_password(None)
    return User.objects.get_or_create(email=email.lower(), defaults={"password": unusable})[0]


@transaction.atomic
def invite(*, email: str, by: audit.Actor) -> tuple[User, str | None]:
    """Get or create an account, and return it with a token if it is active and has no password."""
    user = account_for(email)
    user.lock()
    return user, _issue(user, by=by) if user.is_invited and user.is_active else None


@transaction.atomic
def reset_link(*, user: User, lifetime: timedelta, by: audit.Actor) -> str:
    """Return a token for choosing a new password. The old password works until it is used."""
    user.lock()
    if not user.is_active:
        raise Refusal(f"The account of {user.email} is closed.")
    return _issue(user, lifetime=lifetime, by=by)


def find(token: str) -> Invitation | None:
    return _working().filter(token_hash=tokens.digest(token)).select_related("user").first()


@transaction.atomic
def accept(*, invitation: Invitation, email: str, name: str, password: str) -> User:
    """Set the password, which ends every session, and revoke the account's API tokens."""
    if user := invitation.user:
        user.lock()
    deleted, _ = _working().filter(pk=invitation.pk).delete()
    if not deleted:
        raise Refusal("This link has been used already, or no longer works.")
    if user is None:
        user, _ = User.objects.update_or_create(
            email=email.lower(), defaults={"is_administrator": True}
        )
    is_reset = user.has_usable_password() and bool(user.password)
    user.name, user.used_link_shown_to = name, invitation.shown_to
    user.set_password(password)
    user.save()
    lockout.unlock(user)
    action = "password reset" if is_reset else "account opened"
    audit.record(user, action, user, administrator=user.is_administrator)
    api_tokens.revoke_all(user=user, reason="The password was reset.", by=user)
    second_factor.delete_pending_device(user)
    return user


@transaction.atomic
def withdraw(links: QuerySet[Invitation], *, reason: str, by: audit.Actor) -> None:
    """Delete these links, and audit each that still worked."""
    for link in links.select_related("user"):
        deleted, _ = Invitation.objects.filter(pk=link.pk).delete()
        if deleted and link.user and link.expires_at > timezone.now():
            about = {"account": link.user.email, "kind": _kind(link.user)}
            audit.record(by, "invitation withdrawn", link.user, reason=reason, **about)


def ownership_warning(user: User, holder: User) -> str:
    """Warn that someone with fewer permissions could have chosen this account's password."""
    return (
        f"The password of {user.email} was chosen through a link that was shown to {holder.email}. "
        "Check that the account is used by its owner. If it is not, have it closed."
    )


def _working() -> QuerySet[Invitation]:
    unexpired = Invitation.objects.filter(expires_at__gt=timezone.now())
    has_administrator = Exists(User.objects.filter(is_administrator=True))
    return unexpired.exclude(user__is_active=False).exclude(has_administrator, user=None)


def _issue(user: User | None, *, lifetime: timedelta = LIFETIME, by: audit.Actor) -> str:
    Invitation.objects.filter(user=user).delete()
    token = tokens.long_token()
    invitation = Invitation.objects.create(
        user=user,
        token_hash=tokens.digest(token),
        expires_at=timezone.now() + lifetime,
        shown_to=by if isinstance(by, User) else None,
    )
    account = {"account": user.email} if user else {}
    audit.record(by, MADE, user or invitation, **account, kind=_kind(user), link=_delivery(by))
    return token


def _kind(user: User | None) -> str:
    if user is None:
        return "first administrator"
    return "new account" if user.is_invited else "password reset"


def _delivery(by: audit.Actor) -> str:
    """Say how a link that this actor asks for reaches its owner."""
    if isinstance(by, User):
        return f"shown to {by.email}"
    return "sent by e-mail" if by == audit.STRANGER else "printed on the server"
