"""A study's completion rates, and the visits behind each count."""

from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.translation import gettext as _

from accounts.sessions import staff
from patients.compliance import compliance, not_done
from patients.models import Visit
from patients.views.filters import NO_ARM, filter_patients
from studies import access
from studies.access import Ability
from studies.pages import study_page


def compliance_page(request: HttpRequest, code: str) -> HttpResponse:
    study = access.study_for(staff(request), code, Ability.SEE_PATIENTS)
    chosen = filter_patients(request, study)
    found, sites = compliance(study, chosen.patients), {s.name: s.code for s in chosen.sites}

    def link(**query: str) -> str:
        return reverse("visits", args=[code], query={"scheduled": 1} | chosen.query | query)

    titles = {name: occasion.title for name, occasion in study.protocol.occasions.items()}
    by_timepoint = [(titles.get(t, t), n, link(timepoint=t)) for t, n in found.by_timepoint.items()]
    by_site = [(name, n, link(site=sites[name])) for name, n in found.by_site.items()]
    by_arm = [
        (arm, n, link(arm=arm or NO_ARM)) for arm, n in found.by_arm.items() if study.open_arms
    ]
    tables = [(_("By timepoint"), _("Timepoint"), by_timepoint)]
    splits = [(_("By site"), _("Site"), by_site), (_("By arm"), _("Arm"), by_arm)]
    tables += [split for split in splits if len(split[2]) > 1]
    context = {"overall": found.overall, "tables": tables, "sites": chosen.sites, "link": link()}
    return study_page(request, study, "patients/compliance.html", arms=study.open_arms, **context)


def visit_list(request: HttpRequest, code: str) -> HttpResponse:
    """List the visits that a count stands for: those done, due now, or missing for one reason."""
    study, asked = access.study_for(staff(request), code, Ability.SEE_PATIENTS), request.GET
    chosen = filter_patients(request, study)
    visits = Visit.objects.filter(patient__in=chosen.patients)
    visits = visits.filter(scheduled=True) if "scheduled" in asked else visits
    visits = visits.filter(timepoint=asked["timepoint"]) if "timepoint" in asked else visits
    visits = visits.select_related("patient").order_by("patient__code", "target", "pk")
    found: list[Visit] | QuerySet[Visit]
    if reason := asked.get("missing"):
        title = _("Missing visits: {reason}").format(reason=reason)
        found = [visit for visit, _status, why in not_done(study, visits) if why == reason]
    elif "due" in asked:
        title, found = _("Visits due now"), visits.due(chosen.sites)
    else:
        title, found = _("Visits done"), visits.filter(done=True)
    page, sites = Paginator(found, 50).get_page(asked.get("page")), {s.pk: s for s in chosen.sites}
    for visit in page:
        visit.patient.study, visit.patient.site = study, sites[visit.patient.site_id]
    return study_page(request, study, "patients/visits.html", title=title, page=page)
