"""Matching a file's columns to roles, such as patient or an item. Ambiguous ones are skipped."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

from django.utils.translation import gettext as _

from candor_base.refusal import Fault, suggestion
from candor_base.text.multilingual import translations
from candor_base.text.prose import listed
from exchange.imports import redcap
from exchange.imports.choices import ABOUT, DEATH_ROLES, ITEM, ROLES, Choices
from exchange.imports.redcap import Redcap
from questionnaires.answerfile import exports, item_columns
from questionnaires.definition import Instrument
from spreadsheets import dates
from spreadsheets.cells import is_blank
from spreadsheets.table import Table, folded
from studies.protocol import Protocol

ALSO_CALLED = {
    "patient": ("patient id", "study id", "record id", "participant id", "subject id", "id"),
    "timepoint": ("time point", "visit"),
    "date": ("date", "date answered", "completion date", "date completed", "visit date"),
}
OF_DEATH = re.compile(
    r"death|deceased|mortality|[oó]bito|d[eé]c[eè]s|fallec|muerte|sterbe|死亡"
    r"|(?<![a-z])(died|dead|dod|dth(dt|dtc|dy|fl)?|vital.?status)(?![a-z])"
)
MARKUP = re.compile(r"</?[a-z][^<>]*>|choice=")


def gist(text: str) -> str:
    """Reduce text to letters and digits, so that `Week 2` matches `week_2` but not `week -2`."""
    signed = re.sub(r"(?<!\w)[-−](?=\d)", "minus", MARKUP.sub("", text))
    parted = re.sub(r"(?<=\d)\W+(?=\d)", "x", signed.replace("_", " "))
    return "".join(c for c in folded(parted) if unicodedata.category(c)[0] in "LNM")


def _numbered(name: str) -> tuple[str, int | None]:
    """Split a name into its stem and the number that ends it."""
    found = re.fullmatch(r"(.*\D|)(\d{1,4})", name)
    return (folded(found[1]), int(found[2])) if found else (name, None)


class Columns:
    """A file's columns. `of` maps each matched role to its column."""

    def __init__(
        self, table: Table, instruments: Sequence[Instrument], protocol: Protocol, choices: Choices
    ) -> None:
        self.table, self.faults, self.notes = table, list[Fault](), list[str]()
        self.is_export = exports.is_export(table)
        self.redcap = None if self.is_export else Redcap.of(table)
        self.names: list[str] = list(table.categorical.columns)
        self.roles = dict(ROLES)
        self.roles |= {ITEM + i.code: i.label for each in instruments for i in each.items}
        self.roles |= {ABOUT + each.code: each.label for each in protocol.characteristics}
        if not protocol.arms:
            del self.roles["arm"]
        self.of: dict[str, str] = {}
        self._timepoints = protocol.occasions.keys()
        self._settled = set(choices.columns)
        self._take_chosen(choices)
        if choices.is_reviewed:
            self._take_by_number()
        for instrument in instruments:
            for code, column in item_columns(instrument, table).items():
                self._take(ITEM + code, column)
        for instrument in () if self.is_export else instruments:
            self._take_by_wording(instrument)
        for role in ROLES:
            if role in self.roles and role not in self._settled:
                self._take(role, self._detect(role, choices))
        for each in () if self.is_export else protocol.characteristics:
            self._take(ABOUT + each.code, self._only_one([each.code, each.label]))
        self.faults += self._matched_twice()
        self.notes += self._unread_deaths()

    def items(self, instrument: Instrument) -> dict[str, str]:
        return {code: self.of[ITEM + code] for code in instrument.item if ITEM + code in self.of}

    @property
    def unused(self) -> list[str]:
        used = set(self.of.values())
        return [name for name in self.names if name not in used]

    def _take(self, role: str, column: str | None) -> None:
        if column and role not in self._settled and column not in self.of.values():
            self.of[role] = column
            self._settled.add(role)

    def _take_chosen(self, choices: Choices) -> None:
        by_name = {folded(name): name for name in self.names}
        for role, asked in choices.columns.items():
            if column := by_name.get(folded(asked)):
                self.of |= {role: column} if role in self.roles else {}
            elif asked:
                message = f"there is no column called {asked}{suggestion(asked, self.names)}"
                self.faults.append(Fault(role.rpartition(":")[2], message))

    def _take_by_number(self) -> None:
        """Match items by their numbers: once q1 is matched to UW1, match q2 to UW2."""
        items = {role: _numbered(role) for role in self.roles if role.startswith(ITEM)}
        named = defaultdict(list)
        for name in self.names:
            named[_numbered(name)].append(name)
        stems = defaultdict(set)
        for role, column in self.of.items():
            (stem, number), (its_stem, its_number) = items.get(role, ("", None)), _numbered(column)
            if number is not None and number == its_number:
                stems[stem].add(its_stem)
        before = len(self.of)
        for role, (stem, number) in items.items():
            found = [name for each in stems[stem] for name in named[each, number]]
            if len(found) == 1 and folded(found[0]) not in self.table.repeated:
                self._take(role, found[0])
        if count := len(self.of) - before:
            self.notes.append(f"Items matched to columns by their numbers: {count}.")

    def _take_by_wording(self, instrument: Instrument) -> None:
        asking = defaultdict(set)
        for item in instrument.items:
            for text in translations(item.text):
                asking[gist(text)].add(item.code)
        before = len(self.of)
        for item in instrument.items:
            if ITEM + item.code not in self._settled:
                own = [text for text in translations(item.text) if len(asking[gist(text)]) == 1]
                self._take(ITEM + item.code, self._only_one(own))
        if count := len(self.of) - before:
            self.notes.append(f"Items matched to columns by their wording: {count}.")

    def _detect(self, role: str, choices: Choices) -> str | None:
        if role in ("day", *DEATH_ROLES):  # a name does not say what these count from, or hold
            is_own = self.is_export and (role == "day" or self.table.column("death_day"))
            return self.table.column(role) if is_own else None
        if folded(role) in self.table.repeated and role != "date":
            self.faults.append(Fault(role, "more than one column has this name"))
            return None
        if role == "date":
            return self._date(choices)
        if column := self.table.column(role):
            return column
        if self.redcap and role == "patient":
            column = self._only_one(ALSO_CALLED[role]) or self.redcap.record_ids
        elif self.redcap and role in ("timepoint", "site"):
            column = self.redcap.column(redcap.EVENT if role == "timepoint" else redcap.SITE)
        column = column or self._only_one(ALSO_CALLED.get(role, ()))
        if role == "timepoint" and not column:
            column = self._time()
        if column and column not in self.of.values():
            self.notes.append(f"{ROLES[role]}: taken from the column {column}.")
        return column

    def _time(self) -> str | None:
        """Find a column called time, if it holds only timepoints' codes and not hours or days."""
        column = self._only_one(["time"])
        held = set(self.table.categorical[column].cat.categories) - {""} if column else set()
        return column if held and held <= self._timepoints else None

    def _date(self, choices: Choices) -> str | None:
        """Find the date answered. A guess may be some other date, so it needs a reviewer."""
        if self.is_export:
            return self.table.column("date")
        items = [column for role, column in self.of.items() if role.startswith(ITEM)]
        if self.redcap and (timestamp := self.redcap.timestamp(items)):
            return timestamp
        if (column := self._only_one(ALSO_CALLED["date"])) in (None, *self.of.values()):
            return None
        if not choices.is_reviewed:
            self.notes.append(f"No dates were read. To read them, give --column 'date={column}'.")
            return None
        texts = [t for t in self.table.categorical[column].cat.categories[:50] if not is_blank(t)]
        return column if any(map(dates.readings, texts)) else None

    def _only_one(self, titles: Iterable[str]) -> str | None:
        sought = set(map(gist, titles)) - {""}
        found = [name for name, its in self._gists.items() if its in sought]
        return found[0] if len(found) == 1 and folded(found[0]) not in self.table.repeated else None

    @cached_property
    def _gists(self) -> dict[str, str]:
        return {name: gist(name) for name in self.names}

    def _unread_deaths(self) -> Iterator[str]:
        if self.of.keys() & {"death_day", "death_date"} or (self.is_export and "died" in self.of):
            return
        note = _(
            "The column {column} may hold deaths, and was not imported. To import it, name it with "
            "--column death_day=NAME for days, death_date=NAME for dates, "
            "or died=NAME for yes and no."
        )
        for name in self.unused:
            if OF_DEATH.search(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).casefold()):
                yield note.format(column=name)

    def _matched_twice(self) -> Iterator[Fault]:
        first: dict[str, str] = {}
        for role, column in self.of.items():
            if (other := first.setdefault(column, role)) != role:
                both = listed(each.rpartition(":")[2] for each in (other, role))
                yield Fault(column, f"is matched to both {both}")
