"""Reading REDCap's exports of records, raw or labelled."""

import re
from collections.abc import Collection
from dataclasses import dataclass, replace
from typing import Self

import pandas as pd

from candor_base.text.multilingual import say
from questionnaires.definition import Instrument
from spreadsheets.table import Table, folded

EVENT = ("redcap_event_name", "Event Name")
SITE = ("redcap_data_access_group", "Data Access Group")
REPEATED_FORM = ("redcap_repeat_instrument", "Repeat Instrument")
INSTANCE = ("redcap_repeat_instance", "Repeat Instance")
COMPLETE = re.compile(r"(?i).+[_ ]complete|complete\?( \(\d+\))?")
TIMESTAMP = re.compile(r"(?i).+[_ ]timestamp( \(\d+\))?")
CHECKBOX = re.compile(r"\w+___\w+|.*\(choice=.*\)", re.DOTALL | re.IGNORECASE)
ARM = re.compile(r"_arm_(\d+)[a-z]?(?= \d+$|$)| \(Arm (\d+): (.*)\)(?= \d+$|$)")
RAW_STATES, LABELLED_STATES = {"0", "1", "2"}, {"Incomplete", "Unverified", "Complete"}
ROW_NUMBERS = re.compile(r"column A|X|\.\.\.1|Unnamed: 0|index")
UNFINISHED = "[not completed]"


@dataclass(frozen=True)
class Redcap:
    table: Table
    is_labelled: bool

    @classmethod
    def of(cls, table: Table) -> Self | None:
        """Detect a REDCap export, mainly by the column that says whether a form is complete."""
        cells = table.categorical
        states = [set(cells[c].cat.categories) - {""} for c in cells if COMPLETE.fullmatch(str(c))]
        is_labelled = any(found and found <= LABELLED_STATES for found in states)
        is_raw = any(found and found <= RAW_STATES for found in states)
        # One column such as `baseline_complete` may be in anybody's file.
        is_anonymous = not _named(table, ["patient"])
        if is_labelled or (is_raw and is_anonymous):
            return cls(table, is_labelled)
        if _named(table, [EVENT[0], SITE[0], INSTANCE[0]]):
            return cls(table, False)
        return cls(table, True) if is_anonymous and _named(table, [EVENT[1], INSTANCE[1]]) else None

    @property
    def record_ids(self) -> str | None:
        """The first column, after any row numbers that R or pandas has put before it."""
        names = self.table.categorical.columns
        first = next((name for name in names if not ROW_NUMBERS.fullmatch(name)), None)
        return None if first in map(self.column, (EVENT, SITE, REPEATED_FORM, INSTANCE)) else first

    def column(self, names: tuple[str, str]) -> str | None:
        return _named(self.table, names)

    def timestamp(self, items: Collection[str]) -> str | None:
        """Find the timestamp column of the survey that holds these columns."""
        names = list(self.table.categorical.columns)
        times = list(filter(TIMESTAMP.fullmatch, names))
        if len(times) == len(list(filter(COMPLETE.fullmatch, names))) == 1:
            return str(times[0])
        for name in reversed(names[: min(map(names.index, items), default=0)]):
            if TIMESTAMP.fullmatch(name):
                return name
            if COMPLETE.fullmatch(name):
                break
        return None

    def occasions(self, events: "pd.Series[str] | None") -> "pd.Series[str] | None":
        """Return each row's event, or else its repeating form, followed by its repeat number."""
        cells = self.table.categorical
        if (instance := self.column(INSTANCE)) is None:
            return events
        if events is None:
            form = self.column(REPEATED_FORM)
            events = cells[form].astype(str) if form else pd.Series("", cells.index)
            events = events.replace("", "baseline")
        return (events + " " + cells[instance].astype(str)).str.strip()

    def answered(self, items: Collection[str]) -> "pd.Series[bool]":
        """Mark the rows in which the form was answered.

        REDCap writes a row for every event, and unticked boxes for a form that nobody opened.
        """
        cells, names = self.table.categorical, list(self.table.categorical.columns)
        found = pd.Series(False, cells.index)
        for column in items:
            found |= ~cells[column].isin(["", "0", "Unchecked"] if _is_box(column) else [""])
        after = names[max(map(names.index, items), default=0) :]
        if any(map(_is_box, items)) and (state := next(filter(COMPLETE.fullmatch, after), None)):
            found |= cells[state].isin(["2", "Complete"])
        return found

    def plain(self, instrument: Instrument, items: dict[str, str], date: str | None) -> Table:
        """Return the table with REDCap's words for a tick and for no date made ordinary."""
        words = {date: {UNFINISHED: ""}} if date else {}
        for code, column in items.items():
            off, on = instrument.kind(code).option(0), instrument.kind(code).option(1)
            if _is_box(column) and on and off:
                words[column] = {"Unchecked": say(off.label), "Checked": say(on.label)}
        cells = self.table.categorical
        changed = {c: cells[c].astype(str).replace(w).astype("category") for c, w in words.items()}
        return replace(self.table, categorical=cells.assign(**changed))


def without_arm(event: str) -> str:
    return ARM.sub("", event)


def arm_of(event: str) -> str:
    """Return the name of an event's arm if the export gives it, or else such as `arm 1`."""
    found = ARM.search(event)
    return (found[3] or f"arm {found[1] or found[2]}") if found else ""


def _named(table: Table, names: Collection[str]) -> str | None:
    sought = {folded(name).replace("_", "") for name in names}
    found = (name for name in table.categorical.columns if folded(name).replace("_", "") in sought)
    return next(found, None)


def _is_box(column: str) -> bool:
    return bool(CHECKBOX.fullmatch(column))
