"""A report as PDF/A. Typst gets the document as JSON, so nobody's text is ever read as markup."""

import json
import re
import unicodedata
from dataclasses import asdict
from functools import cache
from pathlib import Path
from typing import cast

import matplotlib
import typst

from analytics.report import widths
from analytics.report.document import Block, Document, Table
from analytics.report.wording import printable
from candor_base.refusal import Refusal

TEMPLATE = Path(__file__).with_name("report.typ")
UNDRAWABLE = re.compile(r'the text `"(.+?)"` could not be displayed')
CHINESE_FONT = "Noto Sans CJK (the package fonts-noto-cjk on Debian and Ubuntu)"
OTHER_FONTS = "the Noto fonts (the packages fonts-noto-core and fonts-noto-color-emoji on Debian)"


def render(document: Document) -> bytes:
    compiler = typst.Compiler(
        TEMPLATE.read_bytes(), font_paths=fonts(), sys_inputs={"report": _as_json(document)}
    )
    return archival(compiler, "The PDF", int(document.date.timestamp()))


def archival(compiler: typst.Compiler, what: str, timestamp: int) -> bytes:
    """Compile to PDF/A. Raise a `Refusal` if no font has one of the letters."""
    try:
        pdf = compiler.compile(pdf_standards=["a-2b"], timestamp=timestamp)
    except typst.TypstError as error:
        if letters := UNDRAWABLE.search(str(error)):
            raise _lacking_font(what, letters[1]) from None
        raise
    return cast(bytes, pdf)


def _lacking_font(what: str, letters: str) -> Refusal:
    is_chinese = unicodedata.east_asian_width(letters[0]) in ("W", "F") and (
        unicodedata.category(letters[0]) != "So"
    )
    return Refusal(
        f"{what} cannot be made: no font on this machine has “{letters}”. Install "
        f"{CHINESE_FONT if is_chinese else OTHER_FONTS} and start Candor again, "
        "or take the report as a web page."
    )


@cache
def fonts() -> typst.Fonts:
    """Load the machine's fonts, and matplotlib's so that there is always a sans-serif."""
    return typst.Fonts(font_paths=[Path(matplotlib.get_data_path()) / "fonts" / "ttf"])


def _as_json(document: Document) -> str:
    sections = [
        {
            "heading": section.heading,
            "new_page": section.new_page,
            "blocks": [_block(block, label) for block, label in blocks],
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
    return json.dumps(_printable(front | {"sections": sections}), ensure_ascii=False)


def _block(block: Block, label: str) -> dict[str, object]:
    layout = widths.of(block)._asdict() if isinstance(block, Table) else {}
    return asdict(block) | {"label": label} | layout


def _printable(part: object) -> object:
    if isinstance(part, dict):
        return {key: _printable(value) for key, value in part.items()}
    if isinstance(part, list | tuple):
        return [_printable(entry) for entry in part]
    return printable(part) if isinstance(part, str) else part
