"""Giving and removing roles, and who may be shown the link to a member's account."""

from django.db import transaction
from django.db.models import Q

from accounts import audit, invitations
from accounts.models import Invitation, User, lock_accounts
from candor_base.refusal import Fault, Refusal
from studies.access import Ability, memberships_with
from studies.models import Membership, Site, Study

GIVEN, TAKEN = "role given", "role taken"


def may_hold_link(holder: User, user: User) -> bool:
    """Return whether the holder already has every permission that this account would give them.

    So they administer the installation, or manage every study in which the account has a role.
    """
    if not holder.is_active:
        return False
    if holder.is_administrator:
        return True
    managed = memberships_with(holder, Ability.MANAGE).values("study")
    return not user.is_administrator and not user.memberships.exclude(study__in=managed).exists()


@transaction.atomic
def grant(
    *,
    study: Study,
    user: User,
    role: str,
    site: Site | None,
    may_export: bool = False,
    by: audit.Actor,
) -> None:
    user.lock()
    membership, is_new = Membership.objects.get_or_create(
        study=study, user=user, role=role, site=site
    )
    if is_new:
        audit.record(by, GIVEN, membership, member=user.email, role=role)
        _withdraw_unsafe_links(user, by)
    if may_export:
        allow_export(membership=membership, may_export=True, by=by)


@transaction.atomic
def allow_export(*, membership: Membership, may_export: bool, by: audit.Actor) -> None:
    other = Membership.objects.filter(pk=membership.pk).exclude(may_export=may_export)
    if other.update(may_export=may_export):
        action = "export permission given" if may_export else "export permission taken"
        audit.record(by, action, membership, member=membership.user.email)
    membership.may_export = may_export


@transaction.atomic
def add_member(
    *, study: Study, email: str, role: str, site: Site | None, may_export: bool = False, by: User
) -> str | None:
    """Give a role. Returns an invitation's token, if one is needed and `by` may be shown it."""
    user = invitations.account_for(email)
    lock_accounts(user, by)
    is_elsewhere = user.memberships.exists() and not user.memberships.filter(study=study).exists()
    if user.is_invited and is_elsewhere and not (user.is_administrator or may_hold_link(by, user)):
        # The new role would end the link that the other study gave out, with none to replace it.
        message = "This colleague is invited to another study. Add them once they have signed in."
        raise Refusal("The member was not added.", [Fault("email", message)])
    grant(study=study, user=user, role=role, site=site, may_export=may_export, by=by)
    return invitations.invite(email=email, by=by)[1] if may_hold_link(by, user) else None


@transaction.atomic
def remove_member(*, membership: Membership, by: User) -> None:
    """Remove a role, and withdraw the invitation of an account that has no other."""
    user = membership.user
    user.lock()
    if not user.memberships.filter(pk=membership.pk).exists():
        return
    has_other_use = user.is_administrator or user.memberships.exclude(pk=membership.pk).exists()
    if user.is_invited and not has_other_use:
        invitations.withdraw(user.invitations.all(), reason="The invitee was removed.", by=by)
    audit.record(by, TAKEN, membership, member=user.email, role=membership.role)
    membership.delete()
    _withdraw_unsafe_links(user, by)


def _withdraw_unsafe_links(user: User, by: audit.Actor) -> None:
    """Withdraw links to or shown to this user that `may_hold_link` no longer allows."""
    links = Invitation.objects.filter(Q(user=user) | Q(shown_to=user))
    unsafe = [
        link.pk
        for link in links.select_related("user", "shown_to")
        if link.shown_to and link.user and not may_hold_link(link.shown_to, link.user)
    ]
    reason = "The account has a role in a study that the person shown the link does not manage."
    invitations.withdraw(links.filter(pk__in=unsafe), reason=reason, by=by)
