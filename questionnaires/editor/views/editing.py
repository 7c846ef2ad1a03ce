"""The editor's page. Whichever button is pressed, what was typed is saved first."""

from copy import deepcopy
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from accounts.forms import refusals_shown_on
from accounts.sessions import staff
from candor_base.editor import page
from candor_base.editor.working import Data
from questionnaires.editor import drafts
from questionnaires.editor.content import dependents, translations
from questionnaires.editor.content.shape import from_definition, identify, inherit_ids
from questionnaires.editor.editor import InstrumentEditor
from questionnaires.editor.forms.fields import DraftCopy, slot
from questionnaires.editor.forms.uploads import DefinitionForm, SheetForm
from questionnaires.editor.views.contents import definition_file, sheet_file
from questionnaires.models import Draft

PLACE = ("tab", "key", "is_fresh", "is_checked", "focus", "language")


def edit(request: HttpRequest, pk: int) -> HttpResponse:
    draft = get_object_or_404(Draft, pk=pk)
    if request.method != "POST":
        return closed(request, draft) if draft.closed_at else _page(request, draft)
    editor, action = InstrumentEditor(work_on(request, draft)), request.POST.get("do", "")
    work, seen = editor.draft, deepcopy(editor.draft.data)
    if "draft" in request.POST:
        editor.take_in(request.POST)
    editor.act(action)
    notes, refused = _upload(request, work, action)
    identify(work.data)
    try:
        drafts.save(
            draft=draft,
            seen=seen,
            content=work.data,
            notes=notes,
            is_from_file=action == "upload",
            by=staff(request),
        )
        _remember(request, work)
        return _page(request, draft, **refused) if refused else _go_on(request, draft, action)
    except drafts.Closed as refusal:
        if work.data == seen:
            return closed(request, draft)
        note = _(
            "While you were editing: {refusal} Your changes are kept in this new draft."
        ).format(refusal=refusal)
        rescued = drafts.rescue(
            closed=draft, seen=seen, content=work.data, note=note, by=staff(request)
        )
        return redirect("draft", rescued.pk)


def work_on(request: HttpRequest, draft: Draft) -> DraftCopy:
    """Return the posted working copy, or the current draft opened where this user left it."""
    if sealed := request.POST.get("draft"):
        return DraftCopy.unseal(sealed, slot(draft.pk))
    content = draft.content
    place = dict(request.session.get(slot(draft.pk), {"is_checked": bool(content["items"])}))
    opened = place.pop("row", None)
    work = DraftCopy(content, number=draft.pk, **place)
    ids = [row["id"] for row in work.rows(work.key)] if work.key else []
    work.key, work.position = (work.key, ids.index(opened)) if opened in ids else ("", 0)
    return work


def closed(request: HttpRequest, draft: Draft) -> HttpResponse:
    if draft.published:
        messages.info(request, f"That draft is published, as version {draft.published.number}.")
        return redirect("instrument", draft.published.code)
    messages.info(request, "That draft has been discarded.")
    return redirect("instruments")


def show_first_fault(request: HttpRequest, draft: Draft) -> HttpResponse:
    editor = InstrumentEditor(DraftCopy(draft.content, number=draft.pk))
    editor.go_to_first(editor.problems())
    _remember(request, editor.draft)
    return redirect("draft", draft.pk)


def _remember(request: HttpRequest, work: DraftCopy) -> None:
    """Store the user's place in the session. A row is kept by id, as a colleague may move it."""
    row = work.rows(work.key)[work.position]["id"] if work.key else None
    request.session[slot(work.number)] = {"row": row} | {k: getattr(work, k) for k in PLACE}


def _upload(request: HttpRequest, work: DraftCopy, action: str) -> tuple[list[str], Data]:
    """Read an uploaded file into the draft. Return its notes, or its form if it was refused."""
    given = request.POST, request.FILES
    form: forms.Form
    if action == "upload":
        name, form = "upload", DefinitionForm(*given, use_required_attribute=False)
    elif action == "upload-sheet":
        name, form = "sheet", SheetForm(*given, content=work.data)
    else:
        return [], {}
    if form.is_valid():
        with refusals_shown_on(form):
            read = form.applied() if isinstance(form, SheetForm) else from_definition(form.read())
            inherit_ids(read[0], work.data)
            work.data, notes = read
            work.tab, work.key, work.is_checked = "items", "", True
            messages.success(request, "The file is in the draft.")
            return notes, {}
    return [], {name: form}


def _go_on(request: HttpRequest, draft: Draft, action: str) -> HttpResponse:
    match action.split(":"):
        case ["finish"]:
            return redirect("review-draft", draft.pk)
        case ["panel"]:
            return redirect("panel", draft.pk)
        case ["try"] if draft.instrument:
            return redirect("try-draft", draft.pk)
        case ["try"]:
            return show_first_fault(request, draft)
        case ["download"]:
            instrument, _ = drafts.validate(draft.content)
            return definition_file(instrument.to_data() if instrument else draft.data)
        case ["download-sheet"]:
            return sheet_file(draft.content)
        case ["dismiss", count] if count.isdecimal() and len(count) < 7:
            drafts.dismiss_notes(draft=draft, count=int(count), by=staff(request))
        case ["discard"]:
            drafts.discard(draft=draft, by=staff(request))
            return closed(request, draft)
    return redirect("draft", draft.pk)


def _page(request: HttpRequest, draft: Draft, **refused: Any) -> HttpResponse:
    editor = InstrumentEditor(work_on(request, draft))
    context = {
        "stored": draft,
        "takeover": drafts.takeover_warning(draft),
        "to_check": dependents.to_check(draft.content),
        "unchecked": translations.warnings(draft.content),
        "upload": DefinitionForm(use_required_attribute=False),
        "sheet": SheetForm(content=draft.content),
        **page.context(editor, editor.problems()),
        **refused,
    }
    return render(request, "questionnaires/editor/editor.html", context)
