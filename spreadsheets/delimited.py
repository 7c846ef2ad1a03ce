"""Reading CSV and TSV. Cells that may have slipped into the wrong column or row are refused."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice

import numpy as np

from candor_base.refusal import MOST_LISTED, Fault, Refusal
from spreadsheets.formulas import unguarded
from spreadsheets.grid import Grid, tidy
from spreadsheets.header import ROWS_SEARCHED, Header, find_header
from spreadsheets.limits import MOST_COLUMNS

SEPARATORS = ",;\t|"
SEP_LINE = re.compile(rb'"?sep=([\t -~])"?[,;\t ]*(?:\r\n?|\n)', re.IGNORECASE)
SAMPLE_BYTES = 1_000_000


def read_delimited(utf8: bytes, name: str, wanted: Sequence[str]) -> tuple[Grid, str]:
    """Read delimited text. Return its cells and its separator."""
    if not utf8.lstrip(f"{SEPARATORS} \r\n".encode()):
        raise Refusal(f"{name} is empty.")
    if declared := SEP_LINE.match(utf8):
        # Excel hides this line, and numbers the rows from the next.
        separator, utf8 = declared[1].decode(), utf8[declared.end() :]
    if not declared or separator == '"':
        sample = utf8[:SAMPLE_BYTES].decode(errors="ignore")
        separator = max(SEPARATORS, key=lambda one: _fit(sample, one, name, wanted))
    try:
        return Grid.of(_rows(utf8, separator, name), name, _clean), separator
    except _BadQuoting:
        closed_up = _without_spaces_at_quotes(utf8, separator)
        return Grid.of(_rows(closed_up, separator, name), name, _clean), separator


def check_rows(grid: Grid, header: Header, separator: str, name: str) -> None:
    faults, total = _ragged(grid, header)
    swallowed = list(islice(_swallowed(grid, header, separator), MOST_LISTED))
    if faults or swallowed:
        summary = f"{name} has rows that do not line up with its header:"
        raise Refusal(summary, faults + swallowed, total=total + len(swallowed))


class _BadQuoting(Refusal):
    pass


def _clean(cell: str) -> str:
    return tidy(unguarded(cell.strip())) if "'" in cell or "=" in cell else tidy(cell)


def _fit(sample: str, separator: str, name: str, wanted: Sequence[str]) -> tuple[int, int, int]:
    """Rate a separator by the wanted names found, the rows as wide as the header, and its width."""
    rows: list[list[str]] = []
    reader = csv.reader(io.StringIO(sample, newline=""), delimiter=separator, skipinitialspace=True)
    with suppress(csv.Error):
        rows.extend(row[:MOST_COLUMNS] for row in islice(reader, 2 * ROWS_SEARCHED))
    grid = Grid.of(rows, name)
    header = find_header(grid, wanted)
    if header is None:
        return 0, 0, 0
    width = len(header.names)
    # Decimal commas can make even rows under what would then be a header of figures.
    is_header = width > 1 and (header.matches or not any(map(str.isdecimal, header.names[-1:])))
    return header.matches, int((grid.lengths == width).sum()) if is_header else 0, width


def _rows(utf8: bytes, separator: str, name: str) -> Iterator[list[str]]:
    lines = io.TextIOWrapper(io.BytesIO(utf8), encoding="utf-8", newline="")
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=separator != " ", strict=True)
    done = 0
    try:
        for row in reader:
            yield row
            done += 1
    except csv.Error as error:
        if "field limit" in str(error):
            cause = f"a cell is over {csv.field_size_limit():,} characters, or a quote is left open"
        elif "end of data" in str(error):
            cause = 'a quote (") is opened and never closed; the file may have been cut short'
        else:
            cause = 'a quote (") is out of place; inside a quoted cell, write it twice ("")'
        raise _BadQuoting(f"{name} cannot be read:", [Fault(f"row {done + 1}", cause)]) from None


def _without_spaces_at_quotes(utf8: bytes, separator: str) -> bytes:
    """Remove spaces around quoted cells, as the csv module refuses them after a closing quote."""
    edge = re.escape(separator.encode()) + rb"\r\n"
    quoted = rb'(?<![^%b]) *+("(?:[^"]++|"")*+")(?: |\xc2\xa0)*+(?![^%b])' % (edge, edge)
    return re.sub(quoted, rb"\1", utf8)


def _ragged(grid: Grid, header: Header) -> tuple[list[Fault], int]:
    rows = grid.filled_rows()
    rows = rows[rows > header.position]
    lengths, width = grid.lengths[rows], len(header.names)
    named = max(position for position, name in enumerate(header.names, 1) if name)
    fits = (lengths == width) | (lengths == named)
    # A separator may end every row. One more in only some rows has pushed their cells along.
    if len(rows) and lengths.min() == lengths.max() > named:
        fits = ~grid.codes[rows, width:].any(axis=1)
    faults = []
    for row in rows[~fits][:MOST_LISTED]:
        cells = grid.lengths[row]
        if cells > named:
            cure = "put quotes round a cell that holds the separator"
        elif row == rows[-1]:
            cure = "the file may have been cut short"
        else:
            cure = "keep the separator of each empty cell"
        counted = f"{cells} cell{'s' * int(cells != 1)}"
        faults.append(Fault(f"row {row + 1}", f"has {counted} and the header has {named}; {cure}"))
    return faults, int((~fits).sum())


def _swallowed(grid: Grid, header: Header, separator: str) -> Iterator[Fault]:
    """Find cells in which two stray quotes, such as ditto marks, have joined several rows."""
    gaps = len(header.names) - 1
    suspects = [code for text, code in grid.multiline.items() if _holds_rows(text, separator, gaps)]
    # With every other cell empty, the stripped text is empty too, and cannot show its row.
    if 0 in suspects:
        yield Fault("", 'a stray quote (") has drawn two rows into one')
    cells = np.isin(grid.codes, list(filter(None, suspects))) if suspects else grid.codes[:0]
    for row in np.flatnonzero(cells.any(axis=1)):
        yield Fault(f"row {row + 1}", 'a stray quote (") has drawn the next rows into one cell')


def _holds_rows(text: str, separator: str, gaps: int) -> bool:
    breaks = len(re.findall(r"[\r\n]+", text))
    found = text.count(separator)
    is_prose = gaps < 4 and found == text.count(f"{separator} ")
    return found > 0 and found == gaps * breaks and not is_prose
