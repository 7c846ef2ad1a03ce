"""Who may do what. Staff reach data only through a role in a study and site."""

from enum import StrEnum, auto

from django.core.exceptions import PermissionDenied
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.shortcuts import get_object_or_404

from accounts.models import User
from studies.models import Membership, Role, Site, Study


class Ability(StrEnum):
    SEE_PATIENTS = auto()
    SEE_NAMES = auto()
    SEE_ARMS = auto()  # of single patients; in a blinded study, only those who enrol them do
    RUN_VISITS = auto()  # enrol, hand out questionnaires, correct, look after tablets
    IMPORT = auto()
    HANDLE_ALERTS = auto()
    SEE_RESULTS = auto()
    SEE_AUDIT = auto()
    ANALYSE = auto()  # set the plan, and freeze a report
    MANAGE = auto()
    EXPORT = auto()  # no role has it: it is given to one member at a time


GRANTS: dict[str, set[Ability]] = {
    Role.ADMINISTRATOR: set(Ability) - {Ability.EXPORT},
    Role.COORDINATOR: {Ability.SEE_PATIENTS, Ability.SEE_NAMES, Ability.RUN_VISITS, Ability.IMPORT},
    Role.CLINICIAN: {Ability.SEE_PATIENTS, Ability.SEE_NAMES, Ability.HANDLE_ALERTS},
    Role.INVESTIGATOR: {Ability.SEE_PATIENTS, Ability.SEE_RESULTS, Ability.ANALYSE, Ability.IMPORT},
    Role.MONITOR: {Ability.SEE_PATIENTS, Ability.SEE_RESULTS, Ability.SEE_AUDIT},
}
STUDY_WIDE = {Ability.SEE_RESULTS, Ability.ANALYSE, Ability.MANAGE}
"""These reach across sites, so a role at one site does not give them."""


def given_by(role: str, *, at_all_sites: bool, blinded: bool) -> set[Ability]:
    """Return the abilities that one role gives. Several roles give only the union of theirs."""
    able = GRANTS[role] if at_all_sites else GRANTS[role] - STUDY_WIDE
    if blinded and Ability.RUN_VISITS not in able:
        return able - {Ability.IMPORT}  # a file's arms are checked against the patients'
    return able | {Ability.SEE_ARMS}


def abilities(user: User, study: Study | None = None, site: Site | None = None) -> set[Ability]:
    """Return what the user may do at any site, or in that study, or at that site of it.

    Without a site it decides only which pages and buttons to offer. Test rows with `allowed`.
    """
    held = user.memberships.all()
    if study:
        held = held.filter(study=study)
    if site:
        held = held.filter(Q(site=None) | Q(site=site))
    able = {Ability.MANAGE} if user.is_administrator else set()
    blinded = bool(study and study.blinded)
    for role, site_id, may_export in held.values_list("role", "site", "may_export"):
        able |= given_by(role, at_all_sites=site_id is None, blinded=blinded)
        if may_export:
            able.add(Ability.EXPORT)
    return able


def memberships_with(user: User, ability: Ability) -> QuerySet[Membership]:
    if ability == Ability.EXPORT:
        return user.memberships.filter(may_export=True)
    always, unblinded = (
        [role for role in GRANTS if ability in given_by(role, at_all_sites=True, blinded=blinded)]
        for blinded in (True, False)
    )
    roles = Q(role__in=always)
    if unblinded != always:
        roles |= Q(role__in=unblinded, study__blinded=False)
    held = user.memberships.filter(roles)
    return held.filter(site=None) if ability in STUDY_WIDE else held


def allowed(user: User, ability: Ability, *, study: str = "study", site: str = "site") -> Exists:
    """Return a filter for rows at whose study and site the user has this ability."""
    here = Q(site=None) | Q(site=OuterRef(site))
    return Exists(memberships_with(user, ability).filter(here, study=OuterRef(study)))


def studies_of(user: User) -> QuerySet[Study]:
    if user.is_administrator:
        return Study.objects.all()
    return Study.objects.filter(pk__in=user.memberships.values("study"))


def study_for(user: User, code: str, ability: Ability | None = None) -> Study:
    """Return the study, or raise 404 for an outsider and 403 for a member without the ability."""
    study = get_object_or_404(studies_of(user), code=code)
    if ability and ability not in abilities(user, study):
        raise PermissionDenied
    return study


def sites_for(user: User, ability: Ability, study: Study | None = None) -> QuerySet[Site]:
    links = Study.sites.through.objects.filter(allowed(user, ability))
    return Site.objects.filter(
        pk__in=(links.filter(study=study) if study else links).values("site")
    )
