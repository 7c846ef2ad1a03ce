"""A study's Data tab, and its exports."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, HttpResponseBase, StreamingHttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.http import content_disposition_header

from accounts.forms import refusals_shown_on
from accounts.models import User
from accounts.sessions import staff
from candor_base.refusal import Refusal
from exchange.exports import requests
from exchange.exports.formats import Wanted
from exchange.exports.forms import ExportForm
from exchange.imports.forms import UploadForm
from exchange.imports.uploads import earlier_import, imports_of
from exchange.models import Export
from studies import access
from studies.access import Ability
from studies.models import Study
from studies.pages import study_page

MOST_LISTED = 20


def data(request: HttpRequest, code: str) -> HttpResponse:
    return data_page(request, access.study_for(staff(request), code, Ability.SEE_PATIENTS))


def data_page(request: HttpRequest, study: Study, **forms: object) -> HttpResponse:
    """Render the Data tab. `forms` are posted ones that have errors to show."""
    user = staff(request)
    exports = list(requests.exports_of(user, study)[:MOST_LISTED])
    imports = list(imports_of(user, study).defer("findings")[:MOST_LISTED])
    for each in (*exports, *imports):
        each.study = study
    like = earlier_import(user, study, request.GET.get("like", ""))
    context = {
        "export_form": ExportForm(None, study=study, last=exports[0] if exports else None),
        "exports": exports,
        "upload_form": UploadForm(None, None, study=study, like=like),
        "imports": imports,
        "is_exporting": any(each.is_working for each in exports),
        "sites": access.sites_for(user, Ability.EXPORT, study),
    }
    return study_page(request, study, "exchange/data.html", **context | forms)


def export(request: HttpRequest, code: str) -> HttpResponse:
    study = access.study_for(staff(request), code, Ability.EXPORT)
    if request.method != "POST":
        return redirect("data", code)
    form = ExportForm(request.POST, study=study)
    if form.is_valid():
        with refusals_shown_on(form):
            wanted = Wanted(**form.cleaned_data)
            requests.request_export(study=study, wanted=wanted, by=staff(request))
            return redirect("data", code)
    return data_page(request, study, export_form=form)


def download(request: HttpRequest, code: str, pk: int) -> HttpResponseBase:
    user = staff(request)
    study = access.study_for(user, code, Ability.EXPORT)
    export = get_object_or_404(requests.exports_of(user, study), pk=pk)
    try:
        return as_file(export, user)
    except Refusal as refusal:
        messages.error(request, str(refusal))
        return redirect("data", code)


def as_file(export: Export, user: User) -> HttpResponseBase:
    return StreamingHttpResponse(
        requests.download(export=export, by=user),
        content_type=export.wanted.file.media_type,
        headers={
            "Content-Disposition": content_disposition_header(True, export.file_name),
            "Content-Length": export.size,
        },
    )
