"""A study's first page: how many patients it has, and how they are doing."""

from typing import Any

from django.http import HttpRequest, HttpResponse

from accounts.sessions import staff
from analytics import dashboard, jobs
from analytics.models import Analysis
from analytics.planning import changing
from analytics.trendchart import TrendChart
from patients.models import Patient, Visit
from studies import access
from studies.access import Ability
from studies.pages import study_page

POOLED = "*"
"""The choice of all arms together. With no choice, each has its own line."""


def study(request: HttpRequest, code: str) -> HttpResponse:
    user = staff(request)
    study = access.study_for(user, code)
    sites = list(access.sites_for(user, Ability.SEE_PATIENTS, study))
    arms = list(study.open_arms)
    site = next((each.code for each in sites if each.code == request.GET.get("site")), "")
    arm = request.GET.get("arm", "")
    patients = Patient.objects.open_to(user).filter(study=study)
    patients = patients.filter(site__code=site) if site else patients
    patients = patients.filter(arm=arm) if arm in arms else patients
    visits = Visit.objects.filter(patient__in=patients)
    sees_results = Ability.SEE_RESULTS in access.abilities(user, study)
    analyses = jobs.analyses_of(study) if sees_results else []
    boards = [each for each in analyses if each.kind == Analysis.Kind.DASHBOARD]
    lines = [arm] if arm in arms else [] if arm == POOLED else arms
    return study_page(
        request,
        study,
        "analytics/study.html",
        counts={
            "Patients": patients.count(),
            "Visits done": visits.filter(done=True).count(),
            "Due today": visits.due().count(),
        },
        boards=[_board(each, site, lines) for each in boards],
        updating=any(each.is_updating for each in boards),
        flaw=changing.flaw(study) if sees_results else "",
        sites=sites,
        arms=arms,
        pooled=POOLED,
    )


def _board(analysis: Analysis, site: str, arms: list[str]) -> dict[str, Any]:
    study = analysis.study
    instrument = study.version_of[analysis.instrument_code].instrument
    board: dict[str, Any] = {"analysis": analysis, "instrument": instrument}
    if analysis.is_readable and analysis.summary["responses"]:
        shown = [
            each for each in analysis.summary["timepoints"] if each[0] not in study.protocol.retests
        ]
        titles = [title for _, title in shown]
        apart = [] if analysis.is_pooled else arms
        trends = dashboard.trends(
            instrument, analysis.summary | {"timepoints": shown}, arms=apart, site=site
        )
        board |= {
            "titles": titles,
            "charts": [TrendChart(trend, titles) for trend in trends if shown],
        }
    return board
