"""A study's audit trail, for its monitors."""

from django.db.models import Q, QuerySet
from django.http import HttpRequest, HttpResponse, HttpResponseBase

from accounts import trail
from accounts.models import AuditEntry, User
from accounts.sessions import staff
from studies import access
from studies.access import Ability
from studies.models import Study
from studies.pages import study_page


def browse(request: HttpRequest, code: str) -> HttpResponse:
    study = access.study_for(user := staff(request), code, Ability.SEE_AUDIT)
    found = trail.browsed(request, _entries(user, study))
    return study_page(request, study, "studies/audit.html", **found)


def export(request: HttpRequest, code: str) -> HttpResponseBase:
    study = access.study_for(user := staff(request), code, Ability.SEE_AUDIT)
    hidden = "" if Ability.SEE_ARMS in access.abilities(user, study) else "arm"
    return trail.exported(request, _entries(user, study), of=study, name=code, hidden=hidden)


def _entries(user: User, study: Study) -> QuerySet[AuditEntry]:
    """Those of the user's sites; with a role at all sites, the members' sign-ins too."""
    sites = list(
        access.granting(user, Ability.SEE_AUDIT).filter(study=study).values_list("site", flat=True)
    )
    if None not in sites:
        return AuditEntry.objects.filter(study_id=study.pk, site_id__in=sites)
    members = study.memberships.values("user")
    signing = Q(study_id=None, user__in=members, action__in=["signed in", "signed out"])
    return AuditEntry.objects.filter(Q(study_id=study.pk) | signing)
