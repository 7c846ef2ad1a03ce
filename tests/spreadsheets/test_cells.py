import math
from datetime import date

import pytest

from candor_base.refusal import Refusal
from spreadsheets.cells import ColumnReader, is_blank, read_date_columns, read_dates, read_numbers
from tests.spreadsheets.files import read


def column(*texts, separator=";", **options):
    lines = [f'a{separator}"{text}"' for text in texts]
    return read("\n".join([f"id{separator}x", *lines]), **options)


def test_blanks_are_spelt_many_ways_but_none_and_zero_are_answers():
    assert all(map(is_blank, ["", " NA ", "n/a", "#N/A", ".", "NULL", "NaN", "—", "#NULL!"]))
    assert not any(map(is_blank, ["None", "0", "no", "#REF!"]))


@pytest.mark.parametrize(
    ("text", "number"),
    [
        *[(text, 1.5) for text in ("1.5", "1,5", "+1.50", "١٫٥", "１．５", "१.५", "15e-1")],
        *[(text, 1234.5) for text in ("1,234.5", "1.234,5", "1\u202f234,5", "1'234.5")],
        ("−16,7", -16.7),
        ("0,125", 0.125),
        ("1.234.567", 1234567),
    ],
)
def test_a_number_is_read_as_its_writer_meant(text, number):
    assert list(read_numbers(column(text), "x")) == [number]


@pytest.mark.parametrize("text", ["1,2,3", "1 2", "1_000", "inf", "1e999", "2²", "½", "5%", "<5"])
def test_what_only_resembles_a_number_is_refused_with_its_row(text):
    with pytest.raises(Refusal, match=r"row 3, x: .* is not a number"):
        read_numbers(column("1", text), "x")


def test_a_blank_is_not_a_number():
    assert math.isnan(read_numbers(column("NA"), "x")[2])


@pytest.mark.parametrize(
    ("texts", "options", "number"),
    [
        (["1,234", "2,5"], {}, 1.234),
        (["1,234", "2.5"], {}, 1234),
        (["1.234", "2,5"], {}, 1234),
        (["1.234"], {"separator": ","}, 1.234),
        (["1.234"], {"decimal": ","}, 1234),
        (["1,234"], {"decimal": ","}, 1.234),
    ],
)
def test_three_digits_after_a_mark_is_given_by_a_clue(texts, options, number):
    assert read_numbers(column(*texts, **options), "x")[2] == number


@pytest.mark.parametrize(
    ("texts", "separator"),
    [(["1.234"], ";"), (["1,234"], ","), (["1,234", "2,5", "2.5"], ";"), (["1.234", "2,5"], ",")],
)
def test_three_digits_after_a_mark_are_refused_without_one(texts, separator):
    with pytest.raises(Refusal, match=r"row 2, x: .* could be 1.234 or 1234.*--decimal"):
        read_numbers(column(*texts, separator=separator), "x")


@pytest.mark.parametrize(
    "text",
    [
        *["2026-03-24", "2026/3/24", "20260324", "2026年3月24日", "٢٠٢٦-٠٣-٢٤", "24.03.2026"],
        *["3/24/2026", "3/24/26", "24-Mar-26", "24MAR2026", "March 24th, 2026", "24. März 2026"],
        *["24 de março de 2026", "Tue, 24 Mar 2026", "3/24/2026 9:05 PM"],
        *["2026-03-24T23:30:00-08:00", "2026-03-24 00:00:00.000", "24MAR2026:09:05:00"],
    ],
)
def test_a_date_is_read_as_its_writer_meant(text):
    assert list(read_dates(column(text, "NA"), "x")) == [date(2026, 3, 24), None]


@pytest.mark.parametrize(
    "text", ["31/02/2026", "31/02/26", "46105", "March 2026", "0026-03-24", "soon"]
)
def test_what_is_no_date_is_refused_with_its_row(text):
    with pytest.raises(Refusal, match=f"row 2, x: {text} is not a date"):
        read_dates(column(text), "x")


@pytest.mark.parametrize("text", ["03/04/2026", "24/03/26"])
def test_an_ambiguous_date_is_refused_with_the_option_that_settles_it(text):
    with pytest.raises(Refusal, match=f"row 2, x: {text} could be .*--dates dmy"):
        read_dates(column(text, "2026-03-24"), "x")


def test_the_order_given_settles_a_date():
    table = column("03/04/2026")
    assert read_dates(table, "x", "dmy")[2] == date(2026, 4, 3)
    assert read_dates(table, "x", "mdy")[2] == date(2026, 3, 4)


def test_a_date_in_one_column_settles_the_others():
    table = read("start,end\n03/04/2026,20/05/2026\n")
    assert read_date_columns(ColumnReader(table), ["start", "end"])["start"][2] == date(2026, 4, 3)


def test_dates_in_both_orders_are_refused():
    with pytest.raises(Refusal, match=r"row 3, x: 03/24/2026 .* another order than 24/03/2026"):
        read_dates(column("24/03/2026", "03/24/2026"), "x")


def test_a_date_against_the_order_given_is_refused():
    with pytest.raises(Refusal, match="another order than --dates mdy"):
        read_dates(column("24/03/2026"), "x", "mdy")


def test_a_year_of_two_digits_far_ahead_is_in_the_past():
    assert read_dates(column("24-Mar-65"), "x")[2] == date(1965, 3, 24)
