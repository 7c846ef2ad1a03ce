import io
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pandas.testing import assert_frame_equal

import candor
from questionnaires import library, scoring
from tests.candor.trial import trial_frame

ITEMS = [f"q{n}" for n in range(1, 31)]
C30 = library.find("qlq-c30")


def answers(*rows, index=None):
    return pd.DataFrame([dict.fromkeys(ITEMS, 1) | row for row in rows], index)


def faults(*arguments, **options):
    with pytest.raises(candor.Refusal) as refused:
        candor.score(*arguments, **options)
    return refused.value.lines or [refused.value.summary]


def test_scores_are_on_the_frames_own_index_and_the_frame_is_left_alone():
    frame = answers({"q1": 3, "q2": 2, "q5": 99}, {}, index=pd.Index(["b", "a"], name="who"))
    before = frame.copy()
    scores = candor.score(frame, "qlq-c30", missing=[99])
    assert scores["pf"].to_dict() == {"b": 75, "a": 100}
    assert scores.index.equals(frame.index)
    assert scores.index.name == "who"
    assert list(scores) == list(C30.scale)
    assert_frame_equal(frame, before)


@pytest.mark.parametrize(
    ("index", "row"),
    [
        (None, "1"),
        ([70, 30], "30"),
        (["a", "b"], "b"),
        ([5, 5], "5 (position 1)"),
        ([1, "1"], "1 (position 1)"),
        (pd.to_datetime(["2026-01-01", "2026-01-02"]), "2026-01-02"),
        (pd.MultiIndex.from_tuples([("P1", 0), ("P1", 6)], names=["id", "week"]), "('P1', 6)"),
    ],
)
def test_any_index_is_kept_and_names_the_row_of_a_fault(index, row):
    frame = answers({}, {"q1": -99}, index=index)
    assert faults(frame, "qlq-c30") == [f"row {row}, q1: -99 is not one of 1, 2, 3, 4"]
    assert candor.score(frame, "qlq-c30", missing=-99).index.equals(frame.index)


@pytest.mark.parametrize(
    "dtype", ["float64", "float32", "Int8", "Float32", "object", "category", "string", "str"]
)
def test_a_columns_type_does_not_change_its_scores(dtype):
    frame = answers({"q1": 4}, {"q1": None})
    assert candor.score(frame.astype(dtype), "qlq-c30")["pf"].tolist() == [80, 100]


def test_a_row_with_no_answers_keeps_its_place():
    frame = answers(dict.fromkeys(ITEMS), {"q1": 4})
    np.testing.assert_array_equal(candor.score(frame, "qlq-c30")["pf"], [np.nan, 80])
    assert candor.score(frame[:1], "qlq-c30").isna().all(axis=None)


def test_true_is_not_taken_for_the_answer_1():
    assert "TRUE is not one of" in faults(answers({}, {"q1": True}), "qlq-c30")[0]


CELLS = st.sampled_from([1, 2.0, 4, 2.5, 0, 99, "3", " 2 ", "99", "NA", "", None, "x", "２", 1e30])


@pytest.mark.slow
@settings(max_examples=40, derandomize=True, deadline=None, database=None)
@given(st.lists(st.tuples(CELLS, CELLS), min_size=1, max_size=3))
def test_a_frame_is_scored_or_refused_exactly_as_its_file_is(cells):
    rows = [{"q1": first, "q29": second} for first, second in cells]
    frame = answers(*rows, index=range(2, 2 + len(rows))).rename(columns={"q3": " Q3"})

    def outcome(data):
        try:
            return candor.score(data, "qlq-c30", missing=[99]).to_csv(index_label="row")
        except candor.Refusal as refusal:
            return refusal.lines

    assert outcome(frame) == outcome(io.BytesIO(frame.to_csv(index=False).encode()))


def test_a_file_and_a_definition_can_be_paths(tmp_path):
    trial_frame().to_csv(tmp_path / "answers.csv", index=False)
    (tmp_path / "own.yaml").write_text(C30.to_yaml())
    scores = candor.score(
        str(tmp_path / "answers.csv"),
        tmp_path / "own.yaml",
        missing=np.array([99]),
        other_columns=True,
        details=True,
    )
    assert scores.loc[5, ["patient", "pf_answered", "pf_prorated"]].tolist() == ["P1", 4, True]
    assert scores["pf"].tolist() == candor.score(trial_frame(), C30, missing="99")["pf"].tolist()


@pytest.mark.parametrize(
    ("data", "instrument", "words"),
    [
        (answers({}).drop(columns="q4"), "qlq-c30", "q4: there is no such column"),
        (answers({})[[*ITEMS, "q1"]], "qlq-c30", "more than one column called q1"),
        (answers({})[:0], "qlq-c30", "has no rows"),
        (pd.concat({"baseline": answers({})}, axis=1), "qlq-c30", "several levels"),
        (answers({}), "qlq-c3", "did you mean qlq-c30?"),
        ("qlq-c30", answers({}), "should be a code or a path, not a DataFrame"),
        (answers({}).iloc[0], "qlq-c30", "not a Series"),
        (io.StringIO("q1"), "qlq-c30", "a binary file, not a StringIO"),
        (Path("nowhere.csv"), "qlq-c30", "file not found"),
    ],
)
def test_what_cannot_be_scored_is_refused_in_words(data, instrument, words):
    assert words in faults(data, instrument)[0]


def test_what_was_assumed_is_a_warning_at_the_users_own_line():
    frame = answers({}).assign(pf=0)
    with pytest.warns(UserWarning, match="own column pf is kept as pf_in_file") as caught:
        candor.score(frame, "qlq-c30", other_columns=True)
    assert caught[0].filename == __file__
    assert candor.score(frame, "qlq-c30")["pf"].tolist() == [100]


@pytest.mark.parametrize("wrong", [-99, 2.5, "often", float("inf")])
def test_the_lower_scorer_refuses_an_invalid_answer_too(wrong):
    frame = scoring.answer_frame(C30, [{"q1": 1}, {"q1": wrong, "q2": 1, "q3": 1}])
    with pytest.raises(candor.Refusal) as refused:
        scoring.score(C30, frame)
    assert [fault.place for fault in refused.value.faults] == ["row 1, q1"]


def test_the_lower_scorer_names_an_absent_column():
    with pytest.raises(candor.Refusal, match="q30: there is no such column"):
        scoring.score(C30, answers({}).drop(columns="q30"))


def test_importing_candor_loads_no_large_library():
    script = "import sys, candor; candor.Refusal; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert not {"django", "numpy", "pandas", "pydantic", "click"} & set(loaded)
    assert {"score", "analyse"} < set(dir(candor))
    assert not hasattr(candor, "analyze")
