"""The ways to start a draft: empty, from a file, as a copy, or with new wording."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from accounts.forms import refusals_shown_on
from accounts.sessions import staff
from questionnaires import versions
from questionnaires.editor import drafts
from questionnaires.editor.content.shape import from_definition, to_definition
from questionnaires.editor.forms.uploads import DefinitionForm, SheetForm
from questionnaires.editor.views.contents import version_or_404, without_number


def wording(request: HttpRequest, code: str, number: int) -> HttpResponse:
    """Create a draft from an uploaded wording sheet, to review and publish as usual."""
    user, version = staff(request), version_or_404(code, number)
    given = (request.POST, request.FILES) if request.method == "POST" else ()
    form = SheetForm(*given, content=from_definition(without_number(version))[0])
    if form.is_valid():
        with refusals_shown_on(form):
            content, notes = form.applied()
            draft = drafts.create(
                data=to_definition(content), notes=notes, made_from=version, by=user
            )
            return redirect("review-draft", draft.pk)
    context = {"version": version, "instrument": version.instrument, "sheet": form}
    return render(request, "questionnaires/wording.html", context)


@require_POST
def copy(request: HttpRequest, code: str, number: int) -> HttpResponse:
    user, version = staff(request), version_or_404(code, number)
    data = without_number(version)
    if "apart" in request.POST:
        data = {key: value for key, value in data.items() if key not in ("code", "short_name")}
        data["code"] = versions.unused_code(f"{code[:59]}-copy")
    return redirect("draft", drafts.create(data=data, made_from=version, by=user).pk)


def new_draft(request: HttpRequest) -> HttpResponse:
    user = staff(request)
    if "scratch" in request.POST:
        return redirect("draft", drafts.create(data={"languages": ["en"]}, by=user).pk)
    form = DefinitionForm(*(request.POST, request.FILES) if request.method == "POST" else ())
    if form.is_valid():
        with refusals_shown_on(form):
            return redirect("draft", drafts.create(data=form.read(), by=user).pk)
    return render(request, "questionnaires/new.html", {"form": form})
