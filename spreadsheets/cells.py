"""Parsing a column's text. Each distinct text is parsed once, and faults name their rows."""

from collections.abc import Callable, Mapping, Sequence
from datetime import date
from typing import Any, Literal

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from candor_base.refusal import MOST_LISTED, Fault, Refusal
from spreadsheets import dates
from spreadsheets.numerals import Numerals
from spreadsheets.table import Table, folded

Order = Literal["dmy", "mdy"]

# "None" is not here: in a symptom questionnaire it is an answer.
BLANKS = frozenset(
    {"", ".", "-", "--", "–", "—", "na", "n/a", "n.a.", "#n/a", "<na>", "nan", "nat", "null"}
    | {"#null!", "\\n", "missing", "(blank)", "n/d", "#n/d", "#nv"}
)
MOST_SHOWN = 60


def is_blank(text: str) -> bool:
    """Say whether text is a usual way to write "no value". Not for IDs, as NA can be one."""
    return folded(text) in BLANKS


def shown(text: str) -> str:
    """Shorten a cell for a message, and remove line breaks and control characters."""
    line = "".join(c if c.isprintable() else " " for c in text[:MOST_SHOWN])
    return line + "…" * (len(text) > MOST_SHOWN)


class ColumnReader:
    """Parses columns of a table, and collects their faults to refuse them together."""

    def __init__(self, table: Table, most: int = MOST_LISTED) -> None:
        """Keep up to `most` faults of each column, and only count the rest."""
        self.table = table
        self._most = most
        self._faults: list[tuple[int, Fault]] = []
        self._total = 0

    def texts(self, column: str) -> list[str]:
        return list(self._cells(column).cat.categories.tolist())

    def read(self, column: str, parse: Callable[[str], Any], dtype: type) -> "pd.Series[Any]":
        """Parse a column. `parse` returns a value or None for a blank, or raises a ValueError."""
        texts = self.texts(column)
        values: NDArray[Any] = np.full(len(texts), None, dtype)
        complaints = {}
        for code, text in enumerate(texts):
            try:
                values[code] = parse(text)
            except ValueError as error:
                complaints[code] = str(error)
        cells = self._cells(column)
        codes = cells.cat.codes.to_numpy()
        wrong = np.flatnonzero(np.isin(codes, list(complaints))) if complaints else codes[:0]
        self._total += len(wrong)
        for position in wrong[: self._most]:
            place = f"row {cells.index[position]}, {cells.name}"
            self._faults.append((position, Fault(place, complaints[codes[position]])))
        return pd.Series(values[codes], cells.index, dtype=dtype, name=cells.name, copy=False)

    def refuse_faults(self, summary: str, first: Sequence[Fault] = ()) -> None:
        by_row = [fault for _, fault in sorted(self._faults, key=lambda found: found[0])]
        if first or by_row:
            raise Refusal(summary, [*first, *by_row], total=len(first) + self._total)

    def _cells(self, column: str) -> "pd.Series[Any]":
        if (found := self.table.column(column)) is None:
            raise Refusal(f"{self.table.name} has no column called {column}.")
        return self.table.categorical[found]


def read_numbers(table: Table, column: str) -> "pd.Series[float]":
    reader = ColumnReader(table)
    numerals = Numerals(table, reader.texts(column))

    def parse(text: str) -> float | None:
        if (number := numerals.read(text)) is None and not is_blank(text):
            raise ValueError(f"{shown(text)} is not a number")
        return number

    numbers = reader.read(column, parse, float)
    reader.refuse_faults(f"{table.name} has numbers that cannot be read:")
    return numbers


def read_dates(
    table: Table, column: str, order: Order | None = None, most: int = MOST_LISTED
) -> "pd.Series[Any]":
    reader = ColumnReader(table, most)
    read = read_date_columns(reader, [column], order)
    reader.refuse_faults(f"{table.name} has dates that cannot be read:")
    return read[column]


def read_date_columns(
    reader: ColumnReader, columns: Sequence[str], order: Order | None = None
) -> dict[str, "pd.Series[Any]"]:
    """Read columns of dates that share one order of day and month, which any date can settle."""
    found = {text: dates.readings(text) for column in columns for text in reader.texts(column)}
    orders, why = ({order}, f"--dates {order}") if order else _orders_left(found)

    def parse(text: str) -> date | None:
        days = sorted({day for one, day in found[text].items() if one in orders})
        if len(days) > 1:
            choices = " or ".join(f"{day.day} {day:%B %Y}" for day in days)
            raise ValueError(f"{text} could be {choices}; give --dates dmy or --dates mdy")
        if found[text] and not days:
            raise ValueError(f"{text} has its day and month in another order than {why}")
        if not days and not is_blank(text):
            raise ValueError(f"{shown(text)} is not a date, such as 2026-03-31")
        return days[0] if days else None

    return {column: reader.read(column, parse, object) for column in columns}


def _orders_left(found: Mapping[str, Mapping[str, date]]) -> tuple[set[str], str]:
    """Return the orders of day and month that the dates allow, and the date that decided it."""
    orders, witness = set(dates.ORDERS), ""
    for text, days in found.items():
        if set() < (left := orders & set(days)) < orders:
            orders, witness = left, text
    return orders, witness
