"""A report as a Word file, in real styles, so that a co-author can restyle it for a journal."""

import io
from collections.abc import Iterator
from datetime import UTC

import docx
from docx.document import Document as File
from docx.shared import Inches
from docx.text.paragraph import Paragraph as Line

from analytics.report import pictures
from analytics.report.charts.canvas import WIDTH
from analytics.report.document import Block, Document, Figure, Notice, Paragraph, Table
from analytics.report.word import markup, styles, tables
from analytics.report.wording import printable

LONGEST_PROPERTY = 255


def render(document: Document) -> bytes:
    drawings = [figure.svg for _, figure in document.labelled(Figure)]
    images = iter(pictures.as_png(drawings, "The Word file"))
    file = docx.Document()
    styles.apply(file, markup.east_asian_language(repr(document)))
    _describe(file, document)
    _footer(file, document)
    _add(file, markup.paragraph("Title", markup.run(document.title)))
    _add(file, markup.paragraph("Subtitle", markup.run(document.subtitle)))
    _add(file, tables.facts(document.facts))
    for notice in document.notices:
        _block(file, notice, "", images)
    for place, (section, blocks) in enumerate(document.numbered()):
        # Only the opening page stands alone: the rest runs on, as co-authors will edit it.
        new_page = "<w:pageBreakBefore/>" * (section.new_page and place == 1)
        _add(file, markup.paragraph("Heading1", markup.run(section.heading), new_page))
        for at, (block, label) in enumerate(blocks):
            # A heading and its first words stay with the table or figure that they introduce.
            leads = at == 0 and any(later for _, later in blocks[1:2])
            _block(file, block, label, images, "<w:keepNext/>" * leads)
    stream = io.BytesIO()
    file.save(stream)
    return stream.getvalue()


def _describe(file: File, document: Document) -> None:
    properties = file.core_properties
    properties.title = printable(f"{document.title}: {document.subtitle}")[:LONGEST_PROPERTY]
    properties.author = properties.last_modified_by = "Candor"
    properties.comments = document.marks
    properties.created = properties.modified = document.date.astimezone(UTC)


def _footer(file: File, document: Document) -> None:
    runs = [
        markup.run(f"{document.title} · {document.subtitle}\t"),
        markup.run(f"{document.marks}\u2003", "Mark"),
        markup.field("PAGE", "1"),
        markup.run(" / "),
        markup.field("NUMPAGES", "1"),
    ]
    line = file.sections[0].footer.paragraphs[0]._p
    line.getparent().replace(line, markup.parsed(markup.paragraph("Footer", "".join(runs))))


def _block(file: File, block: Block, label: str, images: Iterator[bytes], keep: str = "") -> None:
    if isinstance(block, Paragraph | Notice):
        lead = markup.run(f"{block.lead}. ", "Strong") if block.lead else ""
        style = "Notice" if isinstance(block, Notice) else "BodyText"
        _add(file, markup.paragraph(style, lead + markup.run(block.text), keep))
        return
    _add(file, _caption(label, block.caption))
    if isinstance(block, Table):
        _add(file, tables.journal(block))
    else:
        _picture(file, block, label, next(images))
    _add(file, markup.paragraph("Note", markup.run(block.note)))


def _caption(label: str, caption: str) -> str:
    """Write a caption whose number is a field, so that Word can renumber and refer to it."""
    kind, number = label.split()
    runs = [
        markup.run(f"{kind} ", "Strong"),
        markup.field(rf"SEQ {kind} \* ARABIC", number, "Strong"),
        markup.run(". ", "Strong"),
        markup.run(caption),
    ]
    return markup.paragraph("Caption", "".join(runs))


def _picture(file: File, figure: Figure, label: str, image: bytes) -> None:
    line = markup.parsed(markup.paragraph("Picture", ""))
    file.element.body.sectPr.addprevious(line)
    shape = Line(line, file).add_run().add_picture(io.BytesIO(image), width=Inches(WIDTH))
    for side in "TBLR":
        shape._inline.set(f"dist{side}", "0")
    shape._inline.docPr.set("name", label)
    shape._inline.docPr.set("descr", printable(figure.alt))


def _add(file: File, xml: str) -> None:
    file.element.body.sectPr.addprevious(markup.parsed(xml))
