"""Giving and taking roles."""

from django.db import transaction

from accounts import audit, invitations
from accounts.models import User
from spreadsheets.faults import Fault, Refusal
from studies.models import Membership, Site, Study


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
    membership, is_new = Membership.objects.get_or_create(
        study=study, user=user, role=role, site=site
    )
    if is_new:
        audit.record(by, "role given", membership, member=user.email, role=role)
    if may_export:
        allow_export(membership=membership, may_export=True, by=by)


@transaction.atomic
def allow_export(*, membership: Membership, may_export: bool, by: audit.Actor) -> None:
    """Give or take the permission to export, at the sites of this role."""
    other = Membership.objects.filter(pk=membership.pk).exclude(may_export=may_export)
    if other.update(may_export=may_export):
        action = "export permission given" if may_export else "export permission taken"
        audit.record(by, action, membership, member=membership.user.email)
    membership.may_export = may_export


@transaction.atomic
def add_member(
    *, study: Study, email: str, role: str, site: Site | None, may_export: bool = False, by: User
) -> str | None:
    """Give a role. Returns the token of an invitation, if the colleague has no password yet."""
    elsewhere = Membership.objects.filter(user__email=email.lower()).exclude(study=study).first()
    if elsewhere and not elsewhere.user.has_usable_password() and not by.is_administrator:
        # Whoever holds the link can take the account, and with it the roles in that other study.
        message = "This colleague is invited to another study. Add them once they have signed in."
        raise Refusal("The member was not added.", [Fault("email", message)])
    user, token = invitations.invite(email=email, by=by)
    grant(study=study, user=user, role=role, site=site, may_export=may_export, by=by)
    return token


@transaction.atomic
def remove_member(*, membership: Membership, by: User) -> None:
    audit.record(by, "role taken", membership, member=membership.user.email, role=membership.role)
    membership.delete()
