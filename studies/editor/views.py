"""Creating a study: from an empty protocol, a template or a file."""

from django.contrib import messages
from django.core import signing
from django.core.exceptions import BadRequest
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from accounts.forms import refusals_shown_on
from accounts.sessions import staff
from accounts.views.staff import administrator
from candor_base.refusal import Refusal
from questionnaires.definition import Instrument
from questionnaires.models import InstrumentVersion
from studies import creation, library, placeholders, sites
from studies.catalogue import Catalogue
from studies.editor.draft import Draft
from studies.editor.handler import RequestHandler
from studies.forms import ProtocolUploadForm, uploaded
from studies.protocol import Protocol
from studies.views import placeholders as placeholder_pages

OPENING = "opening a study"
SCRATCH = {"languages": ["en"], "events": ["treatment_start", "treatment_end"]}


def new_study(request: HttpRequest) -> HttpResponse:
    administrator(request)
    if "opening" in request.POST:
        return _create_acknowledged(request)
    if (start := request.POST.get("start")) is not None:
        data = library.builtin(start).to_data() if start in library.codes() else SCRATCH
        Draft({"sites": [sites.default().model_dump(exclude_none=True)]} | data).keep(request)
        return redirect("draft-study")
    form = ProtocolUploadForm(*(request.POST, request.FILES) if request.method == "POST" else ())
    if form.is_valid():
        with refusals_shown_on(form):
            protocol = uploaded(Protocol, form.cleaned_data["protocol"])
            own = form.definition()
            return _create(request, protocol, [own] if own else [])
    templates = [library.builtin(code) for code in library.codes()]
    context = {"form": form, "templates": templates, "draft": Draft.of(request)}
    return render(request, "studies/new.html", context)


def draft_study(request: HttpRequest) -> HttpResponse:
    user = administrator(request)
    if (draft := Draft.of(request)) is None:
        return redirect("new-study")
    catalogue = Catalogue()

    def finish(protocol: Protocol) -> HttpResponse:
        try:
            return _create(request, protocol, [], is_drafted=True)
        except Refusal as refusal:
            messages.error(request, str(refusal))
            return redirect("draft-study")

    return RequestHandler(
        request,
        draft,
        catalogue,
        rules=lambda protocol: creation.problems(protocol, catalogue, user),
        finish=finish,
        leave_to=reverse("new-study"),
    ).respond()


def _create(
    request: HttpRequest, protocol: Protocol, own: list[Instrument], *, is_drafted: bool = False
) -> HttpResponse:
    """Create the study, or first ask the user to acknowledge its placeholder text."""
    known = Catalogue(map(InstrumentVersion.of, own))
    if unread := placeholders.with_placeholder_text(
        known[c] for c in protocol.instruments if c in known
    ):
        form = placeholder_pages.form_for(request, unread)
        if not form.is_valid():
            held = [protocol.to_data(), [each.to_data() for each in own], is_drafted]
            sealed = signing.dumps(held, salt=OPENING, compress=True)
            return placeholder_pages.page(
                request, form, unread, opening=sealed, is_drafted=is_drafted
            )
    study = creation.create_study(
        protocol=protocol, instruments=own, acknowledged=bool(unread), by=staff(request)
    )
    if is_drafted:
        Draft({}).discard(request)
    messages.success(
        request,
        "The study is created. Next, invite colleagues under Members, pair a tablet under Tablets, "
        "and enrol a patient.",
    )
    return redirect("study", study.code)


def _create_acknowledged(request: HttpRequest) -> HttpResponse:
    try:
        protocol, own, is_drafted = signing.loads(request.POST["opening"], salt=OPENING)
    except signing.BadSignature:
        raise BadRequest("This page holds no protocol.") from None
    try:
        instruments = [Instrument.model_validate(each) for each in own]
        return _create(
            request, Protocol.model_validate(protocol), instruments, is_drafted=is_drafted
        )
    except Refusal as refusal:
        messages.error(request, str(refusal))
        return redirect("draft-study" if is_drafted else "new-study")
