"""The library: every instrument, its versions, and the ways to begin a draft."""

from itertools import pairwise

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST, require_safe

from accounts.forms import refusals_shown_on
from accounts.sessions import staff
from questionnaires import differences, drafts, versions
from questionnaires.drafting import translations
from questionnaires.drafting.content import from_definition, to_definition
from questionnaires.editing.working import Data
from questionnaires.models import Draft, InstrumentVersion
from questionnaires.panel.reading import reviewed_as
from studies import access
from studies.workbench.contents import contents, definition_file, sheet_file
from studies.workbench.forms import DefinitionForm, SheetForm
from studies.workbench.lookup import author, is_author, version_or_404


@require_safe
def instrument_list(request: HttpRequest) -> HttpResponse:
    user = staff(request)
    used = list(access.studies_of(user).values_list("versions__code", flat=True))
    newest = [history[-1] for history in versions.every().values()]
    newest.sort(key=lambda version: version.instrument.name.casefold())
    context = {
        "rows": [(version, used.count(version.code)) for version in newest],
        "drafts": Draft.objects.filter(closed_at=None).order_by("-changed_at"),
        "is_author": is_author(user),
    }
    return render(request, "questionnaires/list.html", context)


@require_safe
def instrument_page(request: HttpRequest, code: str) -> HttpResponse:
    user, version = staff(request), version_or_404(code, request.GET.get("version"))
    history = versions.history(code)
    changes = [
        (
            new,
            old,
            dict.fromkeys(d.aspect for d in differences.between(old.instrument, new.instrument)),
        )
        for old, new in pairwise(history)
    ]
    context = {
        "version": version,
        "newest": history[-1],
        "history": [*reversed(changes), (history[0], None, {})],
        "studies": [
            (study, study.version_of[code], access.Ability.MANAGE in access.abilities(user, study))
            for study in access.studies_of(user).filter(versions__code=code)
        ],
        "drafts": [draft for draft in Draft.objects.filter(closed_at=None) if draft.code == code],
        "warnings": translations.warnings(drafts.content_of(version)).values(),
        "reviewed": reviewed_as(version),
        "is_author": is_author(user),
        **contents(version.instrument, request.GET.get("language")),
    }
    return render(request, "questionnaires/instrument.html", context)


@require_safe
def comparison(request: HttpRequest, code: str, number: int) -> HttpResponse:
    new, history = version_or_404(code, number), versions.history(code)
    earlier = (before.number for before, after in pairwise(history) if after.number == number)
    old = version_or_404(code, request.GET.get("with") or next(earlier, number))
    found = differences.between(old.instrument, new.instrument)
    context = {"old": old, "version": new, "history": history, "differences": found}
    return render(request, "questionnaires/comparison.html", context)


@require_safe
def definition(request: HttpRequest, code: str, number: int) -> HttpResponse:
    return definition_file(version_or_404(code, number).instrument.to_data())


@require_safe
def wording_sheet(request: HttpRequest, code: str, number: int) -> HttpResponse:
    return sheet_file(from_definition(_copied(version_or_404(code, number)))[0])


def wording(request: HttpRequest, code: str, number: int) -> HttpResponse:
    """The upload becomes a draft, which is compared and published like any other."""
    user, version = author(request), version_or_404(code, number)
    given = (request.POST, request.FILES) if request.method == "POST" else ()
    form = SheetForm(*given, content=from_definition(_copied(version))[0])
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
    user, version = author(request), version_or_404(code, number)
    data = _copied(version)
    if "apart" in request.POST:
        data = {key: value for key, value in data.items() if key not in ("code", "short_name")}
        data["code"] = versions.unused_code(f"{code[:59]}-copy")
    return redirect("draft", drafts.create(data=data, made_from=version, by=user).pk)


def new_draft(request: HttpRequest) -> HttpResponse:
    user = author(request)
    if "scratch" in request.POST:
        return redirect("draft", drafts.create(data={"languages": ["en"]}, by=user).pk)
    form = DefinitionForm(*(request.POST, request.FILES) if request.method == "POST" else ())
    if form.is_valid():
        with refusals_shown_on(form):
            return redirect("draft", drafts.create(data=form.read(), by=user).pk)
    return render(request, "questionnaires/new.html", {"form": form})


def _copied(version: InstrumentVersion) -> Data:
    return {key: value for key, value in version.instrument.to_data().items() if key != "version"}
