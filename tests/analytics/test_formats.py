"""Word, Excel and PDF files, read back as their users' programs would."""

import io
import re
import zipfile
from dataclasses import replace
from math import nan

import docx
import pytest
from python_calamine import CalamineWorkbook

from analytics.report import widths
from analytics.report.document import Cell, Column, RowGroup, Section, Table
from analytics.report.formats import render
from tests.analytics.samples import answers, cycled, instrument, read, report

TITLE = "疲劳 <w:p> & Müller\x07"
FORMULA = "=1+1"


@pytest.fixture(scope="module")
def made():
    definition = instrument(("Soreness", f'"{FORMULA}"'), ("Pain", '"Pain\\a"'))
    dataset = read(answers(cycled(40), ["007", "http://end"]), definition)
    return report(dataset, title=TITLE, simulated=True)


@pytest.fixture(scope="module")
def word(made):
    return docx.Document(io.BytesIO(render("docx", *made)))


@pytest.fixture(scope="module")
def workbook(made):
    return render("xlsx", *made)


def labelled(document, kind):
    return [
        (b, label) for _, blocks in document.numbered() for b, label in blocks if b.kind == kind
    ]


def styled(word, name):
    return [line.text for line in word.paragraphs if line.style.name == name]


def sheet(workbook, name):
    return CalamineWorkbook.from_filelike(io.BytesIO(workbook)).get_sheet_by_name(name).to_python()


def test_word_has_real_headings_and_captions_numbered_by_fields(made, word):
    document, _ = made
    assert styled(word, "Title") == ["疲劳 <w:p> & Müller"]
    assert styled(word, "Heading 1") == [section.heading for section in document.sections]
    captions = [f"{n}. {b.caption}" for k in ("table", "figure") for b, n in labelled(document, k)]
    assert sorted(styled(word, "Caption")) == sorted(captions)
    assert len(word.element.xpath("//w:instrText[contains(., 'SEQ')]")) == len(captions)


def test_word_tables_hold_every_cell_under_a_header_that_repeats(made, word):
    for (table, _), drawn in zip(labelled(made[0], "table"), word.tables[1:], strict=True):
        assert [c.text for c in drawn.rows[0].cells] == [c.heading for c in table.columns]
        assert len(drawn._tbl.xpath("w:tr[1]/w:trPr/w:tblHeader")) == 1
        last = ["\n".join(filter(None, (c.text, c.detail))) for c in table.groups[-1].rows[-1]]
        assert [cell.text for cell in drawn.rows[-1].cells] == last


def test_word_starts_a_new_page_after_the_summary_and_not_for_each_scale(made):
    document, results = made
    later = [Section(name, [], new_page=True) for name in ("Methods", "Pain", "Eating")]
    file = render("docx", replace(document, sections=[Section("Summary", []), *later]), results)
    lines = docx.Document(io.BytesIO(file)).paragraphs
    assert [line.text for line in lines if line.paragraph_format.page_break_before] == ["Methods"]


def test_word_keeps_a_sections_first_words_with_the_table_that_follows(made, word):
    opening, _ = made[0].sections[0].blocks
    (line,) = (line for line in word.paragraphs if line.text == opening.text)
    assert line.paragraph_format.keep_with_next


def test_word_figures_are_pictures_with_alt_text(made, word):
    alts = [figure.alt for figure, _ in labelled(made[0], "figure")]
    assert len(alts) > 3
    assert word.element.xpath("//wp:docPr/@descr") == alts


def test_word_marks_every_page_and_names_a_chinese_font(word):
    assert "Simulated data" in word.sections[0].footer.paragraphs[0].text
    assert word.styles.element.xpath("w:docDefaults//w:lang/@w:eastAsia") == ["zh-CN"]
    used = set(word.element.xpath("//w:pStyle/@w:val | //w:rStyle/@w:val | //w:tblStyle/@w:val"))
    assert used <= {style.style_id for style in word.styles}


def test_the_workbook_holds_every_result_as_an_unrounded_number(made, workbook):
    header, *rows = sheet(workbook, "Results")
    assert header[-2:] == ["value", "note"]
    assert [tuple(row[:6]) for row in rows] == [row[:6] for row in made[1].rows]
    values = [nan if row[6] == "" else row[6] for row in rows]
    expected = [nan if row.value is None else row.value for row in made[1].rows]
    assert values == pytest.approx(expected, rel=1e-15, abs=0, nan_ok=True)


def test_the_workbook_has_each_table_with_plain_figures_as_numbers(made, workbook):
    labels = {table.caption: label for table, label in labelled(made[0], "table")}
    assert set(labels.values()) <= {row[0] for row in sheet(workbook, "About")}
    assert sheet(workbook, labels["Forms at each timepoint"])[2][:3] == ["007", 40, "40 (100.0)"]


def test_peoples_text_is_no_formula_or_link_in_the_workbook(workbook):
    assert sheet(workbook, "Table 1")[2][0] == FORMULA
    with zipfile.ZipFile(io.BytesIO(workbook)) as parts:
        xml = b"".join(parts.read(name) for name in parts.namelist())
    assert b"<f>" not in xml
    assert b'TargetMode="External"' not in xml


def test_the_summary_of_thirty_scales_keeps_to_one_page(made):
    document, results = made
    opening, table = document.sections[0].blocks
    long = replace(table, groups=[RowGroup("", [table.groups[0].rows[0]] * 30)])
    pdf = render("pdf", replace(document, sections=[Section("Summary", [opening, long])]), results)
    assert len(re.findall(rb"/Type\s*/Page\b", pdf)) == 1


@pytest.mark.parametrize(("rows", "pages"), [(46, 4), (60, 6)])
def test_a_section_shrinks_to_its_page_or_else_runs_on(made, rows, pages):
    document, results = made
    tables = [
        Table("Scores", [Column("n")], [RowGroup("", [[Cell("1")]] * count)])
        for count in (rows, 10)
    ]
    front = [Section("Summary", []), Section("Methods", [])]
    sections = [*front, *[Section("Pain", tables, new_page=True)] * 4]
    pdf = render("pdf", replace(document, sections=sections), results)
    assert len(re.findall(rb"/Type\s*/Page\b", pdf)) <= len(front) + pages


@pytest.mark.parametrize(("count", "shrinks"), [(2, False), (6, False), (12, True)])
def test_figures_are_never_wrapped_and_shrink_only_if_they_must(count, shrinks):
    row = [Cell("A very long name for a scale " * 4), *[Cell("−10.5 to −20.5")] * count]
    columns = [Column("Scale", "prose"), *[Column("95% CI")] * count]
    shares, zoom = widths.of(Table("", columns, [RowGroup("", [row])]))
    assert sum(shares) == pytest.approx(1)
    assert (zoom < 1) == shrinks
    assert shares[1] * widths.PAGE / zoom > 60
