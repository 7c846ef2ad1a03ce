"""Finding the row that names the columns, and the table beneath it."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from candor_base.refusal import Fault, Refusal
from spreadsheets.grid import Grid, column_letters
from spreadsheets.table import folded

ROWS_SEARCHED = 100
MOST_FULL_ROWS_ABOVE = 2
FIGURE = re.compile(r"[-+]?\d[\d.,/-]*")


@dataclass(frozen=True)
class Header:
    position: int
    names: list[str]
    matches: int
    """How many of the wanted names it has."""


def find_header(grid: Grid, wanted: Sequence[str]) -> Header | None:
    """Find the row with most of the wanted names, or else the first that is wider than a title."""
    sought = {folded(name) for name in wanted}
    rows = []
    for position in grid.filled_rows()[:ROWS_SEARCHED].tolist():
        names = grid.row(position)
        rows.append(Header(position, names, len(sought.intersection(map(folded, set(names))))))
    if not rows:
        return None
    widest = max(_filled(row.names) for row in rows)
    first = next(row for row in rows if 2 * _filled(row.names) > widest)
    best = max(rows, key=lambda row: (row.matches, row.position >= first.position))
    # One wanted word further down may be somebody's answer, and the rows above it data.
    is_chance = best.matches == 1 and _filled(best.names) <= _filled(first.names)
    return first if not best.matches or (is_chance and best.position > first.position) else best


def check_above(grid: Grid, header: Header, name: str) -> None:
    """Refuse data above the header, as when a sheet was sorted together with its header."""
    above = {at: grid.row(at) for at in grid.filled_rows()[:ROWS_SEARCHED] if at < header.position}
    full = [at for at, row in above.items() if _filled(row) > max(2, _filled(header.names) / 2)]
    faults = [
        Fault(f"row {at + 1}", f"looks like data, but the header is in row {header.position + 1}")
        for at in full
        if len(full) > MOST_FULL_ROWS_ABOVE
        or 2 * _filled(map(FIGURE.fullmatch, above[at])) >= _filled(above[at])
    ]
    if faults:
        raise Refusal(f"{name} should have only titles above its header:", faults)


def repeated_names(header: Header) -> frozenset[str]:
    return repeated_names_in(header.names)


def repeated_names_in(names: Iterable[str]) -> frozenset[str]:
    counts = Counter(folded(name) for name in names if name)
    return frozenset(name for name, times in counts.items() if times > 1)


def distinct_names(names: Sequence[str]) -> list[str]:
    """Number the later uses of a repeated name, as in `note (2)`."""
    taken, given = Counter[str](), {folded(name) for name in names}
    return [_unused(name, taken, given) for name in names]


def table_under(grid: Grid, header: Header) -> pd.DataFrame:
    """Return the table under the header. A column with no name is kept unless it is empty."""
    rows = _data_rows(grid, header)
    names, columns = [], []
    for position, code in enumerate(grid.codes[header.position]):
        cells = grid.codes[rows, position]
        if code or cells.any():
            names.append(grid.texts[code] or f"column {column_letters(position)}")
            codes, distinct = pd.factorize(cells)
            texts = pd.Index(grid.texts[distinct], dtype=str)
            columns.append(pd.Categorical.from_codes(codes, texts))
    named = dict(zip(distinct_names(names), columns, strict=True))
    return pd.DataFrame(named, index=pd.Index(rows + 1, dtype=np.int64), copy=False)


def _data_rows(grid: Grid, header: Header) -> NDArray[np.intp]:
    """Find the rows of data, skipping empty rows, rows of dashes and repeats of the header."""
    says_something = np.array([bool(text.strip("-–—")) for text in grid.texts])
    is_filled, differs = np.zeros((2, len(grid.codes)), bool)
    for column in grid.codes.T:
        is_filled |= says_something[column]
        differs |= column != column[header.position]
    rows = np.flatnonzero(is_filled & differs)
    return rows[rows > header.position]


def _unused(name: str, taken: Counter[str], given: set[str]) -> str:
    while True:
        taken[folded(name)] += 1
        if (times := taken[folded(name)]) == 1:
            return name
        if folded(numbered := f"{name} ({times})") not in given:
            return numbered


def _filled(cells: Iterable[object]) -> int:
    return sum(map(bool, cells))
