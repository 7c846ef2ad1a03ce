"""Reading a file's dates, days and deaths. A patient's death may be on any of their rows."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any

import pandas as pd
from django.utils.translation import gettext as _

from candor_base.refusal import MOST_LISTED, Fault
from candor_base.text.prose import listed
from exchange.imports.choices import DEATH_ROLES
from exchange.imports.matching import Matching
from patients.models import Patient
from spreadsheets.cells import ColumnReader, is_blank, read_date_columns, shown
from spreadsheets.numerals import Numerals
from spreadsheets.table import Table, folded
from studies.offsets import MOST_DAYS

DIED = dict.fromkeys(("1", "yes", "y", "true", "dead", "died", "deceased"), True)
DIED |= dict.fromkeys(("0", "no", "n", "false", "alive"), False)


@dataclass
class Death:
    """What a file says of one patient's death."""

    on: date | None = None
    day: float | None = None
    places: dict[str, str] = field(default_factory=dict)
    """The first cell that gives each of its roles, such as `row 4, death`."""

    def fault(self, message: str, role: str = "") -> Fault:
        return Fault(self.places.get(role) or next(iter(self.places.values())), message)


class Times:
    """`dates` and `days` are by row number, and `deaths` by participant ID."""

    def __init__(self, matching: Matching) -> None:
        self.matching, self._columns = matching, matching.columns.of
        self.dates: dict[Any, date | None] = {}
        self.days: dict[Any, float] = {}
        self.deaths: dict[str, Death] = {}
        self._stated: dict[str, dict[Any, Any]] = {}
        self._later_deaths: list[int] = []
        self._alive: dict[str, Any] = {}

    def read(self, table: Table, used: "pd.Series[bool]", most: int) -> None:
        """Read the `used` rows' dates and days, and every row's deaths, or refuse them."""
        of, cells = self._columns, table.categorical
        own = [of[role] for role in ("date", "day") if role in of]
        # Rows that are left out may hold a death, but their own dates and days do not matter.
        blanked = {c: cells[c].astype(str).where(used, "").astype("category") for c in own}
        table = replace(table, categorical=cells.assign(**blanked))
        reader, roles = ColumnReader(table, most), [r for r in ("date", "death_date") if r in of]
        dated = read_date_columns(reader, [of[r] for r in roles], self.matching.choices.dates)
        found: dict[str, pd.Series[Any]] = {role: dated[of[role]] for role in roles}
        found |= {role: _days(reader, of[role]) for role in ("day", "death_day") if role in of}
        if "died" in of:
            found["died"] = reader.read(of["died"], _has_died, object)
        reader.refuse_faults(f"{table.name} has dates or days that cannot be read:")
        given = {role: values.dropna().to_dict() for role, values in found.items()}
        self.dates, self.days = given.pop("date", {}), given.pop("day", {})
        self._stated = given

    def gather_deaths(self, patients: "pd.Series[str]") -> Iterator[Fault]:
        """Collect each patient's earliest death, as `candor analyse` does, and list faults."""
        ids = patients.to_dict()
        for role, values in self._stated.items():
            for row, value in sorted(values.items(), key=lambda cell: cell[1]):
                if value is False:
                    self._alive[ids[row]] = row
                    continue
                death = self.deaths.setdefault(ids[row], Death())
                if role not in death.places:
                    death.places[role] = f"row {row}, {self._columns[role]}"
                    death.on = value if role == "death_date" else death.on
                    death.day = value if role == "death_day" else death.day
                elif value not in (death.on, death.day) and role != "died":
                    self._later_deaths.append(row)
        yield from self._flags_as_days()
        for code, row in self._alive.items():
            # A column of yes and no may change from no to yes, so one yes settles it.
            if (dead := self.deaths.get(code)) and "died" not in dead.places:
                message = _("{patient} has a death here, but is alive in row {row}")
                yield dead.fault(message.format(patient=shown(code), row=row))

    def says_if_alive(self, patient: str) -> bool:
        """Say whether the file would show this patient's death. An export knows when it cannot."""
        if self.matching.columns.is_export:
            return patient in self._alive
        return any(role in self._columns for role in DEATH_ROLES)

    def notes(self, rows: dict[str, list[tuple[int, str]]]) -> Iterator[str]:
        """Tell of deaths that differ or are left out, and of answers after a death."""
        if self._later_deaths:
            note = _(
                "Check the deaths: another row gives the patient an earlier one than these rows "
                "do: {rows}. The earliest is taken."
            )
            yield note.format(rows=listed(map(str, sorted(self._later_deaths)), most=MOST_LISTED))
        if unread := [shown(code) for code in self.deaths if code and code not in rows]:
            note = _("These patients’ rows are all left out, so their deaths are too: {patients}.")
            yield note.format(patients=listed(unread, most=MOST_LISTED))
        dead = self.matching.study.patients.filter(left_because=Patient.Leaving.DIED)
        stored = dead.values_list("code", "left_on", "death_day")
        deaths = {code: Death(on, day) for code, on, day in stored} | self.deaths
        late = [
            row
            for code, death in deaths.items()
            for row, _timepoint in rows.get(code, ())
            if _is_after(self.dates.get(row), death.on) or _is_after(self.days.get(row), death.day)
        ]
        if late:
            note = _(
                "Check the deaths: the patient’s comes before the answers in these rows: {rows}. "
                "Those answers are kept, and the death counts only after them."
            )
            yield note.format(rows=listed(map(str, sorted(late)), most=MOST_LISTED))

    def _flags_as_days(self) -> Iterator[Fault]:
        days = [death.day for death in self.deaths.values() if death.day is not None]
        if len(days) > 1 and set(days) <= {0, 1} and not self.matching.columns.is_export:
            message = _("holds only 0 and 1, which are not days; name it with --column died=NAME")
            yield Fault(self._columns["death_day"], message)


def _is_after(first: Any, second: Any) -> bool:
    return first is not None and second is not None and bool(first > second)


def _days(reader: ColumnReader, column: str) -> "pd.Series[float]":
    numerals = Numerals(reader.table, reader.texts(column))

    def parse(text: str) -> float | None:
        if is_blank(text):
            return None
        if (number := numerals.read(text)) is None or abs(number) > MOST_DAYS:
            raise ValueError(_("{text} is not a number of days").format(text=shown(text)))
        return number

    return reader.read(column, parse, float)


def _has_died(text: str) -> bool | None:
    if folded(text) not in DIED and not is_blank(text):
        raise ValueError(_("{text} is not yes, no, 1 or 0").format(text=shown(text)))
    return DIED.get(folded(text))
