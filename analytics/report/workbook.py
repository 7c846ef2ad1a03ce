"""A report as an Excel workbook: what it says, a sheet for each table, and the results unrounded.

Text is only ever written as a string, so nobody's words become a formula, a link or a number.
"""

import io
import re
from collections.abc import Sequence
from datetime import UTC
from math import ceil
from typing import Any

import xlsxwriter

from analytics.report.document import Cell, Document, Notice, Paragraph, Table
from analytics.report.wording import printable, width_of
from analytics.results import Results, Row

INK, MUTED, BRAND, WASH, CAUTION = "#16232b", "#45555f", "#0b4f6c", "#f3f6f8", "#9a5b00"
TONES = {"plain": INK, "good": "#17603a", "poor": "#9c2a1c", "muted": MUTED}
FIGURE = re.compile(r"−?\d{1,3}(,\d{3})*(?:\.(\d+))?")
LINE, TALLEST, WIDEST = 13.5, 409, 60
MOST_ROWS = 1_048_575
RESULTS_NOTE = "Every statistic, unrounded. The other sheets are rounded as the report prints them."


class WorksheetWriter:
    def __init__(self, book: "Book", name: str, widths: Sequence[float]) -> None:
        self.book, self.widths, self.row = book, widths, 0
        self._height = 0.0
        self.cells = book.file.add_worksheet(name)
        self.cells.hide_gridlines(2)
        self.cells.set_paper(9)
        self.cells.fit_to_pages(1, 0)
        self.cells.set_footer(f"&L{book.marks}&R&P / &N")
        for column, width in enumerate(widths):
            self.cells.set_column(column, column, width)

    def text(self, column: int, text: str, span: int = 1, **style: Any) -> None:
        self.cells.write_string(self.row, column, printable(text), self.book.format(**style))
        size, room = style.get("font_size", 10) / 10, sum(self.widths[column : column + span])
        lines = sum(ceil(size * width_of(line) / room) or 1 for line in text.split("\n"))
        self._height = max(self._height, LINE * size * lines)

    def end_row(self) -> None:
        """Finish a row and set its height, as spreadsheets do not fit rows to merged cells."""
        self.cells.set_row(self.row, min(self._height + 4, TALLEST))
        self.row, self._height = self.row + 1, 0

    def across(self, text: str, **style: Any) -> None:
        if len(self.widths) > 1:
            self.cells.merge_range(self.row, 0, self.row, len(self.widths) - 1, "")
        self.text(0, text, len(self.widths), **style)
        self.end_row()

    def pair(self, name: str, text: str, **style: Any) -> None:
        self.text(0, name, bold=True, **style)
        self.text(1, text, **style)
        self.end_row()


class Book:
    def __init__(self, stream: io.BytesIO, marks: str) -> None:
        self.file = xlsxwriter.Workbook(stream, {"in_memory": True})
        self.marks = marks
        self._formats: dict[str, Any] = {}

    def format(self, **style: Any) -> Any:
        if (key := repr(style)) not in self._formats:
            usual = {"font_name": "Arial", "font_size": 10, "font_color": INK, "valign": "top"}
            self._formats[key] = self.file.add_format(usual | {"text_wrap": True} | style)
        return self._formats[key]


def render(document: Document, results: Results) -> bytes:
    stream = io.BytesIO()
    book = Book(stream, document.marks)
    title = printable(f"{document.title}: {document.subtitle}")
    created = document.date.astimezone(UTC)
    book.file.set_properties({"title": title, "author": "Candor", "created": created})
    _about(WorksheetWriter(book, "About", (26, 110)), document)
    for start in range(0, len(results.rows) or 1, MOST_ROWS):
        name = f"Results {start // MOST_ROWS + 1}" if start else "Results"
        _results(book, name, results.rows[start : start + MOST_ROWS])
    for label, table in document.labelled(Table):
        _table(WorksheetWriter(book, label, _widths(table)), table, label)
    book.file.close()
    return stream.getvalue()


def _about(sheet: WorksheetWriter, document: Document) -> None:
    """Write the report's text, with a link in place of each table."""
    sheet.across(document.title, bold=True, font_size=16, font_color=BRAND)
    sheet.across(document.subtitle, font_size=12, font_color=MUTED)
    for name, fact in document.facts:
        sheet.pair(name, fact)
    for notice in document.notices:
        sheet.pair(notice.lead, notice.text, font_color=CAUTION)
    _link(sheet, "Results", RESULTS_NOTE)
    for section, blocks in document.numbered():
        if any(block.kind != "figure" for block, _ in blocks):
            sheet.row += 1
            sheet.across(section.heading, bold=True, font_size=12, font_color=BRAND)
        for block, label in blocks:
            if isinstance(block, Table):
                _link(sheet, label, block.caption)
            elif isinstance(block, Paragraph | Notice):
                colour = CAUTION if isinstance(block, Notice) else INK
                sheet.pair(block.lead, block.text, font_color=colour)


def _link(sheet: WorksheetWriter, name: str, caption: str) -> None:
    style = sheet.book.format(font_color=BRAND, underline=1)
    sheet.cells.write_url(sheet.row, 0, f"internal:'{name}'!A1", style, name)
    sheet.text(1, caption)
    sheet.end_row()


def _results(book: Book, name: str, rows: Sequence[Row]) -> None:
    """Write the results table with its header on the first row, for pivot tables and programs."""
    sheet = WorksheetWriter(book, name, (16, 16, 18, 22, 22, 22, 20, 80))
    for column, heading in enumerate(Row._fields):
        sheet.text(column, heading, bold=True, bottom=1, bg_color=WASH)
    sheet.cells.hide_gridlines(1)
    sheet.cells.freeze_panes(1, 0)
    sheet.cells.autofilter(0, 0, len(rows), len(Row._fields) - 1)
    for number, row in enumerate(rows, 1):
        for column, entry in enumerate(row):
            if isinstance(entry, float):
                sheet.cells.write_number(number, column, entry)
            elif entry:
                sheet.cells.write_string(number, column, printable(str(entry)))


def _widths(table: Table) -> list[float]:
    rows = [row for group in table.groups for row in group.rows]
    texts = (
        [column.heading, *(t for r in rows for t in (r[place].text, r[place].detail))]
        for place, column in enumerate(table.columns)
    )
    widths = [min(max(8, *map(width_of, [*entries, ""])), WIDEST) + 4.0 for entries in texts]
    return [width * max(1, WIDEST / sum(widths)) for width in widths]


def _table(sheet: WorksheetWriter, table: Table, label: str) -> None:
    sheet.across(f"{label}. {table.caption}", bold=True)
    sides = ["right" if column.holds == "figures" else "left" for column in table.columns]
    for place, column in enumerate(table.columns):
        sheet.text(place, column.heading, bold=True, top=2, bottom=1, align=sides[place], indent=1)
    sheet.end_row()
    sheet.cells.freeze_panes(sheet.row, 0)
    sheet.cells.repeat_rows(0, 1)
    for group in table.groups:
        if group.heading:
            sheet.across(group.heading, bold=True, bg_color=WASH)
        for cells in group.rows:
            for place, cell in enumerate(cells):
                _cell(sheet, place, cell, sides[place])
            sheet.end_row()
    for place in range(len(sides)):
        sheet.cells.write_blank(sheet.row, place, None, sheet.book.format(top=2))
    sheet.end_row()
    sheet.across(table.note, font_size=9, font_color=MUTED)
    if sheet.book.marks:
        sheet.across(sheet.book.marks, bold=True, font_color=CAUTION)


def _cell(sheet: WorksheetWriter, place: int, cell: Cell, side: str) -> None:
    style: dict[str, Any] = {"align": side, "indent": 1, "font_color": TONES[cell.tone]}
    style["bold"] = cell.tone in ("good", "poor")
    if side == "right" and not cell.detail and (figure := FIGURE.fullmatch(cell.text)):
        decimals = "." + "0" * len(figure[2]) if figure[2] else ""
        value = float(cell.text.replace(",", "").replace("−", "-"))
        shown = sheet.book.format(num_format=f"#,##0{decimals}", **style)
        sheet.cells.write_number(sheet.row, place, value, shown)
    else:
        sheet.text(place, "\n".join(filter(None, (cell.text, cell.detail))), **style)
