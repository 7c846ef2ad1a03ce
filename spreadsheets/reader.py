"""The one reader of tables, for every upload and command. See docs/files.md."""

import re
from collections.abc import Mapping, Sequence

from candor_base.refusal import Refusal
from spreadsheets.delimited import check_rows, read_delimited
from spreadsheets.encoding import to_utf8
from spreadsheets.grid import Grid
from spreadsheets.header import Header, check_above, find_header, repeated_names, table_under
from spreadsheets.isolation import Kind, read_apart
from spreadsheets.limits import check_bytes
from spreadsheets.table import Mark, Table, folded
from spreadsheets.writing.table import CODEBOOK

SIGNATURES: dict[bytes, Kind] = {
    rb"PK\x03\x04|\xd0\xcf\x11\xe0": "workbook",
    rb"\$FL[23]@|<stata_dta>|[\x68-\x73][\x01\x02]\x01": "dataset",
}
OTHER_FORMATS = {
    rb"%PDF-": "a PDF",
    rb"\x1f\x8b|BZh\d1AY|\xfd7zXZ|7z\xbc\xaf|Rar!\x1a": "a compressed archive",
    rb"(?i)(\xef\xbb\xbf)?\s*<(\?xml|!doctype|html|table)": "a web page or XML",
    rb'\s*(\[\s*)?\{\s*"': "JSON",
}


def read_table(
    data: bytes,
    *,
    name: str,
    wanted: Sequence[str] = (),
    languages: Sequence[str] = (),
    encoding: str | None = None,
    sheet: str | None = None,
    decimal: Mark | None = None,
) -> Table:
    """Read a file's table, or raise a Refusal. The format is detected from the bytes.

    `name` is only for messages. `wanted` columns help to find the sheet and the header, and
    `languages` the encoding. `encoding`, `sheet` and `decimal` settle what the file leaves open.
    """
    check_bytes(name, len(data))
    separator, notes = None, list[str]()
    if kind := _binary_kind(data, name):
        sheets = read_apart(kind, data, name)
    else:
        utf8, notes = to_utf8(data, name, languages, encoding)
        grid, separator = read_delimited(utf8, name, wanted)
        sheets = {"": grid}
    if len(sheets) > 1 and sheet is None:
        sheets.pop(CODEBOOK, None)
    title, header = _choose(sheets, name, wanted, sheet)
    grid = sheets[title]
    if len(sheets) > 1 and sheet is None:
        notes.append(f"{name} has several sheets, and “{title}” was read.")
    check_above(grid, header, name)
    if separator:
        check_rows(grid, header, separator, name)
    repeated = repeated_names(header)
    if twice := [column for column in wanted if folded(column) in repeated]:
        raise Refusal(f"{name} has more than one column called {', '.join(twice)}.")
    return Table(
        name,
        table_under(grid, header),
        decimal=decimal,
        writes_points=separator in (None, ","),
        repeated=repeated,
        value_labels=grid.value_labels,
        notes=(*notes, *grid.notes),
    )


def _binary_kind(data: bytes, name: str) -> Kind | None:
    for signature, what in OTHER_FORMATS.items():
        if re.match(signature, data[:200]):
            raise Refusal(f"{name} is {what}. Candor reads CSV, Excel, SPSS and Stata files.")
    return next((kind for start, kind in SIGNATURES.items() if re.match(start, data)), None)


def _choose(
    sheets: Mapping[str, Grid], name: str, wanted: Sequence[str], asked: str | None
) -> tuple[str, Header]:
    """Choose the sheet that was asked for, or the only one that has the wanted columns."""
    if asked is not None and "" not in sheets:
        titles = ", ".join(sheets)
        sheets = {title: grid for title, grid in sheets.items() if folded(title) == folded(asked)}
        if not sheets:
            raise Refusal(f"{name} has no sheet called {asked}. It has: {titles}.")
    headers = {t: header for t, grid in sheets.items() if (header := find_header(grid, wanted))}
    if not headers:
        raise Refusal(f"{name} is empty.")
    most = max(header.matches for header in headers.values())
    # A sheet that lacks a column or two is still a rival: its rows must not vanish unseen.
    near = [title for title, header in headers.items() if 4 * header.matches >= 3 * most]
    rivals = [t for t in near if sheets[t].filled_rows()[-1] > headers[t].position] or near[:1]
    if len(rivals) > 1:
        raise Refusal(
            f"{name} has several sheets that could hold the table: {', '.join(rivals)}. "
            "Name one with --sheet, or save it as a file of its own."
        )
    return rivals[0], headers[rivals[0]]
