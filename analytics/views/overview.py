"""A study's first page: how many patients it has, and how they are doing."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.translation import gettext as _

from accounts.sessions import staff
from analytics import dashboard, jobs
from analytics.dashboard_chart import TrendChart
from analytics.models import Analysis
from analytics.planning import changing
from patients.models import Visit
from patients.views.filters import filter_patients
from studies import access
from studies.access import Ability
from studies.pages import study_page

POOLED = "*"
"""The choice of all arms together. With no choice, each has its own line."""


def study(request: HttpRequest, code: str) -> HttpResponse:
    user = staff(request)
    study = access.study_for(user, code)
    chosen, arms = filter_patients(request, study), list(study.open_arms)
    patients = chosen.patients
    sees_results = Ability.SEE_RESULTS in access.abilities(user, study)
    analyses = jobs.analyses_of(study) if sees_results else []
    boards = [each for each in analyses if each.kind == Analysis.Kind.DASHBOARD]
    lines = [chosen.arm] if chosen.arm else [] if request.GET.get("arm") == POOLED else arms
    counts = {
        _("Patients"): patients.count(),
        _("Visits done"): Visit.objects.filter(patient__in=patients, done=True).count(),
        _("Due now"): Visit.objects.filter(patients.include()).due(chosen.sites).count(),
    }
    pages = [("patients", {}), ("visits", {}), ("visits", {"due": "1"})]
    links = [reverse(route, args=[code], query=chosen.query | more) for route, more in pages]
    is_refresh = "HX-Request" in request.headers  # which keeps nothing above the counts
    return study_page(
        request,
        study,
        "analytics/study.html",
        counts=counts,
        links=dict(zip(counts, links, strict=True)),
        boards=[_board(each, chosen.site, lines) for each in boards],
        updating=any(each.is_updating for each in boards),
        flaw=changing.plan_problem(study) if sees_results and not is_refresh else "",
        sites=chosen.sites,
        arms=arms,
        pooled=POOLED,
    )


def _board(analysis: Analysis, site: str, arms: list[str]) -> dict[str, Any]:
    study = analysis.study
    instrument = study.version_of[analysis.instrument_code].instrument
    board: dict[str, Any] = {"analysis": analysis, "instrument": instrument}
    if analysis.is_readable and analysis.summary["responses"]:
        titles = [title for _, title in analysis.summary["timepoints"]]
        apart = [] if analysis.is_pooled else arms
        trends = dashboard.trends(instrument, analysis.summary, arms=apart, site=site)
        board |= {"titles": titles, "charts": [TrendChart(trend, titles) for trend in trends]}
    return board
