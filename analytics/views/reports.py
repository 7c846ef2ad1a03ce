"""Reading, downloading and freezing reports."""

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_POST

from accounts.sessions import staff
from analytics import downloading, freezing, jobs
from analytics.models import Analysis, FrozenReport, Rendering
from analytics.report.formats import FORMATS
from candor_base.refusal import Refusal
from studies import access
from studies.access import Ability
from studies.pages import study_page


class FreezeForm(forms.Form):
    name = forms.CharField(max_length=120)
    seen = forms.IntegerField()


def reports(request: HttpRequest, code: str) -> HttpResponse:
    study = access.study_for(staff(request), code, Ability.SEE_RESULTS)
    current = [each for each in jobs.analyses_of(study) if each.kind != Analysis.Kind.DASHBOARD]
    return study_page(
        request,
        study,
        "analytics/reports.html",
        current=current,
        updating=any(each.is_updating for each in current),
        frozen=study.frozen_reports.select_related("frozen_by"),
        names={code: version.instrument.name for code, version in study.version_of.items()},
        formats=FORMATS,
    )


def report(request: HttpRequest, code: str, instrument: str, kind: str) -> HttpResponse:
    analysis = _analysis(request, code, instrument, kind)
    jobs.hasten(analysis)
    return _page(request, analysis, "analytics/report.html")


def download(
    request: HttpRequest, code: str, instrument: str, kind: str, format: str
) -> HttpResponse:
    return _file(request, _analysis(request, code, instrument, kind), format)


def frozen_report(request: HttpRequest, code: str, pk: int) -> HttpResponse:
    result = _frozen(request, code, pk)
    offers_data = downloading.may_download_data(staff(request), result.study)
    return _page(request, result, "analytics/frozen.html", offers_data=offers_data)


def download_frozen(request: HttpRequest, code: str, pk: int, format: str) -> HttpResponse:
    return _file(request, _frozen(request, code, pk), format)


@require_POST
def retry(request: HttpRequest, code: str, instrument: str, kind: str) -> HttpResponse:
    jobs.retry(analysis=_analysis(request, code, instrument, kind), by=staff(request))
    return redirect("study" if kind == Analysis.Kind.DASHBOARD else "reports", code)


@require_POST
def freeze(request: HttpRequest, code: str, instrument: str, kind: str) -> HttpResponse:
    analysis = _analysis(request, code, instrument, kind, Ability.ANALYSE)
    form = FreezeForm(request.POST)
    try:
        if not form.is_valid() or kind == Analysis.Kind.DASHBOARD:
            raise Refusal("Give the frozen report a name, of up to 120 characters.")
        frozen = freezing.freeze(analysis=analysis, **form.cleaned_data, by=staff(request))
    except Refusal as refusal:
        messages.error(request, str(refusal))
        return _page(request, analysis, "analytics/report.html")
    messages.success(request, "The report is frozen. It will stay exactly as it is here.")
    return redirect("frozen-report", code, frozen.pk)


def _page(
    request: HttpRequest, result: Analysis | FrozenReport, template: str, **more: object
) -> HttpResponse:
    page = result.renderings.filter(format=Rendering.PAGE).first() if result.is_readable else None
    body = page and bytes(page.content).decode()
    return study_page(
        request, result.study, template, result=result, body=body, formats=FORMATS, **more
    )


def _file(request: HttpRequest, result: Analysis | FrozenReport, format: str) -> HttpResponse:
    try:
        return downloading.download(result=result, format=format, by=staff(request))
    except Refusal as refusal:
        messages.error(request, str(refusal))
        return redirect("reports", result.study.code)


def _analysis(
    request: HttpRequest, code: str, instrument: str, kind: str, to: Ability = Ability.SEE_RESULTS
) -> Analysis:
    study = access.study_for(staff(request), code, to)
    return get_object_or_404(study.analyses, instrument_code=instrument, kind=kind)


def _frozen(request: HttpRequest, code: str, pk: int) -> FrozenReport:
    study = access.study_for(staff(request), code, Ability.SEE_RESULTS)
    return get_object_or_404(study.frozen_reports, pk=pk)
