import subprocess
import sys

import pytest

from tests.questionnaires.samples import DEFINITION
from tests.spreadsheets.files import workbook

ANSWERS = "id,q1,q2,pain,note\n=Müller,1,2,99,\n007,99,3,,\n"
SCORES = "id,total,ache\n'=Müller,3,99\n007,6,\n"


@pytest.fixture
def score(tmp_path):
    (tmp_path / "mouth.yaml").write_text(DEFINITION)
    (tmp_path / "answers.csv").write_bytes(ANSWERS.encode())

    def run(*arguments, python=(), **options):
        command = [sys.executable, *python, "-m", "candor", "score", "mouth.yaml", *arguments]
        return subprocess.run(
            command, cwd=tmp_path, capture_output=True, encoding="utf-8", **options
        )

    return run


@pytest.mark.slow
def test_scores_follow_the_other_columns_and_nothing_heavy_is_imported(score):
    done = score("-", "--missing", "8, 99", python=["-X", "importtime"], input=ANSWERS)
    assert (done.returncode, done.stdout) == (0, SCORES)
    imported = {line.split("|")[-1].strip() for line in done.stderr.splitlines()}
    assert imported & {"pandas", "django", "scipy", "pingouin"} == {"pandas"}


def test_a_refusal_names_the_place_and_writes_no_result(score, tmp_path):
    done = score("answers.csv", "--output", "scores.csv")
    assert (done.returncode, done.stdout) == (1, "")
    assert done.stderr.splitlines()[1:] == ["  row 3, q1: 99 is not one of 1, 2, 3, 9"]
    assert not (tmp_path / "scores.csv").exists()


def test_an_output_file_is_marked_as_utf8_and_notes_go_to_standard_error(score, tmp_path):
    (tmp_path / "answers.csv").write_bytes(ANSWERS.encode("cp1252"))
    done = score("answers.csv", "--missing", "99", "--output", "scores.csv")
    assert done.stdout == ""
    assert "was read as windows-1252" in done.stderr
    assert (tmp_path / "scores.csv").read_bytes() == SCORES.encode("utf-8-sig")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("output", "words"),
    [
        ("./answers.csv", "is read by this command"),
        ("scores.xlsx", "written as CSV"),
        ("nowhere/scores.csv", "cannot be written"),
    ],
)
def test_an_output_that_would_not_do_is_refused(score, tmp_path, output, words):
    assert words in score("answers.csv", "--missing", "99", "--output", output).stderr
    assert (tmp_path / "answers.csv").read_bytes() == ANSWERS.encode()


def test_a_sheet_can_be_named_and_details_added(score, tmp_path):
    header = ["q1", "q2", "pain"]
    sheets = {"a": [header, [1, 1, 1]], "b": [header, [3, None, 7]]}
    (tmp_path / "both.xlsx").write_bytes(workbook(sheets))
    done = score("both.xlsx", "--sheet", "b", "--details")
    assert done.stdout.splitlines()[1] == "6,7,1,TRUE,severe,1,FALSE,"
