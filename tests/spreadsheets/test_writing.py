import io
from datetime import date

import numpy as np
import pandas as pd

from spreadsheets import writing


def written(columns, **options):
    stream = io.BytesIO()
    writing.write_csv(pd.DataFrame(columns), stream, **options)
    return stream.getvalue().decode()


def test_formulas_become_text_and_numbers_stay_numbers():
    texts = ["=1+1", "@A1", "+44 20", "-1+2", " =1", "-16.7", "-16,7", "-1e-05", "-"]
    assert written({"=x": texts, "change": -16.7}).splitlines() == [
        "'=x,change",
        *[f"'{text},-16.7" for text in texts[:5]],
        *[f"{text},-16.7" for text in ("-16.7", '"-16,7"', "-1e-05", "-")],
    ]


def test_numbers_are_unrounded_and_whole_ones_have_no_point():
    assert written({"a": [100 / 3, 35.0, -0.0, np.nan], "b": 1}).split()[1:] == [
        "33.333333333333336,1",
        "35,1",
        "0,1",
        ",1",
    ]


def test_a_mixed_column_keeps_each_value_as_it_is():
    values = pd.Series([1, True, 2.5, None, pd.NA, date(2026, 3, 4), "007"], dtype=object)
    assert written({"a": values}).split()[1:] == [
        *["1", "TRUE", "2.5", '""', '""', "2026-03-04", "007"]
    ]


def test_excel_is_told_of_utf8_on_request():
    assert written({"a": ["Müller", "疲劳"]}, bom=True) == "\ufeffa\nMüller\n疲劳\n"


def test_a_semicolon_cannot_start_a_formula_in_a_new_cell():
    assert written({"a": ["x;=1+1"]}) == 'a\n"x;=1+1"\n'


def test_a_long_table_is_written_whole_and_in_order(monkeypatch):
    monkeypatch.setattr(writing, "CELLS_AT_A_TIME", 7)
    assert written({"a": range(100)}).split() == ["a", *map(str, range(100))]
