"""The parts of the shared editor that are specific to protocols."""

import re
from typing import Any

from django.http import QueryDict

from candor_base.definitions import Problem
from candor_base.editor.editor import Editor
from candor_base.editor.working import Data
from studies.catalogue import Catalogue
from studies.editor.calendar import CalendarForm
from studies.editor.checking import Rules, check
from studies.editor.draft import Draft
from studies.editor.fields import ProtocolForm
from studies.editor.layout import LISTINGS, TABS
from studies.editor.summaries import summary
from studies.protocol import ENROLLED


class ProtocolEditor(Editor[Draft]):
    tabs, listings = TABS, LISTINGS
    subjects = {"at": "target day", "instruments": "list of questionnaires"}

    def __init__(self, draft: Draft, catalogue: Catalogue, rules: Rules) -> None:
        super().__init__(draft)
        self.catalogue, self.rules = catalogue, rules

    def problems(self) -> list[Problem]:
        return check(self.draft, self.rules)[1]

    def summary(self, key: str, row: Any) -> tuple[str, list[str]]:
        return summary(self.draft, key, row, self.catalogue)

    def form_for(self, kind: type[ProtocolForm], entry: Any) -> ProtocolForm:
        return kind(entry, self.draft, self.catalogue)

    def take_in(self, posted: QueryDict) -> None:
        super().take_in(posted)
        if self.draft.tab == "calendar" and any(name.startswith("day-") for name in posted):
            self.draft.calendar = CalendarForm.chosen(posted)

    def follow(self, key: str, old: str, new: str) -> None:
        row = self.draft.rows(key)[self.draft.position]
        for point in self.draft.rows("timepoints") if old != ENROLLED else ():
            _follow(point, key, old, new, repeats=isinstance(row, dict) and "repeat" in row)


def _follow(point: Data, key: str, old: str, new: str, *, repeats: bool) -> None:
    if key in ("arms", "cohorts") and key in point:
        point[key] = [new if each == old else each for each in point[key]]
    elif key == "events":
        if point.get("anchor") == old:
            point["anchor"] = new
        until = point.get("repeat", {}).get("until", "")
        if found := re.fullmatch(rf"{re.escape(old)}(\s*[+-]\s*\d.*)?", until):
            point["repeat"]["until"] = new + (found[1] or "")
    elif key == "timepoints":
        turn = r"(-\d+)" if repeats else "()"
        if found := re.fullmatch(f"answered {re.escape(old)}{turn}", point.get("anchor", "")):
            point["anchor"] = f"answered {new}{found[1]}"
