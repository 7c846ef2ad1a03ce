"""A report as HTML: the body for a staff page, or a file that needs nothing else."""

from base64 import b64encode
from collections.abc import Sequence
from html import escape
from pathlib import Path

from analytics.report.document import (
    Block,
    Cell,
    Column,
    Document,
    Figure,
    Notice,
    Paragraph,
    RowGroup,
    Table,
)

STYLESHEET = Path(__file__).with_name("static") / "report.css"

# These undo Jupyter's own styles for tables and definition lists.
IN_NOTEBOOK = """
.report table { color: var(--report-ink) !important; table-layout: auto !important; }
.report tr { background: none !important; }
.report :is(.report-words, .report-prose, [scope=rowgroup]) { text-align: left !important; }
.report :is(dt, dd) { float: none !important; width: auto !important; }
"""
PAGE = """<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<style>
body {{ max-width: 60rem; margin: 0 auto; padding: 2.5rem 1rem; background: #fff; }}
{styles}</style>
</head>
<body>
<main>
{body}
</main>
</body>
</html>
"""


def page(document: Document) -> str:
    return PAGE.format(
        title=escape(f"{document.title}: {document.subtitle}"),
        styles=STYLESHEET.read_text(encoding="utf-8"),
        body=_article(document, level=1),
    )


def fragment(document: Document) -> str:
    """Render a report for a page that has its own h1 and links report.css, with no inline style."""
    return _article(document, level=2)


def single(block: Block, label: str) -> str:
    """Return one table or figure as it is in `fragment`."""
    return f'<div class="report">{_block(block, label)}</div>'


def styled(markup: str) -> str:
    """Add the report's styles to a fragment, on white, for a notebook of any theme."""
    styles = STYLESHEET.read_text(encoding="utf-8") + IN_NOTEBOOK
    return f'<style>{styles}</style><div style="background: #fff; padding: 1rem">{markup}</div>'


def _article(document: Document, level: int) -> str:
    facts = "".join(
        f"<div><dt>{escape(name)}</dt><dd>{escape(fact)}</dd></div>"
        for name, fact in document.facts
    )
    contents = "".join(
        f'<li><a href="#report-{number}">{escape(section.heading)}</a></li>'
        for number, section in enumerate(document.sections, 1)
    )
    parts = [
        '<article class="report">',
        f'<header><h{level} class="report-title">{escape(document.title)}</h{level}>',
        f'<p class="report-subtitle">{escape(document.subtitle)}</p>',
        f'<dl class="report-facts">{facts}</dl></header>',
        *(_block(notice, "") for notice in document.notices),
        f'<nav class="report-contents" aria-label="Report contents"><ul>{contents}</ul></nav>',
    ]
    for number, (section, blocks) in enumerate(document.numbered(), 1):
        parts += [
            f'<section id="report-{number}">',
            f'<h{level + 1} class="report-heading">{escape(section.heading)}</h{level + 1}>',
            *(_block(block, label) for block, label in blocks),
            "</section>",
        ]
    return "\n".join([*parts, "</article>"])


def _block(block: Block, label: str) -> str:
    match block:
        case Paragraph():
            return f"<p>{_led(block.lead, block.text)}</p>"
        case Notice():
            return f'<p class="report-notice" role="note">{_led(block.lead, block.text)}</p>'
        case Table():
            return _table(block, label)
        case Figure():
            source = f"data:image/svg+xml;base64,{b64encode(block.svg.encode()).decode()}"
            return (
                f"<figure><figcaption>{_led(label, block.caption)}</figcaption>"
                f'{_scrolling(label, f"""<img alt="{escape(block.alt)}" src="{source}">""")}'
                f"{_note(block.note)}</figure>"
            )


def _led(lead: str, text: str) -> str:
    return f"<strong>{escape(lead)}.</strong> {escape(text)}" if lead else escape(text)


def _note(text: str) -> str:
    return f'<p class="report-note">{escape(text)}</p>' if text else ""


def _scrolling(label: str, content: str) -> str:
    """Wrap content so that it scrolls sideways on a narrow screen, by keyboard too."""
    attributes = f'class="report-scroll" role="region" aria-label="{label}" tabindex="0"'
    return f"<div {attributes}>{content}</div>"


def _table(table: Table, label: str) -> str:
    head = "".join(
        f'<th scope="col" class="report-{column.holds}">{escape(column.heading)}</th>'
        for column in table.columns
    )
    bodies = "".join(_group(group, table.columns) for group in table.groups)
    caption = f"<caption>{_led(label, table.caption)}</caption>"
    markup = f"<table>{caption}<thead><tr>{head}</tr></thead>{bodies}</table>"
    return _scrolling(label, markup) + _note(table.note)


def _group(group: RowGroup, columns: Sequence[Column]) -> str:
    lines = [_row(row, columns) for row in group.rows]
    if group.heading:
        heading = f'<th scope="rowgroup" colspan="{len(columns)}">{escape(group.heading)}</th>'
        lines.insert(0, f"<tr>{heading}</tr>")
    return "\n".join(["<tbody>", *lines, "</tbody>"])


def _row(cells: Sequence[Cell], columns: Sequence[Column]) -> str:
    parts = []
    for position, (cell, column) in enumerate(zip(cells, columns, strict=True)):
        tag, scope = ("td", "") if position else ("th", ' scope="row"')
        tone = "" if cell.tone == "plain" else f" report-{cell.tone}"
        detail = f" <small>{escape(cell.detail)}</small>" if cell.detail else ""
        content = escape(cell.text) + detail
        parts.append(f'<{tag}{scope} class="report-{column.holds}{tone}">{content}</{tag}>')
    return f"<tr>{''.join(parts)}</tr>"
