"""A matched file's rows, read and checked as far as they can be without the database."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date
from typing import Any, NoReturn

import numpy as np
import pandas as pd
from django.utils.translation import gettext as _

from candor_base.refusal import Fault, Refusal
from exchange.imports.characteristics import Characteristics
from exchange.imports.matching import Matching
from exchange.imports.response_details import details_by_row
from exchange.imports.times import Times
from questionnaires import answerfile
from questionnaires.answerfile.exports import is_skipped
from questionnaires.definition import Answers
from questionnaires.kinds import as_code
from questionnaires.models import InstrumentVersion
from spreadsheets.cells import shown
from spreadsheets.table import Table
from studies.patientfile import LONGEST_ID

MOST_FAULTS = 10_000


@dataclass(frozen=True)
class Row:
    number: int
    patient: str
    timepoint: str
    day: date | None
    version: InstrumentVersion
    answers: Answers
    """The answers to the items that have a column."""
    facts: dict[str, Any]
    """What an export says of the response, by the names of its fields."""
    skipped: list[str]
    """The items of an unfinished form that were skipped, rather than not reached."""
    days_since_baseline: float | None = None

    def fault(self, message: str, column: str | None = None) -> Fault:
        return Fault(f"row {self.number}, {column}" if column else f"row {self.number}", message)


class Rows:
    """Reads a file's rows, or refuses it with all its faults in the order of the rows."""

    def __init__(self, matching: Matching) -> None:
        self.matching, self.notes = matching, list(matching.notes())
        self._faults, self._unlisted = list(matching.faults()), 0
        timepoints = matching.timepoints
        left_out = [label for label, code in timepoints.matches.items() if code == ""]
        self._numbers = timepoints.cells.index[~timepoints.cells.isin(left_out)]
        self.passed_over = len(matching.table.categorical) - len(self._numbers)
        self._versions: dict[int, InstrumentVersion] = {}
        self._answers: dict[int, tuple[list[str], Any]] = {}
        self.times = Times(matching)
        self._facts: Callable[[int], dict[str, Any]] = lambda number: {}
        for number, version in matching.versions.items():
            with self._collecting_faults():
                self._read_answers(number, version)
        with self._collecting_faults():
            self._read_dates_and_details()
        if (everyone := matching.text("patient")) is not None:
            self._keys = pd.DataFrame({"patient": everyone, "timepoint": timepoints.codes()})
            self._keys = self._keys.loc[self._numbers]
            self._faults += [*self._missing_keys(), *self._repeats(), *self._in_two_arms(everyone)]
            self._faults += self.times.gather_deaths(everyone)
        if self._faults or everyone is None:
            refuse(matching.table.name, self._faults, self._unlisted)
        self.arms = _first_of(matching.arms.codes(), everyone)
        sites = matching.text("site")
        self.sites = {} if sites is None else _first_of(sites, everyone)
        self.characteristics = Characteristics(matching, everyone)
        self.notes += self.characteristics.notes
        self.of_patient: dict[str, list[tuple[int, str]]] = {}
        """The number and timepoint of each row, by participant ID."""
        for number, patient, timepoint in self._keys.itertuples():
            self.of_patient.setdefault(patient, []).append((number, timepoint))
        self.notes += self.times.notes(self.of_patient)

    def of(self, patient: str) -> Iterator[Row]:
        for number, timepoint in self.of_patient[patient]:
            codes, cells = self._answers[number]
            answers = dict(zip(codes, cells.tolist(), strict=True))
            facts = self._facts(number)
            day, version = self.times.dates.get(number), self._versions[number]
            skipped = self._skipped(number, version) if facts.get("status") == "partial" else []
            since = self.times.days.get(number)
            yield Row(number, patient, timepoint, day, version, answers, facts, skipped, since)

    def _skipped(self, number: int, version: InstrumentVersion) -> list[str]:
        cells = self.matching.table.categorical
        columns = self.matching.columns.items(version.instrument)
        return [code for code, c in columns.items() if is_skipped(str(cells.at[number, c]))]

    @contextmanager
    def _collecting_faults(self) -> Iterator[None]:
        try:
            yield
        except Refusal as refusal:
            self._faults += refusal.faults or [Fault("", refusal.summary)]
            self._unlisted += refusal.total - len(refusal.faults)

    def _table(self, version: InstrumentVersion) -> Table:
        columns, instrument = self.matching.columns, version.instrument
        if columns.redcap is None:
            return self.matching.table
        return columns.redcap.plain(instrument, columns.items(instrument), columns.of.get("date"))

    def _read_answers(self, number: str, version: InstrumentVersion) -> None:
        matching, instrument = self.matching, version.instrument
        columns, table = matching.columns.items(instrument), self._table(version)
        self._faults += answerfile.summary_rows(table)
        if not columns:
            raise Refusal(f"{table.name} has no column for any item of {instrument.name}.")
        self._faults += answerfile.absent_items(instrument, columns, matching.columns.unused)
        if absent := [code for code in instrument.item if code not in columns]:
            note = _("These items have no column, and are stored as skipped: {items}.")
            self.notes.append(note.format(items=answerfile.first_names(absent)))
        used = table.categorical.index.to_series().isin(self._numbers)
        if number:
            used &= table.categorical[table.column("version") or ""] == number
        frame = answerfile.answers_in(
            instrument,
            table.only(used, columns.values()),
            columns,
            missing=matching.choices.missing,
            written_as=matching.written_as,
            most=MOST_FAULTS,
        )
        cells, codes = np.empty((len(frame), len(columns)), object), list(columns)
        for at, code in enumerate(codes):
            places, distinct = pd.factorize(frame[code])
            typed = map(str if instrument.kind(code).text else as_code, distinct.tolist())
            cells[:, at] = np.array([*typed, None], object)[places]
        numbers = frame.index.tolist()
        self._answers |= {n: (codes, row) for n, row in zip(numbers, cells, strict=True)}
        self._versions |= dict.fromkeys(numbers, version)

    def _read_dates_and_details(self) -> None:
        matching, table = self.matching, self._table(self.matching.version)
        used = table.categorical.index.to_series().isin(self._numbers)
        self.times.read(table, used, MOST_FAULTS)
        if matching.columns.is_export:
            self._facts = details_by_row(table, matching.version.code)

    def _missing_keys(self) -> Iterator[Fault]:
        of, ids = self.matching.columns.of, self._keys["patient"]
        for row in ids.index[ids == ""]:
            yield Fault(f"row {row}, {of['patient']}", "is blank, and every row needs its patient")
        for row in ids.index[ids.str.len() > LONGEST_ID]:
            message = _("a participant ID may have {most} characters at most")
            yield Fault(f"row {row}, {of['patient']}", message.format(most=LONGEST_ID))
        cells = self.matching.timepoints.cells
        for row in cells.index[cells == ""]:
            yield Fault(f"row {row}, {cells.name}", "is blank, and every row needs its timepoint")

    def _repeats(self) -> Iterator[Fault]:
        keys, first = self._keys[(self._keys != "").all(axis=1)], dict[tuple[str, str], int]()
        for row, patient, timepoint in keys[keys.duplicated(keep=False)].itertuples():
            if (earlier := first.setdefault((patient, timepoint), row)) != row:
                message = f"{shown(patient)} already has row {earlier} at {timepoint}"
                yield Fault(f"row {row}, {self.matching.columns.of['patient']}", message)

    def _in_two_arms(self, patients: "pd.Series[str]") -> Iterator[Fault]:
        given = self.matching.arms.codes()
        first = patients.map(_first_of(given, patients))
        for row in given.index[(given != "") & (given != first)]:
            message = f"is in {given[row]} here, but in {first[row]} on an earlier row"
            yield Fault(f"row {row}, {given.name}", f"{shown(patients[row])} {message}")


def refuse(name: str, faults: list[Fault], unlisted: int = 0) -> NoReturn:
    def row(fault: Fault) -> int:
        found = re.match(r"row (\d+)", fault.place)
        return int(found[1]) if found else 0

    listed = sorted(faults, key=row)[:MOST_FAULTS]
    raise Refusal(f"Nothing was imported from {name}:", listed, total=len(faults) + unlisted)


def _first_of(cells: "pd.Series[str]", patients: "pd.Series[str]") -> dict[Any, str]:
    """Return each patient's first cell that is not empty, which applies to all their rows."""
    return cells[cells != ""].groupby(patients).first().to_dict()
