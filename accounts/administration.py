"""What an installation's administrator does to a colleague's account."""

from datetime import timedelta

from django.db import transaction

from accounts import api_tokens, audit, invitations, lockout, second_factor, sessions
from accounts.models import Invitation, User, lock_accounts
from candor_base.refusal import Refusal

LINK_LIFETIME = timedelta(days=1)
ONLY_ANOTHER = "Only another administrator can do that."
CHANGES = {
    ("is_active", False): "closed",
    ("is_active", True): "reopened",
    ("is_administrator", True): "made an administrator",
    ("is_administrator", False): "no longer an administrator",
}


@transaction.atomic
def change_account(*, user: User, by: User, **flags: bool) -> None:
    """Set `is_active` or `is_administrator` on another's account, so an administrator remains."""
    _lock_and_check(user, by)
    after = {name: value for name, value in flags.items() if getattr(user, name) != value}
    if not after:
        return
    before = {name: getattr(user, name) for name in after}
    User.objects.filter(pk=user.pk).update(**after)
    change = ", ".join(CHANGES[each] for each in after.items())
    audit.record(
        by, "account changed", user, account=user.email, change=change, before=before, after=after
    )
    # Also on reopening, since release 0.1.0 left all this in place when it closed an account.
    if "is_active" in after:
        _end_access(user, by)
    if after.get("is_administrator"):
        seen_by_others = user.invitations.filter(shown_to__is_administrator=False)
        reason = "The account now has more power than the person who was shown the link."
        invitations.withdraw(seen_by_others, reason=reason, by=by)
    if "is_active" in after or after.get("is_administrator") is False:
        reason = "The person who was shown the link no longer manages the account."
        invitations.withdraw(Invitation.objects.filter(shown_to=user), reason=reason, by=by)


@transaction.atomic
def issue_reset_link(*, user: User, by: audit.Actor) -> str:
    """Unlock the account, and return the token of a link to choose a password."""
    if isinstance(by, User):
        _lock_and_check(user, by)
    token = invitations.reset_link(user=user, lifetime=LINK_LIFETIME, by=by)
    lockout.unlock(user)
    return token


def _end_access(user: User, by: User) -> None:
    """End every way into the account but its password and second factor."""
    reason = "The account was closed."
    sessions.end_all(user)
    api_tokens.revoke_all(user=user, reason=reason, by=by)
    invitations.withdraw(user.invitations.all(), reason=reason, by=by)
    second_factor.delete_pending_device(user)


def _lock_and_check(user: User, by: User) -> None:
    """Lock both accounts, and refuse unless `by` is another administrator at this moment."""
    lock_accounts(user, by)
    if user == by or not (by.is_administrator and by.is_active):
        raise Refusal(ONLY_ANOTHER)
