"""Tables as a journal prints them: no vertical rules, and a header on every page."""

from collections.abc import Sequence

from analytics.report import widths as columns
from analytics.report.document import Cell, Column, Table
from analytics.report.word import markup
from analytics.report.word.styles import KEEP, TEXT_WIDTH, WASH, shading
from analytics.report.wording import width_of

SMALLEST = 5
SHORT = 20
"""A table of no more rows than this stays on one page."""


def journal(table: Table) -> str:
    shares, zoom = columns.of(table)
    widths = _shared(shares)
    headings = [
        _cell(column, markup.run(column.heading, "Strong"), width, KEEP)
        for column, width in zip(table.columns, widths, strict=True)
    ]
    rows = [_row(headings, "<w:tblHeader/>")]
    keep = KEEP * (sum(len(group.rows) for group in table.groups) <= SHORT)
    for group in table.groups:
        if group.heading:
            rows.append(_across(group.heading, len(widths)))
        for cells in group.rows:
            parts = zip(table.columns, map(_runs, cells), widths, strict=True)
            rows.append(_row([_cell(*part, keep) for part in parts]))
    xml = _table(widths, rows, has_header=True)
    return markup.resized(xml, max(zoom * columns.TEXT, SMALLEST)) if zoom < 1 else xml


def facts(named: Sequence[tuple[str, str]]) -> str:
    widths = _shared([min(max(map(width_of, fact)), 40) + 3 for fact in named])
    cells = [
        _cell(Column(name, "words"), markup.run(f"{name}\n", "Detail") + markup.run(fact), width)
        for (name, fact), width in zip(named, widths, strict=True)
    ]
    return _table(widths, [_row(cells)], has_header=False)


def _shared(weights: Sequence[float]) -> list[int]:
    return [int(TEXT_WIDTH * weight / sum(weights)) for weight in weights]


def _runs(cell: Cell) -> str:
    text = markup.run(cell.text, "" if cell.tone == "plain" else cell.tone.title())
    return text + (markup.run(f"\n{cell.detail}", "Detail") if cell.detail else "")


def _cell(column: Column, runs: str, width: int, keep: str = "") -> str:
    style = "TableFigures" if column.holds == "figures" else "TableWords"
    line = markup.paragraph(style, runs, keep)
    return f'<w:tc><w:tcPr><w:tcW w:w="{width}" w:type="dxa"/></w:tcPr>{line}</w:tc>'


def _across(heading: str, span: int) -> str:
    line = markup.paragraph("TableWords", markup.run(heading, "Strong"), KEEP)
    properties = f'<w:gridSpan w:val="{span}"/>{shading(WASH)}'
    return _row([f"<w:tc><w:tcPr>{properties}</w:tcPr>{line}</w:tc>"])


def _row(cells: Sequence[str], properties: str = "") -> str:
    return f"<w:tr><w:trPr><w:cantSplit/>{properties}</w:trPr>{''.join(cells)}</w:tr>"


def _table(widths: Sequence[int], rows: Sequence[str], *, has_header: bool) -> str:
    grid = "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
    return (
        f'<w:tbl><w:tblPr><w:tblStyle w:val="Journal"/><w:tblW w:w="{TEXT_WIDTH}" w:type="dxa"/>'
        f'<w:tblLayout w:type="fixed"/><w:tblLook w:firstRow="{has_header:d}"/></w:tblPr>'
        f"<w:tblGrid>{grid}</w:tblGrid>{''.join(rows)}</w:tbl>"
    )
