"""Excel and OpenDocument workbooks."""

import io
from collections.abc import Iterator
from dataclasses import replace
from zipfile import ZipFile

from python_calamine import (
    CalamineError,
    CalamineSheet,
    CalamineWorkbook,
    PasswordError,
    SheetTypeEnum,
)

from candor_base.refusal import Refusal
from spreadsheets.grid import Grid, as_text
from spreadsheets.limits import check_shape, check_unpacked
from spreadsheets.xlsx import WORKBOOK, Shown, as_excel_shows

OTHER_WORKBOOKS = {"xl/workbook.bin", "content.xml"}


def read_workbook(data: bytes, name: str) -> dict[str, Grid]:
    shown = _shown(data, name) if data.startswith(b"PK") else None
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    except PasswordError:
        raise Refusal(f"{name} is protected by a password. Save a copy without one.") from None
    caution = (
        f"In a workbook of this kind, an error such as #REF! is read as blank and 007 may be read "
        f"as 7. If {name} has either, save it as .xlsx."
    )
    grids = {}
    for title in (one.name for one in book.sheets_metadata if one.typ == SheetTypeEnum.WorkSheet):
        sheet = _sheet(book, title, name)
        grid = Grid.of(_rows(sheet, (shown or {}).get(title, {})), name)
        grids[title] = replace(grid, notes=(caution,) if shown is None else ())
    return grids


def _sheet(book: CalamineWorkbook, title: str, name: str) -> CalamineSheet:
    try:
        sheet = book.get_sheet_by_name(title)
    except CalamineError as error:
        if "Cell limit" not in str(error):
            raise
        raise Refusal(
            f"The sheet {title} of {name} is too large. Look for a stray cell far from the table."
        ) from None
    bottom, right = sheet.end or (0, 0)
    check_shape(name, bottom + 1, right + 1)
    return sheet


def _shown(data: bytes, name: str) -> dict[str, Shown] | None:
    with ZipFile(io.BytesIO(data)) as archive:
        check_unpacked(name, sum(part.file_size for part in archive.infolist()))
        if WORKBOOK in archive.namelist():
            return as_excel_shows(archive)
        if OTHER_WORKBOOKS.isdisjoint(archive.namelist()):
            raise Refusal(f"{name} is a ZIP archive or a document, and not a workbook.")
    return None


def _rows(sheet: CalamineSheet, shown: Shown) -> Iterator[list[str]]:
    """List a sheet's rows. A cell that is merged down several rows is repeated in each."""
    tops = {
        (top, left): bottom
        for (top, left), (bottom, _) in sheet.merged_cell_ranges or ()
        if bottom > top
    }
    carried: dict[int, tuple[str, int]] = {}
    merged_columns = {left for _, left in tops}
    for number, values in enumerate(sheet.to_python(skip_empty_area=False)):
        row = list(map(as_text, values))
        for column, text in shown.get(number, {}).items():
            row += [""] * (column + 1 - len(row))
            row[column] = text
        is_filled = any(row)
        for column in (column for column in merged_columns if column < len(row)):
            if (number, column) in tops:
                carried[column] = row[column], tops[number, column]
            elif is_filled and column in carried and number <= carried[column][1]:
                row[column] = carried[column][0]
        yield row
