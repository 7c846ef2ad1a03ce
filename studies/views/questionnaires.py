"""The library: every instrument, its versions, and the ways to begin a draft."""

from itertools import pairwise

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from accounts.sessions import staff
from questionnaires import differences, versions
from questionnaires.editor import drafts
from questionnaires.editor.content import translations
from questionnaires.editor.content.shape import from_definition
from questionnaires.editor.views.contents import (
    contents,
    definition_file,
    sheet_file,
    version_or_404,
    without_number,
)
from questionnaires.models import Draft
from questionnaires.panel.results import reviewed_as
from studies import access
from studies.authors import is_author


@require_safe
def instrument_list(request: HttpRequest) -> HttpResponse:
    user = staff(request)
    used = list(access.studies_of(user).values_list("versions__code", flat=True))
    newest = [history[-1] for history in versions.all_versions().values()]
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
    changes = []
    for old, new in pairwise(history):
        found = differences.between(old.instrument, new.instrument)
        changes.append((new, old, dict.fromkeys(each.aspect for each in found)))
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
    return sheet_file(from_definition(without_number(version_or_404(code, number)))[0])
