"""Writing Word's XML directly, as python-docx takes seconds over long tables."""

import re
from typing import Any
from xml.sax.saxutils import escape

from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls

from analytics.report.wording import printable

TEXT = '<w:t xml:space="preserve">'
BREAKS = str.maketrans({"\n": f"</w:t><w:br/>{TEXT}", "\t": f"</w:t><w:tab/>{TEXT}"})
SCRIPTS = {
    "ja-JP": re.compile("[\u3040-\u30ff]"),
    "ko-KR": re.compile("[\uac00-\ud7af]"),
}


def east_asian_language(text: str) -> str:
    """Detect Japanese, Korean or Chinese, since Word shapes Chinese characters by language."""
    return next((tag for tag, script in SCRIPTS.items() if script.search(text)), "zh-CN")


def run(text: str, style: str = "") -> str:
    """Write a run of text. All text is escaped here, so none can become markup."""
    content = escape(printable(text)).translate(BREAKS)
    return _run(f"{TEXT}{content}</w:t>", style) if text else ""


def field(instruction: str, shown: str, style: str = "") -> str:
    begin, separate, end = (
        _run(f'<w:fldChar w:fldCharType="{mark}"/>', style) for mark in ("begin", "separate", "end")
    )
    code = _run(f'<w:instrText xml:space="preserve"> {instruction} </w:instrText>', style)
    return begin + code + separate + run(shown, style) + end


def _run(content: str, style: str) -> str:
    properties = f'<w:rStyle w:val="{style}"/>' if style else ""
    return f"<w:r><w:rPr>{properties}</w:rPr>{content}</w:r>"


def resized(xml: str, points: float) -> str:
    """Set the font size of every run, rounded down to Word's half points."""
    return xml.replace("</w:rPr>", f'<w:sz w:val="{int(2 * points)}"/></w:rPr>')


def paragraph(style: str, runs: str, properties: str = "") -> str:
    return f'<w:p><w:pPr><w:pStyle w:val="{style}"/>{properties}</w:pPr>{runs}</w:p>'


def parsed(xml: str) -> Any:
    return parse_xml(re.sub(r"^<w:\w+", rf"\g<0> {nsdecls('w')}", xml, count=1))
