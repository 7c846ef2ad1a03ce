"""A study's page and its reports. They show what the workers stored, and compute nothing."""

from django.contrib import messages
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.http import content_disposition_header
from django.views.decorators.http import require_POST

from accounts import audit
from accounts.sessions import staff
from analytics import jobs
from analytics.models import Analysis, Rendering
from analytics.report.formats import FORMATS
from patients.models import Patient, Visit
from studies import access
from studies.access import Ability
from studies.pages import study_page


def study(request: HttpRequest, code: str) -> HttpResponse:
    user = staff(request)
    study = access.study_for(user, code)
    patients = Patient.objects.open_to(user).filter(study=study)
    visits = Visit.objects.filter(patient__in=patients)
    sees_results = Ability.SEE_RESULTS in access.abilities(user, study)
    analyses = jobs.analyses_of(study) if sees_results else []
    return study_page(
        request,
        study,
        "analytics/study.html",
        counts={
            "Patients": patients.count(),
            "Visits done": visits.filter(done=True).count(),
            "Due today": visits.due().count(),
        },
        analyses=[(study.version_of[each.instrument_code], each) for each in analyses],
        updating=any(each.is_stale and not each.has_failed for each in analyses),
        formats=FORMATS,
    )


def report(request: HttpRequest, code: str, instrument: str) -> HttpResponse:
    analysis = _analysis(request, code, instrument)
    page = get_object_or_404(analysis.renderings, format=Rendering.PAGE)
    return study_page(
        request,
        analysis.study,
        "analytics/report.html",
        analysis=analysis,
        body=bytes(page.content).decode(),
        formats=FORMATS,
    )


def download(request: HttpRequest, code: str, instrument: str, format: str) -> HttpResponse:
    analysis = _analysis(request, code, instrument)
    if format not in FORMATS:
        raise Http404
    rendering = get_object_or_404(analysis.renderings, format=format)
    if rendering.refusal:
        messages.error(request, rendering.refusal)
        return redirect("report", code, instrument)
    with transaction.atomic():
        details = {"instrument": instrument, "format": format}
        audit.record(staff(request), "report downloaded", analysis, **details)
    name = f"{code}-{instrument}-{analysis.computed_at:%Y-%m-%d}.{format}"
    return HttpResponse(
        bytes(rendering.content),
        content_type=FORMATS[format].media_type,
        headers={"Content-Disposition": content_disposition_header(True, name)},
    )


@require_POST
def retry(request: HttpRequest, code: str, instrument: str) -> HttpResponse:
    jobs.retry(analysis=_analysis(request, code, instrument), by=staff(request))
    return redirect("study", code)


def _analysis(request: HttpRequest, code: str, instrument: str) -> Analysis:
    study = access.study_for(staff(request), code, Ability.SEE_RESULTS)
    return get_object_or_404(study.analyses, instrument_code=instrument)
