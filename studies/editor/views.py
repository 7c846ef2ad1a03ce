"""Opening a study: from scratch, from a template or from a file."""

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from accounts.forms import refusals_shown_on
from accounts.models import User
from accounts.sessions import staff
from questionnaires.definition import Instrument
from spreadsheets.faults import Refusal
from studies import library, opening, sites
from studies.catalogue import Catalogue
from studies.editor.desk import Desk
from studies.editor.draft import Draft
from studies.forms import ProtocolUploadForm, uploaded
from studies.models import Study
from studies.protocol import Protocol

SCRATCH = {"languages": ["en"], "events": ["treatment_start", "treatment_end"]}


def new_study(request: HttpRequest) -> HttpResponse:
    user = _administrator(request)
    if (start := request.POST.get("start")) is not None:
        data = library.builtin(start).to_data() if start in library.codes() else SCRATCH
        Draft({"sites": [sites.default().model_dump(exclude_none=True)]} | data).keep(request)
        return redirect("draft-study")
    form = ProtocolUploadForm(*(request.POST, request.FILES) if request.method == "POST" else ())
    if form.is_valid():
        with refusals_shown_on(form):
            own = form.cleaned_data["instrument"]
            study = opening.create_study(
                protocol=uploaded(Protocol, form.cleaned_data["protocol"]),
                instruments=[uploaded(Instrument, own)] if own else [],
                by=user,
            )
            return _opened(request, study)
    templates = [library.builtin(code) for code in library.codes()]
    context = {"form": form, "templates": templates, "draft": Draft.of(request)}
    return render(request, "studies/new.html", context)


def draft_study(request: HttpRequest) -> HttpResponse:
    user = _administrator(request)
    if (draft := Draft.of(request)) is None:
        return redirect("new-study")
    catalogue = Catalogue()

    def finish(protocol: Protocol) -> HttpResponse:
        try:
            study = opening.create_study(protocol=protocol, by=user)
        except Refusal as refusal:
            messages.error(request, str(refusal))
            return redirect("draft-study")
        draft.discard(request)
        return _opened(request, study)

    return Desk(
        request,
        draft,
        catalogue,
        rules=lambda protocol: opening.problems(protocol, catalogue, user),
        finish=finish,
        leave_to=reverse("new-study"),
    ).respond()


def _administrator(request: HttpRequest) -> User:
    if not (user := staff(request)).is_administrator:
        raise PermissionDenied
    return user


def _opened(request: HttpRequest, study: Study) -> HttpResponse:
    messages.success(request, "The study is open.")
    return redirect("study", study.code)
