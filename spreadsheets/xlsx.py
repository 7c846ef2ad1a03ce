"""Correcting the cells of an .xlsx that calamine reads differently from how Excel shows them.

It gives an error and an uncalculated formula as empty, the identifier 007 as 7, and 50% as 0.5.
"""

import io
import posixpath
import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element, fromstring, iterparse
from zipfile import ZipFile

from spreadsheets.grid import as_text

Shown = dict[int, dict[int, str]]
"""Text by row and column, counted from 0."""

WORKBOOK = "xl/workbook.xml"
STYLES = "xl/styles.xml"
RELATIONS = "xl/_rels/workbook.xml.rels"
BUILT_IN_FORMATS = {"9": "0%", "10": "0.00%"}
PADDED = re.compile(r'(?:"([^"]*)")?(00+)')
PERCENT = re.compile(r"[#0.,]+ ?%")
ERROR_OR_FORMULA = re.compile(rb"""t=["']e["']|<(\w+:)?f[ >/]""")


def as_excel_shows(archive: ZipFile) -> dict[str, Shown]:
    """Return the cells to correct in each sheet, by title."""
    book = _parsed(archive, WORKBOOK)
    paths = {one.get("Id"): one.get("Target", "") for one in _parsed(archive, RELATIONS)}
    formats = _formats(_parsed(archive, STYLES)) if STYLES in archive.namelist() else {}
    # Programs that write formulas without working them out put 0, and ask Excel to do it.
    is_stale = any(c.get("fullCalcOnLoad") in ("1", "true") for c in book.iterfind("{*}calcPr"))
    sheets = {}
    for sheet in book.iterfind("{*}sheets/{*}sheet"):
        relation = next((value for key, value in sheet.items() if key.endswith("}id")), None)
        path = posixpath.normpath(posixpath.join("/xl", paths.get(relation, ""))).lstrip("/")
        if path in archive.namelist():
            sheets[sheet.get("name", "")] = _sheet(archive.read(path), formats, is_stale)
    return sheets


def _parsed(archive: ZipFile, path: str) -> Element:
    return fromstring(archive.read(path))  # noqa: S314 (isolation.py bounds time and memory)


def _formats(styles: Element) -> dict[str, str]:
    """Return the number format of each style that pads with zeros or shows a percentage."""
    own = styles.iterfind("{*}numFmts/{*}numFmt")
    codes = BUILT_IN_FORMATS | {one.get("numFmtId", ""): one.get("formatCode", "") for one in own}
    used = (codes.get(xf.get("numFmtId", ""), "") for xf in styles.iterfind("{*}cellXfs/{*}xf"))
    return {
        str(style): code
        for style, code in enumerate(used)
        if PADDED.fullmatch(code) or PERCENT.fullmatch(code)
    }


def _sheet(xml: bytes, formats: dict[str, str], is_stale: bool) -> Shown:
    shown: Shown = {}
    if formats or ERROR_OR_FORMULA.search(xml):
        for row, column, cell in _cells(xml):
            if text := _text(cell, formats.get(cell.get("s", ""), ""), is_stale):
                shown.setdefault(row, {})[column] = text
    return shown


def _cells(xml: bytes) -> Iterator[tuple[int, int, Element]]:
    """List a sheet's cells with their positions. One with no address follows the one before."""
    row = 0
    for _, element in iterparse(io.BytesIO(xml)):  # noqa: S314
        if element.tag.rpartition("}")[2] == "row":
            row, column = int(element.get("r", row + 1)), 0
            for cell in element:
                column = _column_number(cell.get("r", "")) or column + 1
                yield row - 1, column - 1, cell
            element.clear()


def _column_number(address: str) -> int:
    letters = address.rstrip("0123456789").upper()[:3]
    return sum((ord(c) - ord("@")) * 26**place for place, c in enumerate(reversed(letters)))


def _text(cell: Element, number_format: str, is_stale: bool) -> str | None:
    kind, value, formula = cell.get("t", "n"), cell.findtext("{*}v"), cell.findtext("{*}f")
    if kind == "e":
        return value or "#VALUE!"
    if kind != "n":
        return None
    if formula is not None and (not value or (is_stale and value == "0")):
        return f"={formula or '…'}"
    if not (value and number_format):
        return None
    if padded := PADDED.fullmatch(number_format):
        return (padded[1] or "") + as_text(float(value)).zfill(len(padded[2]))
    return as_text(float(value) * 100) + "%"
