import subprocess
import sys

import pytest
from click.testing import CliRunner

from candor.cli.commands.instrument import command
from candor_base.refusal import Refusal
from questionnaires import library
from questionnaires.definition import Instrument
from tests.questionnaires.samples import PAIN_DIARY, diary_source


def instrument(*arguments):
    return CliRunner().invoke(command, arguments, catch_exceptions=False)


@pytest.fixture
def saved(tmp_path):
    def save(source):
        (tmp_path / "diary.yaml").write_text(source, encoding="utf-8")
        return str(tmp_path / "diary.yaml")

    return save


def test_list_has_a_row_for_each_built_in():
    rows = [line.split() for line in instrument("list").stdout.splitlines()[1:]]
    assert [row[0] for row in rows] == library.codes()
    assert ["grix", "GRIX", "14", "5", "patient", "en,", "pt"] in rows


@pytest.mark.parametrize("code", library.codes())
def test_show_gives_the_source_the_assumptions_and_every_item_and_scale(code):
    shown = " ".join(instrument("show", code).stdout.split())
    built_in = library.builtin(code)
    expected = [
        built_in.citation,
        *built_in.assumed,
        *(f"{item.code} {item.text['en']}" for item in built_in.items),
        *(f"{scale.code}: {scale.title} The " for scale in built_in.scales),
    ]
    assert [words for words in expected if words not in shown] == []
    assert ("placeholder text, not validated" in shown) == (built_in.filled_by == "patient")


def test_show_repeats_the_recall_period_only_where_it_or_the_answers_change():
    lines = instrument("show", "qlq-c30").stdout.splitlines()
    recalls = [line.removeprefix("  Recall:  ") for line in lines if "Recall:" in line]
    assert recalls == ["These days", "During the past week", "During the past week"]


def test_show_takes_a_file_and_a_language(saved):
    shown = instrument("show", saved(PAIN_DIARY), "--language", "PT").stdout
    assert shown.startswith("Diário da dor\n")
    assert "worst  No pior [only if pain = 1]" in shown


def test_show_refuses_a_language_that_the_instrument_lacks():
    with pytest.raises(Refusal, match=r"grix has no wording in es\. It has en, pt"):
        instrument("show", "grix", "--language", "es")


def test_show_prints_yaml_that_loads_as_the_same_instrument():
    printed = instrument("show", "omqol", "--yaml").stdout
    assert Instrument.from_yaml(printed, name="printed") == library.builtin("omqol")


def test_check_sums_up_a_valid_file(saved):
    result = instrument("check", saved(PAIN_DIARY))
    assert result.stdout == (
        "pain-diary, version 1, is valid. It has 8 items and 4 scales, in en, pt.\n"
    )
    assert (result.exit_code, result.stderr) == (0, "")


def test_check_warns_of_a_language_that_cannot_be_offered(saved):
    result = instrument("check", saved(diary_source(", pt: Morfina", "")))
    assert result.stdout.endswith("in en.\n")
    assert result.stderr.startswith("Warning: Portuguese is not offered to patients")


def test_check_says_when_there_is_no_such_file(tmp_path):
    with pytest.raises(Refusal, match="file not found"):
        instrument("check", str(tmp_path / "absent.yaml"))


def test_check_lists_the_faults_and_fails_without_a_traceback(saved):
    path = saved(diary_source("pain = 1", "pain = 2").replace("[q1, q2, q3]", "[q1, x, q3]"))
    arguments = [sys.executable, "-m", "candor", "instrument", "check", path]
    result = subprocess.run(arguments, capture_output=True, text=True, check=False)
    assert (result.returncode, result.stdout) == (1, "")
    assert result.stderr.splitlines() == [
        f"{path} cannot be used:",
        "  line 30, items > worst > show_if: pain: 2 is not one of 0, 1",
        "  line 39, scales > burden > items: x is not an item",
    ]
