"""The pages of an import. They show what a worker found, and read no file."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_POST

from accounts.sessions import staff
from candor_base.confirmations import Confirmation
from candor_base.refusal import Refusal
from exchange.imports import uploads
from exchange.imports.forms import MatchForm, UploadForm
from exchange.models import Import
from exchange.views import data_page
from studies import access
from studies.access import Ability
from studies.pages import study_page

FAULTS_A_PAGE = 50


def upload(request: HttpRequest, code: str) -> HttpResponse:
    user = staff(request)
    study = access.study_for(user, code, Ability.IMPORT)
    if request.method != "POST":
        return redirect("data", code)
    like = uploads.earlier_import(user, study, request.POST.get("like", ""))
    form = UploadForm(request.POST, request.FILES, study=study, like=like)
    if not form.is_valid():
        return data_page(request, study, upload_form=form)
    file, instrument = form.cleaned_data["file"], form.cleaned_data["instrument"]
    job = uploads.upload(
        study=study, instrument=instrument, name=file.name, stream=file, like=like, by=user
    )
    return redirect("import", code, job.pk)


def review(request: HttpRequest, code: str, pk: int) -> HttpResponse:
    job = _job(request, code, pk)
    if request.method == "POST":
        return _change(request, job)
    return _page(request, job, MatchForm(None, job=job) if job.is_open else None)


@require_POST
def discard(request: HttpRequest, code: str, pk: int) -> HttpResponse:
    try:
        uploads.discard(job=_job(request, code, pk), by=staff(request))
        messages.success(request, "The file is deleted, and nothing was imported from it.")
    except Refusal as refusal:
        messages.error(request, str(refusal))
    return redirect("data", code)


def _change(request: HttpRequest, job: Import) -> HttpResponse:
    """Confirm an import, or check it again. Changed choices are always checked first."""
    try:
        if not job.is_open or request.POST.get("seen") != str(job.claim):
            raise Refusal(str(uploads.OVERTAKEN))
        form = MatchForm(request.POST, job=job)
        if not form.is_valid():
            return _page(request, job, form)
        if "confirm" in request.POST and not form.has_changed():
            if not _confirmation(request, job).is_given:
                raise Refusal("Nothing is stored yet. Check the IDs below, and tick the box.")
            uploads.confirm(job=job, seen=job.claim, by=staff(request))
        else:
            uploads.check_again(job=job, seen=job.claim, choices=form.choices(), by=staff(request))
            if "confirm" in request.POST:
                messages.warning(request, "Nothing is stored yet: your changes are checked first.")
    except Refusal as refusal:
        messages.error(request, str(refusal))
    return redirect("import", job.study.code, job.pk)


def _page(request: HttpRequest, job: Import, form: MatchForm | None) -> HttpResponse:
    faults = Paginator(job.findings.get("faults", []), FAULTS_A_PAGE)
    page = faults.get_page(request.GET.get("page"))
    context = {"job": job, "found": job.findings, "form": form, "page": page}
    context["confirmation"] = _confirmation(request, job)
    return study_page(request, job.study, "exchange/import.html", **context)


def _confirmation(request: HttpRequest, job: Import) -> Confirmation:
    return Confirmation(job.findings.get("lookalikes") or (), request.POST)


def _job(request: HttpRequest, code: str, pk: int) -> Import:
    study = access.study_for(staff(request), code, Ability.IMPORT)
    return get_object_or_404(uploads.imports_of(staff(request), study), pk=pk)
