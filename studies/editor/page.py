"""What the editor shows of a draft: its tabs, the rows of one, and the form that is open."""

from dataclasses import dataclass
from typing import Any

from questionnaires.yamlfile import Problem
from studies.catalogue import Catalogue
from studies.editor.calendar import CalendarForm, with_bars
from studies.editor.draft import Draft
from studies.editor.fields import EntryForm
from studies.editor.layout import LISTINGS, TABS, tab_of
from studies.editor.summaries import summary
from studies.protocol import Protocol


@dataclass(frozen=True)
class Row:
    address: str
    name: str
    details: list[str]
    faults: list[str]
    is_open: bool


def open_form(draft: Draft, catalogue: Catalogue) -> EntryForm | None:
    if draft.key:
        return LISTINGS[draft.key].form(draft.rows(draft.key)[draft.position], draft, catalogue)
    form = TABS[draft.tab].form
    return form(draft.data, draft, catalogue) if form else None


def context(
    draft: Draft, catalogue: Catalogue, protocol: Protocol | None, problems: list[Problem]
) -> dict[str, Any]:
    is_fresh = bool(draft.key) and draft.is_fresh
    shown = [
        (place, message)
        for place, message in problems
        if (draft.is_checked or len(place) > 1)
        and not (is_fresh and place[:2] == (draft.key, draft.position))
    ]
    tab = TABS[draft.tab]
    faulty = [tab_of(place[0]) for place, _ in shown]
    return {
        "draft": draft,
        "tab": tab,
        "tabs": [(name, each.title, faulty.count(name)) for name, each in TABS.items()],
        "form": _marked(open_form(draft, catalogue), shown),
        "listings": [_listing(draft, k, catalogue, shown) for k in tab.keys if k in LISTINGS],
        "is_sound": protocol is not None,
        "is_refused": draft.is_checked and bool(shown),
        **(_calendar(draft, protocol, catalogue) if protocol and draft.tab == "calendar" else {}),
    }


def _marked(form: EntryForm | None, problems: list[Problem]) -> EntryForm | None:
    if form is None:
        return None
    draft = form.draft
    for place, message in problems:
        if draft.key and place[:2] == (draft.key, draft.position):
            form.add_error(form.field_at(place[2:]), message)
        elif not draft.key and tab_of(place[0]) == draft.tab:
            form.add_error(form.field_at(place), message)
    wanted = next(iter(form.errors), "") if draft.focus == "form" else draft.focus
    if draft.focus == "form" or wanted in form.fields:
        field = form.fields.get(wanted) or next(iter(form.fields.values()), None)
        if field:
            field.widget.attrs["autofocus"] = True
    return form


def _listing(draft: Draft, key: str, catalogue: Catalogue, shown: list[Problem]) -> dict[str, Any]:
    listing, rows = LISTINGS[key], []
    for position, row in enumerate(draft.rows(key)):
        name, details = summary(draft, key, row, catalogue)
        faults = [
            _with_subject(place[2:], message)
            for place, message in shown
            if place[:2] == (key, position)
        ]
        is_open = (draft.key, draft.position) == (key, position)
        rows.append(
            Row(f"{key}:{position}", name or f"New {listing.noun}", details, faults, is_open)
        )
    own = [message for place, message in shown if place == (key,)]
    return {"key": key, "about": listing, "rows": rows, "faults": own}


def _with_subject(place: tuple[str | int, ...], message: str) -> str:
    """On a closed row, "This is needed" would not say what is."""
    subjects = {"at": "target day", "instruments": "list of questionnaires"}
    subject = subjects.get(str(place[0]), str(place[0]).replace("_", " ")) if place else None
    return f"The {subject}{message[4:]}" if subject and message.startswith("This ") else message


def _calendar(draft: Draft, protocol: Protocol, catalogue: Catalogue) -> dict[str, Any]:
    form = CalendarForm(draft.calendar, protocol)
    lines = with_bars(form.lines()) if form.is_valid() else []
    return {
        "patient": form,
        "lines": [(line, bar, [*map(catalogue.name, line.instruments)]) for line, bar in lines],
    }
