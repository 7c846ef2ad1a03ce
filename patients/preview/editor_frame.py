"""The preview beside the editor, which shows what is being typed as a patient would see it."""

from typing import Any

from csp.constants import SELF
from csp.decorators import csp_replace
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.views.decorators.clickjacking import xframe_options_sameorigin

from patients.preview.answering import unsaved_response
from patients.tablet import questions
from patients.tablet.rendering import patients_page
from questionnaires.editor.editor import InstrumentEditor
from questionnaires.editor.sample import one_question, scoring_in_words
from questionnaires.editor.views.editing import work_on
from questionnaires.models import Draft, InstrumentVersion
from studies.authors import author


@xframe_options_sameorigin
@csp_replace({"frame-ancestors": [SELF]})  # type: ignore[arg-type]
def preview(request: HttpRequest, pk: int) -> HttpResponse:
    """Render the preview. A POST holds the editor's current form, which is not saved."""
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
    is_worded = "part" in shown
    return patients_page(request, "preview", [], language if is_worded else "en", **shown)
