"""Excel and OpenDocument workbooks."""

import io

from python_calamine import CalamineWorkbook

from spreadsheets.grid import Grid, as_text


def read_workbook(data: bytes, name: str) -> dict[str, Grid]:
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    return {
        title: Grid.of(
            (list(map(as_text, r)) for r in book.get_sheet_by_name(title).to_python(False)), name
        )
        for title in book.sheet_names
    }
