"""The page and the styles of a Word report, which look as the PDF does."""

from docx.document import Document as File
from docx.oxml.ns import qn
from docx.shared import Mm

from analytics.report.word.markup import parsed

TEXT_WIDTH = 9864
"""In twentieths of a point, as are all lengths here: A4 less its margins."""

INK, MUTED, BRAND, RULE, WASH, CAUTION = "16232B", "45555F", "0B4F6C", "C9D3D9", "F3F6F8", "9A5B00"
EAST_ASIAN_FONTS = {"zh-CN": "Microsoft YaHei", "ja-JP": "Yu Gothic", "ko-KR": "Malgun Gothic"}
KEEP = "<w:keepNext/>"


def _font(points: float = 0, colour: str = "", *, bold: bool = False) -> str:
    size = f'<w:sz w:val="{2 * points:.0f}"/><w:szCs w:val="{2 * points:.0f}"/>' * bool(points)
    return "<w:b/><w:bCs/>" * bold + f'<w:color w:val="{colour}"/>' * bool(colour) + size


def _space(before: int, after: int, line: int = 240) -> str:
    return f'<w:spacing w:before="{before}" w:after="{after}" w:line="{line}" w:lineRule="auto"/>'


def rule(side: str, eighths: int, colour: str = INK, space: int = 0) -> str:
    return f'<w:{side} w:val="single" w:sz="{eighths}" w:space="{space}" w:color="{colour}"/>'


def shading(fill: str) -> str:
    return f'<w:shd w:val="clear" w:color="auto" w:fill="{fill}"/>'


BOXED = f"<w:pBdr>{rule('left', 18, CAUTION, 6)}</w:pBdr>{shading('FDF6E7')}"
RIGHT_TAB = f'<w:tabs><w:tab w:val="right" w:pos="{TEXT_WIDTH}"/></w:tabs>'
PARAGRAPHS = {
    "Title": (_space(0, 60), _font(19, BRAND, bold=True)),
    "Subtitle": (_space(0, 160), _font(11.5, MUTED)),
    "heading 1": (
        f'{KEEP}{_space(300, 100)}<w:outlineLvl w:val="0"/>',
        _font(13, BRAND, bold=True),
    ),
    "Body Text": (_space(0, 120, 269), ""),
    "caption": (f"{KEEP}<w:keepLines/>{_space(200, 80)}", ""),
    "footer": (RIGHT_TAB, _font(7.5, MUTED)),
    "Notice": (f'{BOXED}{_space(100, 100)}<w:ind w:left="160"/>', _font(8.5)),
    "Note": (f"<w:keepLines/>{_space(70, 100)}", _font(7.5, MUTED)),
    "Picture": (KEEP, ""),
    "Table Words": ("", _font(8)),
    "Table Figures": ('<w:jc w:val="right"/>', _font(8)),
}
CHARACTERS = {
    "Strong": _font(bold=True),
    "Mark": _font(colour=CAUTION, bold=True),
    "Detail": _font(7, MUTED),
    "Good": _font(colour="17603A", bold=True),
    "Poor": _font(colour="9C2A1C", bold=True),
    "Muted": _font(colour=MUTED),
}
MARGINS = "".join(
    f'<w:{side} w:w="{width}" w:type="dxa"/>'
    for side, width in (("top", 24), ("left", 70), ("bottom", 24), ("right", 70))
)
JOURNAL = (
    f"<w:tblPr><w:tblBorders>{rule('top', 8)}{rule('bottom', 8)}{rule('insideH', 2, RULE)}"
    f"</w:tblBorders><w:tblCellMar>{MARGINS}</w:tblCellMar></w:tblPr>"
    f'<w:tblStylePr w:type="firstRow"><w:tcPr><w:tcBorders>{rule("bottom", 4)}</w:tcBorders>'
    '<w:vAlign w:val="bottom"/></w:tcPr></w:tblStylePr>'
)


def apply(file: File, east_asian: str) -> None:
    page = file.sections[0]
    page.page_width, page.page_height = Mm(210), Mm(297)
    page.left_margin = page.right_margin = Mm(18)
    page.top_margin, page.bottom_margin, page.footer_distance = Mm(17), Mm(20), Mm(10)
    sheet = file.styles.element
    for unwanted in [*sheet.findall(qn("w:style")), sheet.find(qn("w:docDefaults"))]:
        sheet.remove(unwanted)
    numbering = file.part.numbering_part.element
    numbering[:] = []  # its lists name the styles just removed
    sheet.insert(0, parsed(_defaults(east_asian)))
    sheet.append(parsed(_style("paragraph", "Normal", "", 'w:default="1"')))
    for name, (paragraph, font) in PARAGRAPHS.items():
        body = f"<w:pPr>{paragraph}</w:pPr><w:rPr>{font}</w:rPr>"
        sheet.append(parsed(_style("paragraph", name, body)))
    for name, font in CHARACTERS.items():
        sheet.append(parsed(_style("character", name, f"<w:rPr>{font}</w:rPr>")))
    sheet.append(parsed(_style("table", "Journal", JOURNAL)))
    for setting in file.settings.element.iter(qn("w:compatSetting")):
        if setting.get(qn("w:name")) == "compatibilityMode":
            setting.set(qn("w:val"), "15")


def _defaults(east_asian: str) -> str:
    fonts = f'w:ascii="Arial" w:hAnsi="Arial" w:eastAsia="{EAST_ASIAN_FONTS[east_asian]}"'
    return (
        f'<w:docDefaults><w:rPrDefault><w:rPr><w:rFonts {fonts} w:cs="Arial"/>{_font(9.5)}'
        f'<w:lang w:val="en-GB" w:eastAsia="{east_asian}"/></w:rPr></w:rPrDefault>'
        "<w:pPrDefault><w:pPr><w:widowControl/></w:pPr></w:pPrDefault></w:docDefaults>"
    )


def _style(kind: str, name: str, body: str, attributes: str = "") -> str:
    identity = name.title().replace(" ", "")
    return (
        f'<w:style w:type="{kind}" {attributes} w:styleId="{identity}">'
        f'<w:name w:val="{name}"/><w:qFormat/>{body}</w:style>'
    )
