import gzip
import io
from contextlib import suppress

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from candor_base.refusal import Refusal
from spreadsheets import limits
from spreadsheets.writing import write_csv
from tests.spreadsheets.files import read, refusal, rows, stata, workbook

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=200)
PIECES = [b",", b";", b"\t", b'"', b"\n", b"\r", b" ", b"q1", b"a", b"1", b"'", b"=", b"sep="]
PIECES += [b"\xe9", b"\xc3\xa9", b"\xff\xfe", b"\xef\xbb\xbf", b"\0", b"\x1a", b"]", b"\\", b"^"]


def test_the_header_is_the_row_with_the_wanted_names():
    table = read("Who,Dry by day,Dry by night\nid,q1,q2\na,1,2\n", wanted=["Q1", "Q2"])
    assert rows(table) == [["id", "q1", "q2"], ["a", "1", "2"]]


def test_a_wanted_word_among_the_data_is_not_the_header():
    assert len(read("id,filled by\na,carer\nb,patient\nc,carer\n", wanted=["patient"]).frame) == 3


def test_data_sorted_above_the_header_is_refused():
    message = refusal("a,1,2\nid,q1,q2\nz,3,4\n", wanted=["q1", "q2"])
    assert "row 1: looks like data, but the header is in row 2" in message


def test_a_column_with_no_name_is_kept_under_its_letter():
    assert rows(read(",id,,q1\n0,a,,1\n")) == [["column A", "id", "q1"], ["0", "a", "1"]]


def test_a_wanted_column_given_twice_is_refused():
    assert "more than one column called q1" in refusal("q1,id, Q1\n1,a,2\n", wanted=["q1"])


def test_other_columns_of_one_name_are_all_kept_but_cannot_be_asked_for():
    table = read("note,Note,note (2)\na,b,c\n")
    assert rows(table) == [["note", "Note (3)", "note (2)"], ["a", "b", "c"]]
    with pytest.raises(Refusal, match="more than one column called note"):
        table.column("note")


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"", "is empty"),
        (b"\xef\xbb\xbf \n,,\n", "is empty"),
        (b"%PDF-1.7", "is a PDF"),
        (gzip.compress(b"a,b", mtime=0), "is a compressed archive"),
        (b"<html><table>", "is a web page"),
        (b'[{"q1": 1}]', "is JSON"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "is not a CSV"),
        (b"a,b\n1,2\n" * 1000 + b"\0" * 100, "line 2001: holds a NUL"),
    ],
    ids=range(8),
)
def test_what_is_no_table_is_named(data, words):
    assert words in refusal(data)


@pytest.mark.parametrize(
    ("limit", "words"),
    [("ROWS", "2 rows"), ("COLUMNS", "2 columns"), ("CELLS", "2 cells"), ("BYTES", "larger than")],
)
def test_a_table_past_a_limit_is_refused(monkeypatch, limit, words):
    monkeypatch.setattr(limits, f"MOST_{limit}", 2)
    assert words in refusal("a,b,c\n1,2,3\n4,5,6\n")


def test_a_file_that_is_too_large_is_refused_unread(tmp_path):
    with (tmp_path / "big.csv").open("wb") as sparse:
        sparse.truncate(limits.MOST_BYTES + 1)
    with pytest.raises(Refusal, match="larger than 500 MB"):
        limits.read_file(tmp_path / "big.csv")


def gives_a_table_or_a_refusal(data):
    with suppress(Refusal):
        frame = read(data, wanted=["q1"]).frame
        assert frame.columns.is_unique
        assert frame.index.is_monotonic_increasing
        assert all(cell == cell.strip() for cell in frame.to_numpy().flat)


@seeded
@given(st.binary() | st.lists(st.sampled_from(PIECES), max_size=40).map(b"".join))
def test_any_bytes_give_a_table_or_a_refusal(data):
    gives_a_table_or_a_refusal(data)


@pytest.mark.slow
@settings(seeded, max_examples=6)
@given(st.sampled_from(["xlsx", "dta"]), st.integers(12, 400), st.binary(min_size=4))
def test_a_damaged_binary_file_gives_a_table_or_a_refusal(kind, place, damage):
    data = workbook({"s": [["q1"], [1]]}) if kind == "xlsx" else stata({"q1": [1]})
    gives_a_table_or_a_refusal(data[:place] + damage + data[place + len(damage) :])


@seeded
@given(st.lists(st.text("aé疲1,;\"'=+-@ \t\n|").map(str.strip), min_size=1, max_size=5))
def test_what_candor_writes_it_reads_back(notes):
    frame = pd.DataFrame({"id": "a", "note": notes, "q1": "1", "q2": "2", "q3": "3", "q4": "4"})
    stream = io.BytesIO()
    write_csv(frame, stream, bom=True)
    assert list(read(stream.getvalue()).frame["note"]) == notes
