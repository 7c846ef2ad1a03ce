"""What an editor shows of a draft: its tabs, the rows of one, and the form that is open."""

from dataclasses import dataclass
from typing import Any

from candor_base.definitions import Problem
from candor_base.editor.editor import Editor
from candor_base.editor.fields import EntryForm
from candor_base.yaml import Place


@dataclass(frozen=True)
class Row:
    address: str
    name: str
    details: list[str]
    faults: list[str]
    is_open: bool


def context(editor: Editor[Any], problems: list[Problem]) -> dict[str, Any]:
    draft = editor.draft
    is_fresh = bool(draft.key) and draft.is_fresh
    shown = [
        (place, message)
        for place, message in problems
        if (draft.is_checked or len(place) > 1)
        and not (is_fresh and place[:2] == (draft.key, draft.position))
    ]
    tab = editor.tabs[draft.tab]
    faulty = [editor.tab_of(place[0]) for place, _ in shown]
    return {
        "draft": draft,
        "tab": tab,
        "tabs": [(name, each.title, faulty.count(name)) for name, each in editor.tabs.items()],
        "form": _marked(editor, shown),
        "listings": [_listing(editor, key, shown) for key in tab.keys if key in editor.listings],
        "is_refused": draft.is_checked and bool(shown),
    }


def _marked(editor: Editor[Any], problems: list[Problem]) -> EntryForm[Any] | None:
    if (form := editor.open_form()) is None:
        return None
    draft = editor.draft
    for place, message in problems:
        if draft.key and place[:2] == (draft.key, draft.position):
            form.add_error(form.field_at(place[2:]), message)
        elif not draft.key and editor.tab_of(place[0]) == draft.tab:
            form.add_error(form.field_at(place), message)
    wanted = next(iter(form.errors), "") if draft.focus == "form" else draft.focus
    if draft.focus == "form" or wanted in form.fields:
        field = form.fields.get(wanted) or next(iter(form.fields.values()), None)
        if field:
            field.widget.attrs["autofocus"] = True
    return form


def _listing(editor: Editor[Any], key: str, shown: list[Problem]) -> dict[str, Any]:
    draft, listing, rows = editor.draft, editor.listings[key], []
    for position, row in enumerate(draft.rows(key)):
        name, details = editor.summary(key, row)
        faults = [
            _with_subject(editor, place[2:], message)
            for place, message in shown
            if place[:2] == (key, position)
        ]
        is_open = (draft.key, draft.position) == (key, position)
        rows.append(
            Row(f"{key}:{position}", name or f"New {listing.noun}", details, faults, is_open)
        )
    own = [message for place, message in shown if place == (key,)]
    return {"key": key, "about": listing, "rows": rows, "faults": own}


def _with_subject(editor: Editor[Any], place: Place, message: str) -> str:
    """Name the field in a message such as "This is needed", for display on a closed row."""
    key = next((step for step in reversed(place) if step in editor.subjects), None)
    subject = editor.subjects[str(key)] if key else place and str(place[0]).replace("_", " ")
    return f"The {subject}{message[4:]}" if subject and message.startswith("This ") else message
