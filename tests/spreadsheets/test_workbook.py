import io
from datetime import date, datetime
from zipfile import ZipFile

import pytest

from candor_base.refusal import Refusal
from spreadsheets import limits
from spreadsheets.workbook import read_workbook
from tests.spreadsheets.files import read, refusal, rows, workbook

ANSWERS = [["id", "q1", "q2"], ["a", 1, 2]]
WANTED = ["q1", "q2"]


def cells(data):
    """Below the first row of the only sheet, without the cost of a process."""
    (grid,) = read_workbook(data, "f").values()
    return [grid.row(position) for position in range(1, len(grid.codes))]


def zipped(parts):
    stream = io.BytesIO()
    with ZipFile(stream, "w") as archive:
        for path, text in parts.items():
            archive.writestr(path, text)
    return stream.getvalue()


def test_the_sheet_and_header_that_hold_the_items_are_found():
    codebook = [["item", "text"], ["q1", "Dry"], ["q2", "Sore"]]
    sheets = {"Codes": codebook, "Blank form": ANSWERS[:1], "Data": [[], ["Title"], *ANSWERS]}
    table = read(workbook(sheets), wanted=WANTED)
    assert rows(table) == [["id", "q1", "q2"], ["a", "1", "2"]]
    assert list(table.frame.index) == [4]
    assert "“Data” was read" in table.notes[0]


def test_rival_sheets_are_refused_until_one_is_named():
    data = workbook({"Week 1": ANSWERS, "Week 2": [ANSWERS[0], ["b", 3, 4]]})
    assert "Week 1, Week 2. Name one with --sheet" in refusal(data, wanted=WANTED)
    assert rows(read(data, wanted=WANTED, sheet="week 2"))[1] == ["b", "3", "4"]
    assert "no sheet called Week 3. It has: Week 1, Week 2" in refusal(data, sheet="Week 3")


def test_typed_cells_read_as_excel_shows_them():
    moment = datetime.fromisoformat("2026-03-04 09:30")
    line = [1017.0, "001017", 2.9999999999999996, -16.7, True, date(2026, 3, 4), moment]
    data = workbook({"s": [["a"], line]}, default_date_format="dd/mm/yyyy")
    assert cells(data) == [["1017", "001017", "3", "-16.7", "TRUE", "2026-03-04", str(moment)]]


def test_leading_zeros_and_percentages_that_a_format_shows_are_kept():
    def edit(book, sheet):
        for column, (number, code) in enumerate([(7, "000"), (7, '"P-"00'), (0.07, "0%")]):
            sheet.write(1, column, number, book.add_format({"num_format": code}))

    assert cells(workbook({"s": [["a"]]}, edit)) == [["007", "P-07", "7%"]]


def test_errors_and_uncalculated_formulas_are_not_taken_for_blanks_or_zeros():
    def edit(book, sheet):
        for column, value in enumerate(["#REF!", "", 0, 2]):
            sheet.write_formula(1, column, "=1+1", None, value)

    assert cells(workbook({"s": [["a"]]}, edit)) == [["#REF!", "=1+1", "=1+1", "2"]]


def test_a_patient_merged_over_their_visits_is_in_each_row():
    lines = [["id", "q1"], [None, 1], [None, 2], [None, 3]]
    data = workbook({"s": lines}, lambda book, sheet: sheet.merge_range(1, 0, 2, 0, "a"))
    assert cells(data) == [["a", "1"], ["a", "2"], ["", "3"]]


def test_opendocument_is_read_with_a_note_of_what_it_may_hide():
    row = '<table:table-row><table:table-cell office:value-type="float" office:value="{}"/>'
    body = "".join(row.format(n) + "</table:table-row>" for n in (1, 2))
    parts = {
        "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
        "META-INF/manifest.xml": "<manifest/>",
        "content.xml": f'<document><table:table table:name="s">{body}</table:table></document>',
    }
    table = read(zipped(parts))
    assert rows(table) == [["1"], ["2"]]
    assert "#REF! is read as blank" in table.notes[0]


def test_a_workbook_cut_short_is_refused():
    assert "damaged or cut short" in refusal(workbook({"s": ANSWERS})[:-200])


def test_an_archive_is_not_a_workbook():
    assert "is a ZIP archive" in refusal(zipped({"answers.csv": "q1\n1\n"}))


def test_a_stray_cell_in_the_far_corner_does_not_take_all_the_memory():
    data = workbook({"s": ANSWERS}, lambda book, sheet: sheet.write("XFD1048576", 1))
    assert "too large" in refusal(data)


def test_a_workbook_that_unpacks_too_large_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "MOST_UNPACKED_BYTES", 1000)
    with pytest.raises(Refusal, match="unpacks to more than"):
        read_workbook(workbook({"s": ANSWERS}), "f")
