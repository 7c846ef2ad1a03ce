from pathlib import Path

import pytest
from click.testing import CliRunner

from candor.cli.commands.analyse import command
from tests.analytics.samples import DEFINITION, answers


@pytest.fixture
def analyse(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("mouth.yaml").write_text(DEFINITION)
    Path("answers.csv").write_text(answers())
    return lambda *options: CliRunner().invoke(command, ["mouth.yaml", "answers.csv", *options])


def test_the_results_table_goes_to_standard_output(analyse):
    lines = analyse().stdout.splitlines()
    assert lines[0] == "analysis,timepoint,scale,term,versus,statistic,value,note"
    assert "scores,baseline,sore,,,n,14," in lines


@pytest.mark.parametrize("report", ["validation", "outcomes"])
@pytest.mark.parametrize(
    ("name", "mark"),
    [
        ("r.pdf", b"%PDF"),
        ("r.html", b"<!doctype html>"),
        ("r.docx", b"word/document.xml"),
        ("r.xlsx", b"xl/workbook.xml"),
    ],
)
def test_the_format_follows_the_name_of_the_output(analyse, report, name, mark):
    assert analyse("--report", report, "--output", name).exit_code == 0
    assert mark in Path(name).read_bytes()


def test_the_outcomes_report_has_results_of_its_own(analyse):
    assert "flow,,,,,enrolled,15," in analyse("--report", "outcomes").stdout.splitlines()
    assert "flow," not in analyse().stdout


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--output", "answers.csv"], "another name"),
        (["--output", "r.pdf", "--format", "csv"], "does not fit"),
        (["--output", "r.doc"], "the formats are pdf, docx"),
        (["--output", "nowhere/r.csv"], "cannot be written"),
        (["--plan", "plan.yaml"], "file not found"),
    ],
)
def test_a_mistaken_option_is_refused_and_the_answers_are_kept(analyse, options, words):
    assert words in str(analyse(*options).exception)
    assert Path("answers.csv").read_text() == answers()
