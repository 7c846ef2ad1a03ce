"""A table with a row for each patient, read against a protocol. See docs/files.md."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import date
from typing import Any

from candor_base.refusal import Fault, Refusal, suggestion
from spreadsheets.cells import ColumnReader, Order, is_blank, read_date_columns, shown
from spreadsheets.reader import read_table
from spreadsheets.table import folded
from studies.protocol import Protocol

LONGEST_ID = 64
ALSO_CALLED = {"patient": ("participant ID", "study ID", "patient ID"), "cohorts": ("cohort",)}


def one_of(text: str, known: Mapping[str, str]) -> str:
    """Return the code that `known` gives for this text. An exact spelling is tried first."""
    found = known.get(text) or {folded(k): code for k, code in known.items()}.get(folded(text))
    if found is None:
        listed = ", ".join(dict.fromkeys(known.values()))
        given = f"{shown(text)} is not" if text else "is empty, and should be"
        raise ValueError(f"{given} one of {listed}")
    return found


class PatientFile:
    """Reads columns by row, and collects their faults until `refuse_faults` is called."""

    def __init__(
        self,
        data: bytes,
        *,
        name: str,
        protocol: Protocol,
        columns: Mapping[str, Iterable[str]],
        **reading: Any,
    ) -> None:
        """Read the file. `columns` gives the other titles that each column may have."""
        titles = {
            key: _spellings(key, *ALSO_CALLED.get(key, ()), *others)
            for key, others in columns.items()
        }
        wanted = [title for each in titles.values() for title in each]
        self.protocol = protocol
        self.table = read_table(
            data, name=name, wanted=wanted, languages=protocol.languages, **reading
        )
        self.rows: list[int] = list(self.table.categorical.index)
        self.heading: dict[str, str] = {}
        self._reader = ColumnReader(self.table)
        self._faults: list[Fault] = []
        self._unreadable: set[tuple[int, str]] = set()
        self._find(titles)

    def _find(self, titles: Mapping[str, list[str]]) -> None:
        for key, spellings in titles.items():
            others = {folded(other) for other in titles if other != key}
            found = [
                h for t in spellings if folded(t) not in others and (h := self.table.column(t))
            ]
            if len(found) > 1:
                raise Refusal(f"{self.table.name} has both {' and '.join(found)}. Keep one.")
            if found:
                self.heading[key] = found[0]

    @property
    def unread(self) -> list[str]:
        read = self.heading.values()
        return [str(each) for each in self.table.categorical if each not in read]

    @property
    def notes(self) -> list[str]:
        unread = ", ".join(map(shown, self.unread))
        return [*self.table.notes, *([f"Columns not read: {unread}."] if unread else [])]

    def need(self, *keys: str) -> None:
        faults = [
            Fault(key, f"there is no such column{suggestion(key, self.unread)}")
            for key in keys
            if key not in self.heading
        ]
        if faults:
            raise Refusal(f"{self.table.name} lacks a column:", faults)
        if not self.rows:
            raise Refusal(f"{self.table.name} has no patients under its header.")

    def texts(self, key: str) -> list[str]:
        return self._reader.texts(self.heading[key]) if key in self.heading else []

    def read(self, key: str, parse: Callable[[str], Any]) -> dict[int, Any]:
        """Parse a column. A missing column is read as empty cells, and an invalid cell as None."""
        if key not in self.heading:
            return dict.fromkeys(self.rows, parse(""))
        values = self._reader.read(self.heading[key], parse, object)
        return dict(zip(self.rows, values, strict=True))

    def ids(self) -> dict[int, str]:
        codes, first = self.read("patient", _participant_id), dict[str, int]()
        for row, code in codes.items():
            if code and first.setdefault(code, row) != row:
                self.fault(row, "patient", f"{shown(code)} is in row {first[code]} too")
        return codes

    def arms(self) -> dict[int, str]:
        arms = {arm: arm for arm in self.protocol.arms}
        return self.read("arm", lambda text: one_of(text, arms) if arms else "")

    def cohorts(self) -> dict[int, frozenset[str]]:
        cohorts = self.protocol.cohorts
        known = {c.label: c.code for c in cohorts} | {c.code: c.code for c in cohorts}

        def parse(text: str) -> frozenset[str]:
            if not known or (is_blank(text) and text not in known):
                return frozenset()
            names = [text] if text in known else re.split("[;,|]", text)
            return frozenset(one_of(name.strip(), known) for name in names if name.strip())

        return self.read("cohorts", parse)

    def days(self, keys: Sequence[str], order: Order | None) -> dict[int, dict[str, date]]:
        """Read each row's dates, leaving out those that are invalid."""
        present = {key: self.heading[key] for key in keys if key in self.heading}
        read = read_date_columns(self._reader, list(present.values()), order)
        found: dict[int, dict[str, date]] = {row: {} for row in self.rows}
        for key, heading in present.items():
            cells = self.table.categorical[heading]
            for row, cell, day in zip(self.rows, cells, read[heading], strict=True):
                if day:
                    found[row][key] = day
                elif not is_blank(cell):
                    self._unreadable.add((row, key))
        return found

    def fault(self, row: int, key: str, message: str) -> None:
        """Add a fault, unless the cell is an invalid date, which has one already."""
        if (row, key) not in self._unreadable:
            self._faults.append(Fault(f"row {row}, {self.heading.get(key, key)}", message))

    def refuse_faults(self, summary: str) -> None:
        try:
            self._reader.refuse_faults(summary, self._faults)
        except Refusal as refusal:
            by_row = sorted(refusal.faults, key=lambda f: int(re.split("[ ,]", f.place)[1]))
            raise Refusal(summary, by_row, total=refusal.total) from None


def _spellings(*titles: str) -> list[str]:
    """List each title with spaces and with underscores, as either may head a column."""
    ways = [w for t in titles for w in (t, t.replace("_", " "), t.replace(" ", "_"))]
    return list({folded(way): way for way in ways}.values())


def _participant_id(text: str) -> str:
    if not text:
        raise ValueError("is empty, and every patient needs a participant ID")
    if len(text) > LONGEST_ID or not text.isprintable():
        raise ValueError(f"should be one line of {LONGEST_ID} characters at most")
    return text
