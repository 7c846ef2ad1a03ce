"""Staff trying a questionnaire or a draft on the patient's screens. Nothing is stored."""

from typing import Any

from csp.constants import SELF
from csp.decorators import csp_replace
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.clickjacking import xframe_options_sameorigin

from accounts.sessions import staff
from patients import responses, scores
from patients.models import Response
from patients.tablet import questions
from patients.tablet.no_script import read_answers
from patients.tablet.rendering import patients_page
from patients.views.responses import answer_rows
from questionnaires.definition import Answers
from questionnaires.editor.content.checking import as_faults, check
from questionnaires.editor.editor import InstrumentEditor
from questionnaires.editor.sample import one_question, scoring_in_words
from questionnaires.editor.views.contents import version_or_404
from questionnaires.editor.views.editing import work_on
from questionnaires.models import Draft, InstrumentVersion
from studies.authors import author, is_author


def try_version(request: HttpRequest, code: str, number: int) -> HttpResponse:
    back = reverse("instrument", args=[code], query={"version": number})
    return _try_out(request, version_or_404(code, number), back)


def try_draft(request: HttpRequest, pk: int) -> HttpResponse:
    draft = get_object_or_404(Draft, pk=pk)
    if draft.published:
        return redirect("try-instrument", draft.published.code, draft.published.number)
    back = reverse("draft", args=[pk]) if is_author(staff(request)) else reverse("instruments")
    instrument, problems = check(draft.content)
    if instrument is None:
        context = {"stored": draft, "faults": as_faults(draft.content, problems), "back": back}
        return render(request, "questionnaires/untried.html", context)
    return _try_out(request, InstrumentVersion.of(instrument), back)


@xframe_options_sameorigin
@csp_replace({"frame-ancestors": [SELF]})  # type: ignore[arg-type]
def preview(request: HttpRequest, pk: int) -> HttpResponse:
    """Render the frame beside the editor. A POST holds the editor's form, which is not saved."""
    author(request)
    work = work_on(request, get_object_or_404(Draft, pk=pk))
    if "draft" in request.POST:
        InstrumentEditor(work).take_in(request.POST)
    wanted = request.POST.get("preview", "")
    language = wanted if wanted in work.languages else next(iter(work.languages), "en")
    shown: dict[str, Any] = {"is_scale": work.key == "scales"}
    if work.key == "scales":
        shown["sentences"], shown["faults"] = scoring_in_words(work)
    else:
        instrument, shown["faults"] = one_question(work, language)
        if instrument:
            response = unsaved_response(InstrumentVersion.of(instrument))
            shown |= {"worded": [response], "part": questions.unfinished([response], None)[0]}
    return patients_page(request, "preview", [], language if "part" in shown else "en", **shown)


def unsaved_response(version: InstrumentVersion) -> Response:
    return Response(pk=0, version=version)


def _try_out(request: HttpRequest, version: InstrumentVersion, back: str) -> HttpResponse:
    response, instrument = unsaved_response(version), version.instrument
    given = read_answers(instrument, request.POST)
    # Without JavaScript, a change of language is a post too.
    if request.method == "POST" and "language" not in request.POST:
        return _scores(request, response, given, back)
    response.answers = {code: answer for code, answer in given.items() if answer is not None}
    offered = list(instrument.offered_languages)
    wanted = request.POST.get("language") or request.GET.get("language", "")
    return patients_page(
        request,
        "try_out",
        offered,
        wanted if wanted in offered else offered[0],
        worded=[response],
        parts=questions.unfinished([response], None),
        total=1,
        back=back,
    )


def _scores(request: HttpRequest, response: Response, given: Answers, back: str) -> HttpResponse:
    response.answers = responses.as_submitted(response, given)
    scores.set_scores([response])
    context = {
        "response": response,
        "scores": scores.by_scale(response.instrument, response.scores),
        "answers": answer_rows(response),
        "back": back,
    }
    return render(request, "questionnaires/tried.html", context)
