from datetime import date

import numpy as np
import pandas as pd
import pytest

from spreadsheets.writing.statistical import save_stata
from spreadsheets.writing.table import LabelledTable, Variable
from tests.spreadsheets.files import read, refusal, rows, spss, stata


def test_spss_gives_whole_numbers_dates_and_blanks_for_declared_missing_values(tmp_path):
    columns = {
        "id": ["007", "Müller", "NA"],
        "seen": [date(2026, 3, 4), None, date(2026, 3, 5)],
        "q1": [1.0, 99.0, np.nan],
        "q2": [1.5, -8.0, 1234567890123456.0],
    }
    data = spss(tmp_path, columns, missing_ranges={"q1": [99], "q2": [{"lo": -9, "hi": -1}]})
    assert rows(read(data)) == [
        ["id", "seen", "q1", "q2"],
        ["007", "2026-03-04", "1", "1.5"],
        ["Müller", "", "", ""],
        ["NA", "2026-03-05", "", "1234567890123456"],
    ]


@pytest.mark.slow
@pytest.mark.parametrize("version", [114, 118])
def test_stata_floats_keep_the_digits_that_were_typed(version):
    columns = {"id": ["007", "b"], "x": np.float32([0.1, np.nan]), "q1": np.int8([1, 2])}
    assert rows(read(stata(columns, version=version)))[1:] == [["007", "0.1", "1"], ["b", "", "2"]]


def test_a_case_with_nothing_but_missing_values_is_skipped_and_the_rest_keep_their_rows():
    assert read(stata({"q1": [1, np.nan, 2]})).frame["q1"].to_dict() == {2: "1", 4: "2"}


@pytest.mark.parametrize("compressed", [False, True])
def test_spss_cut_short_is_refused(tmp_path, compressed):
    data = spss(tmp_path, {"q1": pd.Series(range(400), dtype=float)}, row_compress=compressed)
    assert "cut short" in refusal(data[:-160])


def test_every_variable_written_for_stata_keeps_its_own_name_and_labels(tmp_path):
    names = ["a", "b", "q11", *"cdefghijk", "q1", "x" * 32]
    variables = [Variable(name, "", "number", {1: name}) for name in names]
    save_stata(LabelledTable("Own", variables, [[1] * len(names)]), tmp_path / "own.dta")
    table = read((tmp_path / "own.dta").read_bytes())
    assert table.value_labels == {name: {"1": name} for name in names}
