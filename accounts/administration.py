"""What an installation's administrator does to a colleague's account."""

from datetime import timedelta

from django.db import transaction

from accounts import audit, invitations, lockout
from accounts.models import User
from spreadsheets.faults import Refusal

LINK_LIFETIME = timedelta(days=1)


@transaction.atomic
def set_standing(*, user: User, by: User, **standing: bool) -> None:
    """`is_active` or `is_administrator`. Nobody changes their own, so an administrator remains."""
    both = (
        User.objects.select_for_update(no_key=True).filter(pk__in=[user.pk, by.pk]).order_by("pk")
    )
    if user == by or not any(u == by and u.is_administrator and u.is_active for u in both):
        raise Refusal("Only another administrator can do that.")
    before = {name: getattr(user, name) for name in standing}
    User.objects.filter(pk=user.pk).update(**standing)
    audit.record(by, "account changed", user, account=user.email, before=before, after=standing)


@transaction.atomic
def let_back_in(*, user: User, by: audit.Actor) -> str:
    """Lift any lock-out, and give the token of a link to choose a password."""
    if not user.is_active:
        raise Refusal(f"The account of {user.email} is closed.")
    lockout.lift(user)
    return invitations.reset_link(user=user, lifetime=LINK_LIFETIME, by=by)
