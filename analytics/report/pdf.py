"""A report as PDF/A. Typst gets the document as JSON, so nobody's text is ever read as markup."""

import json
import re
import unicodedata
from dataclasses import asdict
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from analytics.report.document import Document
from spreadsheets.faults import Refusal

if TYPE_CHECKING:
    import typst

TEMPLATE = Path(__file__).with_name("report.typ")


def render(document: Document) -> bytes:
    import typst

    compiler = typst.Compiler(
        TEMPLATE.read_bytes(), font_paths=fonts(), sys_inputs={"report": _as_json(document)}
    )
    try:
        # PDF/A forbids the box that stands for a missing letter, so Typst stops at one.
        pdf = compiler.compile(pdf_standards=["a-2b"], timestamp=int(document.date.timestamp()))
    except typst.TypstError as error:
        raise
    return pdf


@cache
def fonts() -> "typst.Fonts":
    """The machine's fonts, and matplotlib's, so that a bare machine has a sans-serif too."""
    import matplotlib
    import typst

    return typst.Fonts(font_paths=[Path(matplotlib.get_data_path()) / "fonts" / "ttf"])


def _as_json(document: Document) -> str:
    sections = [
        {
            "heading": section.heading,
            "new_page": section.new_page,
            "blocks": [asdict(block) | {"label": label} for block, label in blocks],
        }
        for section, blocks in document.numbered()
    ]
    front = {
        "title": document.title,
        "subtitle": document.subtitle,
        "facts": document.facts,
        "notices": [asdict(notice) for notice in document.notices],
        "marks": document.marks,
    }
    return json.dumps(front | {"sections": sections}, ensure_ascii=False)
