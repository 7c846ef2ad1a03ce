"""Creating a study: from an empty protocol, a template or a file."""

from django.contrib import messages
from django.core import signing
from django.core.exceptions import BadRequest
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from accounts.forms import refusals_as_messages, refusals_shown_on
from accounts.sessions import staff
from accounts.views.staff import administrator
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
EMPTY_PROTOCOL = {"languages": ["en"], "events": ["treatment_start", "treatment_end"]}


def new_study(request: HttpRequest) -> HttpResponse:
    administrator(request)
    if "opening" in request.POST:
        return _create_acknowledged(request)
    if (start := request.POST.get("start")) is not None:
        data = library.builtin(start).to_data() if start in library.codes() else EMPTY_PROTOCOL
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
        with refusals_as_messages(request):
            return _create(request, protocol, [], is_drafted=True)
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
    asked = [known[code] for code in protocol.instruments if code in known]
    if unread := placeholders.with_placeholder_text(asked):
        form = placeholder_pages.form_for(request, unread)
        if not form.is_valid():
            held = [protocol.to_data(), [each.to_data() for each in own], is_drafted]
            sealed = signing.dumps(held, salt=OPENING, compress=True)
            return placeholder_pages.page(
                request, form, unread, opening=sealed, is_drafted=is_drafted
            )
    study = creation.create_study(
        protocol=protocol,
        instruments=own,
        acknowledged=bool(unread),
        # The editor has no fields for the plan, so it can only be corrected once the study exists.
        check_plan=not is_drafted,
        by=staff(request),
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
        data, own, is_drafted = signing.loads(request.POST["opening"], salt=OPENING)
    except signing.BadSignature:
        raise BadRequest("This page holds no protocol.") from None
    protocol, instruments = Protocol.model_validate(data), list(map(Instrument.model_validate, own))
    with refusals_as_messages(request):
        return _create(request, protocol, instruments, is_drafted=is_drafted)
    return redirect("draft-study" if is_drafted else "new-study")
