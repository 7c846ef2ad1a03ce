import io
import os
import re
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

import candor
from tests.analytics.samples import DEFINITION, answers
from tests.candor.trial import trial_frame

ROOT = Path(__file__).parents[2]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("mouth.yaml").write_text(DEFINITION)
    Path("answers.csv").write_text(answers())


@pytest.fixture
def frame():
    return pd.read_csv(io.StringIO(answers()), dtype={"patient": str})


@pytest.fixture
def result():
    return candor.analyse("answers.csv", "mouth.yaml", report="outcomes")


@pytest.mark.parametrize("report", ["validation", "outcomes"])
def test_a_frame_gives_the_results_of_its_file_whatever_its_index(frame, report):
    of_file = candor.analyse("answers.csv", "mouth.yaml", report=report).table
    with_blank_row = pd.concat([frame[:2], frame[:0].reindex([0]), frame[2:]])
    for each in (
        frame.set_axis(frame.index[::-1]),
        frame.set_index(["patient", "timepoint"]),
        with_blank_row,
    ):
        assert_frame_equal(candor.analyse(each, "mouth.yaml", report=report).table, of_file)


def test_a_plan_is_a_mapping_or_a_path_and_is_checked_either_way(frame):
    frame = frame.rename(columns={"timepoint": "visit"})
    Path("plan.yaml").write_text("timepoint: visit")
    tables = [
        candor.analyse(frame, "mouth.yaml", report="outcomes", plan=plan).table
        for plan in ({"timepoint": "visit"}, "plan.yaml")
    ]
    assert_frame_equal(*tables)
    with pytest.raises(candor.Refusal, match="timepont: is not a key"):
        candor.analyse(frame, "mouth.yaml", plan={"timepont": "visit"})
    with pytest.raises(candor.Refusal, match="report should be 'validation' or 'outcomes'"):
        candor.analyse(frame, "mouth.yaml", report="outcome")


def test_a_second_row_of_a_visit_is_refused_with_both_labels(frame):
    twice = pd.concat([frame, frame[:1].set_axis([500])])
    with pytest.raises(candor.Refusal, match=r"row 500: .* already has row 0 at"):
        candor.analyse(twice, "mouth.yaml")


def test_what_was_assumed_is_a_warning_and_stays_with_the_result(frame):
    anonymous = frame.drop(columns=["patient", "timepoint"])
    with pytest.warns(UserWarning, match="each row is taken as one patient"):
        result = candor.analyse(anonymous, "mouth.yaml", report="outcomes")
    assert "each row is taken as one patient" in result.notes[0]


def test_a_result_is_saved_in_the_format_of_its_name_and_never_over_its_data(result):
    result.save("results.csv")
    assert pd.read_csv("results.csv")["value"].tolist() == pytest.approx(
        result.table["value"].tolist(), nan_ok=True
    )
    for name, words in [("answers.csv", "another name"), ("report.txt", "the formats are pdf")]:
        with pytest.raises(candor.Refusal, match=words):
            result.save(name)
    assert Path("answers.csv").read_text() == answers()


def test_a_notebook_shows_the_report_and_each_of_its_parts(result):
    whole = result._repr_html_()
    assert "<html" not in whole
    assert whole.count("<table>") == len(result.tables) > 1
    assert whole.count("<figure>") == len(result.figures) > 1
    for part in (*result.tables.values(), *result.figures.values()):
        assert f"<strong>{part.label}.</strong>" in part._repr_html_()
    for table in result.tables.values():
        assert table._repr_html_().count('<th scope="row"') == len(table.frame)


def test_a_part_is_found_by_label_number_or_caption(result):
    first = result.figures["Figure 1"]
    assert first is result.figures[1] is result.figures[first.caption[:-2].upper()]
    with pytest.raises(KeyError, match=r"matches none of these: Figure 1\. "):
        result.figures[99]
    with pytest.raises(KeyError, match=r"matches \d+ of these"):
        result.figures["e"]
    first.save("flow.svg")
    first.save("flow.PNG")
    assert Path("flow.svg").read_text() == first.svg
    assert Path("flow.PNG").read_bytes().startswith(b"\x89PNG")


@pytest.mark.slow
def test_the_examples_of_the_readme_and_the_manual_run_without_django():
    trial_frame().to_csv("trial.csv", index=False)
    pages = (ROOT / "README.md").read_text() + (ROOT / "docs/python.md").read_text()
    examples = re.findall(r"```python\n(.*?)```", pages, re.DOTALL)
    start = "import sys, pandas; sys.modules['django'] = None; frame = pandas.read_csv('trial.csv')"
    script = "\n".join([start, *examples])
    environment = os.environ | {"CANDOR_HOME": "home"}
    printed = subprocess.check_output([sys.executable, "-c", script], text=True, env=environment)
    assert printed == "row 0, q1: -99 is not one of 1, 2, 3, 4\n"
    assert Path("report.pdf").read_bytes().startswith(b"%PDF")
    assert not Path("home").exists()
