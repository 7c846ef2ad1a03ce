"""An editor's tabs and lists, and what its buttons do. A button's value is such as `up:items:3`."""

import re
from abc import ABC, abstractmethod
from copy import deepcopy
from dataclasses import dataclass, field
from typing import Any, ClassVar, Generic

from django.http import QueryDict

from candor_base.definitions import Problem
from candor_base.editor.fields import EntryForm, W
from candor_base.editor.working import code_of


@dataclass(frozen=True)
class Listing:
    title: str
    noun: str
    form: type[EntryForm[Any]]
    hint: str
    blank: Any = field(default_factory=dict)
    own_keys: tuple[str, ...] = ()
    """What “Add one like it” leaves out. With none, a row cannot be copied."""


@dataclass(frozen=True)
class Tab:
    title: str
    keys: tuple[str, ...] = ()
    """The definition's keys that are edited on it."""
    form: type[EntryForm[Any]] | None = None
    hint: str = ""


class Editor(ABC, Generic[W]):
    tabs: ClassVar[dict[str, Tab]]
    listings: ClassVar[dict[str, Listing]]
    subjects: ClassVar[dict[str, str]] = {}
    """What a row's keys are called in a message, where the key itself would not do."""

    def __init__(self, draft: W) -> None:
        self.draft = draft

    @abstractmethod
    def problems(self) -> list[Problem]:
        """List the draft's current faults."""

    @abstractmethod
    def summary(self, key: str, row: Any) -> tuple[str, list[str]]:
        """Return the name and details to show on a closed row."""

    @abstractmethod
    def follow(self, key: str, old: str, new: str) -> None:
        """Update references to the open row after its code has changed."""

    def form_for(self, kind: Any, entry: Any) -> EntryForm[W]:
        form: EntryForm[W] = kind(entry, self.draft)
        return form

    def tab_of(self, key: str | int) -> str:
        return next((n for n, tab in self.tabs.items() if key in tab.keys), next(iter(self.tabs)))

    def open_form(self) -> EntryForm[W] | None:
        draft = self.draft
        if draft.key:
            row = draft.rows(draft.key)[draft.position]
            return self.form_for(self.listings[draft.key].form, row)
        kind = self.tabs[draft.tab].form
        return self.form_for(kind, draft.data) if kind else None

    def take_in(self, posted: QueryDict) -> None:
        self.draft.focus = ""
        if form := self.open_form():
            if self.draft.key:
                self._replace_row(form.updated(posted))
            else:
                self.draft.data = form.updated(posted)

    def act(self, action: str) -> None:
        draft = self.draft
        match action.split(":"):
            case ["done"] if draft.key:
                self._close_if_sound()
            case ["refresh", name]:
                draft.focus, draft.is_fresh = name, True
            case ["tab", name] if name in self.tabs:
                draft.tab, draft.key, draft.focus = name, "", action
            case ["add", key] if key in self.listings:
                draft.rows(key).append(self.blank(key))
                self.open_row(key, len(draft.rows(key)) - 1, is_fresh=True)
            case [verb, key, n] if key in self.listings and re.fullmatch("[0-9]{1,4}", n):
                if int(n) < len(draft.rows(key)):
                    self._on_row(verb, key, int(n))

    def blank(self, key: str) -> Any:
        return deepcopy(self.listings[key].blank)

    def open_row(self, key: str, position: int, *, is_fresh: bool = False) -> None:
        draft = self.draft
        draft.tab, draft.key, draft.position = self.tab_of(key), key, position
        draft.is_fresh, draft.focus = is_fresh, "form"

    def go_to_first(self, problems: list[Problem]) -> None:
        self.draft.is_checked = True
        match problems[0][0] if problems else ():
            case (str(key), int(position), *_) if key in self.listings:
                self.open_row(key, position)
            case (key, *_):
                self.draft.tab, self.draft.key, self.draft.focus = self.tab_of(key), "", "form"

    def _replace_row(self, row: Any) -> None:
        draft = self.draft
        rows = draft.rows(draft.key)
        old, new = code_of(rows[draft.position]), code_of(row)
        rows[draft.position] = row
        codes = draft.codes(draft.key)
        if old and new and old not in codes and codes.count(new) == 1:
            self.follow(draft.key, old, new)

    def _close_if_sound(self) -> None:
        draft = self.draft
        if any(place[:2] == (draft.key, draft.position) for place, _ in self.problems()):
            self.open_row(draft.key, draft.position)
        else:
            draft.key, draft.focus = "", f"open:{draft.key}:{draft.position}"

    def _on_row(self, verb: str, key: str, position: int) -> None:
        draft, own = self.draft, self.listings[key].own_keys
        rows, draft.key = draft.rows(key), ""
        if verb == "open":
            self.open_row(key, position)
        elif verb == "copy" and own:
            copy = {k: v for k, v in deepcopy(rows[position]).items() if k not in own}
            rows.insert(position + 1, copy)
            self.open_row(key, position + 1, is_fresh=True)
        elif verb == "remove":
            del rows[position]
            draft.focus = f"open:{key}:{position}" if position < len(rows) else f"add:{key}"
        elif verb in ("up", "down"):
            to = min(max(position + (1 if verb == "down" else -1), 0), len(rows) - 1)
            rows.insert(to, rows.pop(position))
            draft.focus = f"{verb if 0 < to < len(rows) - 1 else 'open'}:{key}:{to}"
