"""A report's file formats. The web process imports this module, so it loads nothing heavy."""

from typing import TYPE_CHECKING, NamedTuple

from analytics.report.document import Document
from analytics.results import Results, Row

if TYPE_CHECKING:
    import pandas as pd


class Format(NamedTuple):
    label: str
    media_type: str


OFFICE = "application/vnd.openxmlformats-officedocument"
FORMATS = {
    "pdf": Format("PDF", "application/pdf"),
    "docx": Format("Word", f"{OFFICE}.wordprocessingml.document"),
    "xlsx": Format("Excel", f"{OFFICE}.spreadsheetml.sheet"),
    "html": Format("Web page", "text/html; charset=utf-8"),
    "csv": Format("Results table (CSV)", "text/csv; charset=utf-8"),
}


def render(format: str, document: Document, results: Results) -> bytes:
    """Render a report. Refuse a PDF, or a figure in Word, that needs a font this machine lacks."""
    from analytics.report import html, pdf, word, workbook

    match format:
        case "pdf":
            return pdf.render(document)
        case "docx":
            return word.render(document)
        case "xlsx":
            return workbook.render(document, results)
        case "html":
            return html.page(document).encode()
        case "csv":
            return results_csv(results, bom=True)
    raise ValueError(f"{format} is not one of {', '.join(FORMATS)}")


def results_csv(results: Results, *, bom: bool) -> bytes:
    """Write the results table as CSV, unrounded. Excel needs `bom` to read it."""
    from spreadsheets.writing import csv_bytes

    return csv_bytes(results_frame(results), bom=bom)


def results_frame(results: Results) -> "pd.DataFrame":
    import pandas as pd

    return pd.DataFrame(results.rows, columns=Row._fields).astype({"value": float})
