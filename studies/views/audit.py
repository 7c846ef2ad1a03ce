"""A study's audit trail, for its monitors."""

from django.db.models import Q, QuerySet
from django.http import HttpRequest, HttpResponse, HttpResponseBase

from accounts.audit import browsing
from accounts.models import AuditEntry, User
from accounts.sessions import staff
from studies import access, account_events
from studies.access import Ability
from studies.models import Study
from studies.pages import study_page


def browse(request: HttpRequest, code: str) -> HttpResponse:
    study = access.study_for(user := staff(request), code, Ability.SEE_AUDIT)
    found = browsing.page_context(request, _entries(user, study))
    sees_arms_at = _site_ids(user, study, Ability.SEE_ARMS)
    return study_page(request, study, "studies/audit.html", sees_arms_at=sees_arms_at, **found)


def export(request: HttpRequest, code: str) -> HttpResponseBase:
    study = access.study_for(user := staff(request), code, Ability.SEE_AUDIT)
    sees_arms_at = _site_ids(user, study, Ability.SEE_ARMS)
    reads = _site_ids(user, study, Ability.SEE_AUDIT)
    return browsing.csv_response(
        request,
        _entries(user, study),
        of=study,
        name=code,
        hidden="" if reads <= sees_arms_at else "arm",
        except_at=sees_arms_at,
    )


def _entries(user: User, study: Study) -> QuerySet[AuditEntry]:
    """Return the entries of the user's sites, with the account entries of the members there."""
    sites = _site_ids(user, study, Ability.SEE_AUDIT)
    own = None if None in sites else [site for site in sites if site]
    here = Q(study_id=study.pk) if own is None else Q(study_id=study.pk, site_id__in=own)
    return AuditEntry.objects.filter(here | account_events.member_entries(study, own))


def _site_ids(user: User, study: Study, ability: Ability) -> set[int | None]:
    """Return the sites where the user has the ability. A role at all sites also adds None."""
    held = access.memberships_with(user, ability).filter(study=study)
    sites: set[int | None] = set(held.values_list("site", flat=True))
    if None in sites:
        sites.update(study.sites.values_list("pk", flat=True))
    return sites
