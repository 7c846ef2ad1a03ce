"""Workbooks as Candor writes them. Text is always a text cell, so none of it runs as a formula."""

from collections.abc import Iterable
from datetime import date
from pathlib import Path
from typing import Any

import xlsxwriter

from candor_base.refusal import Refusal
from spreadsheets.writing.table import LabelledTable

MOST_ROWS, MOST_COLUMNS = 1_048_575, 16_384


def save_workbook(sheets: Iterable[LabelledTable], path: Path) -> None:
    options = {"constant_memory": True, "tmpdir": str(path.parent), "use_zip64": True}
    with xlsxwriter.Workbook(str(path), options) as book:
        for sheet in sheets:
            _write(sheet, book)


def _write(sheet: LabelledTable, book: Any) -> None:
    if len(sheet.variables) > MOST_COLUMNS:
        raise Refusal(f"Excel holds {MOST_COLUMNS:,} columns at most. Choose another format.")
    page = book.add_worksheet(sheet.title)
    bold, day = book.add_format({"bold": True}), book.add_format({"num_format": "yyyy-mm-dd"})
    page.freeze_panes(1, 1)
    for column, variable in enumerate(sheet.variables):
        least = 7 if variable.type == "number" else 12
        page.set_column(column, column, max(least, len(variable.name) + 2))
        page.write_string(0, column, variable.name, bold)
    for row, cells in enumerate(sheet.rows, 1):
        if row > MOST_ROWS:
            raise Refusal(f"Excel holds {MOST_ROWS:,} rows at most. Choose another format.")
        for column, cell in enumerate(cells):
            if cell is None or cell == "":
                continue
            if isinstance(cell, date):
                page.write_datetime(row, column, cell, day)
            elif not isinstance(cell, str):
                page.write_number(row, column, cell)
            elif cell.startswith("<r>") and cell.endswith("</r>"):
                # XlsxWriter would take this for its own markup, and write it unescaped.
                page.write_rich_string(row, column, cell[0], cell[1], cell[2:])
            else:
                page.write_string(row, column, cell)
