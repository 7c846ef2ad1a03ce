"""The parts of the shared editor that are specific to protocols."""

import re
from typing import Any

from django.http import QueryDict
from pydantic import ValidationError

from candor_base.definitions import Problem
from candor_base.editor.editor import Editor
from candor_base.editor.working import Data
from studies import descriptions
from studies.alert_rules import AlertRule
from studies.catalogue import Catalogue
from studies.editor.calendar import CalendarForm
from studies.editor.checking import Rules, check
from studies.editor.draft import Draft, ProtocolForm, title_of
from studies.editor.layout import LISTINGS, TABS
from studies.parts import Characteristic, Cohort, SiteEntry, Timepoint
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


def summary(draft: Draft, key: str, row: Any, instruments: Catalogue) -> tuple[str, list[str]]:
    """Return a closed row's name and details. An incomplete row has only its name."""
    name = row if key == "arms" else title_of(row)
    try:
        if key == "alerts":
            return _alert(AlertRule.model_validate(row), instruments)
        return name, [detail for detail in _details(draft, key, row, instruments) if detail]
    except ValidationError:
        return name, []


def _details(draft: Draft, key: str, row: Any, catalogue: Catalogue) -> list[str]:
    match key:
        case "sites":
            site = SiteEntry.model_validate(row)
            return [site.time_zone, site.contact or ""]
        case "cohorts":
            return [descriptions.members(Cohort.model_validate(row))]
        case "characteristics":
            return [descriptions.values(Characteristic.model_validate(row))]
        case "timepoints":
            point = Timepoint.model_validate(row)
            titles = draft.titles("timepoints")
            when = [descriptions.when(point, titles), descriptions.repeats(point)]
            names = [catalogue[c].name if c in catalogue else c for c in point.instruments]
            asked = ", ".join(names) if len(names) < 3 else f"{names[0]} and {len(names) - 1} more"
            is_for_some = point.arms or point.cohorts
            who = descriptions.who(point, draft.titles("cohorts")) if is_for_some else ""
            return [", ".join(filter(None, when)), asked, who]
    return []


def _alert(rule: AlertRule, catalogue: Catalogue) -> tuple[str, list[str]]:
    instrument = catalogue.get(rule.instrument)
    if instrument is None or rule.fault(instrument):
        return rule.instrument, []
    return instrument.name, [rule.caption(instrument)]
