import subprocess
import sys

import pytest
import typst

from analytics.dataset import Dataset
from analytics.report import html, pdf
from analytics.report.formats import FORMATS, render
from analytics.report.wording import number, number_near
from candor_base.refusal import Refusal
from tests.analytics.samples import answers, cycled, instrument, read, report


def summary_row(patients):
    document, _ = report(read(answers(cycled(patients))))
    return [cell.text for cell in document.sections[0].blocks[1].groups[0].rows[0][-4:]]


@pytest.mark.parametrize(("patients", "mark"), [(30, "†"), (49, "†"), (50, "")])
def test_a_verdict_is_provisional_under_fifty_patients(patients, mark):
    row = summary_row(patients)
    assert [text[0] for text in row] == ["?", "✓", "✓", "✓"]
    assert [text.endswith("†") for text in row] == [bool(mark)] * 4


def test_no_verdict_is_given_on_fewer_than_thirty_patients():
    assert [text[0].isdigit() for text in summary_row(29)] == [True] * 4


@pytest.mark.slow
@pytest.mark.parametrize(
    ("patterns", "words"),
    [
        ("....", "Nobody has answered yet"),
        ("1234", "There is only one score."),
        ("1124 2123 3141 4132", "Everyone who answered item b gave the same answer."),
        (cycled(8), "A verdict needs 30, so these figures only describe them."),
        (" ".join(p[0] + p[0] + p[2:] for p in cycled(12).split()), "singular"),
        ("1141 2133 4414 3323 4323", "Negative alpha"),
    ],
)
def test_the_report_finishes_on_awkward_data_and_says_what_is_amiss(patterns, words):
    document, results = report(read(answers(patterns, ["start", "end"])))
    assert words in render("html", document, results).decode()
    assert render("pdf", document, results).startswith(b"%PDF")


def test_a_dataset_with_no_rows_has_a_report_in_every_format():
    full = read(answers())
    empty = Dataset(full.instrument, full.rows[:0], full.answers[:0], ["baseline"])
    document, results = report(empty)
    assert results.of("scores", "baseline", "sore")["n"] == 0
    assert "Nobody has answered yet" in html.fragment(document)
    assert "Wording" not in dict(document.facts)
    assert all(render(format, document, results) for format in FORMATS)


def test_peoples_text_stays_text():
    title = '<script>#panic("x") $\\frac$ \x07'
    document, results = report(read(answers(timepoints=["<b>$\\a$", "end"])), title=title)
    fragment = html.fragment(document)
    assert "&lt;script&gt;" in fragment
    assert not any(markup in fragment for markup in ("<script", "<b>", "style=", "<h1"))
    assert render("pdf", document, results).startswith(b"%PDF")


def test_simulated_data_and_stand_in_wording_are_marked():
    marked, _ = report(read(answers()), simulated=True, stand_in=True, notes=("Two left out.",))
    assert marked.marks == "Simulated data · Placeholder text"
    assert "Two left out." in html.fragment(marked)
    assert not report(read(answers()))[0].notices


@pytest.mark.parametrize("format", ["pdf", "docx"])
def test_a_lacking_chinese_font_is_named_and_never_drawn_as_boxes(monkeypatch, format):
    monkeypatch.setattr(pdf, "fonts", lambda: typst.Fonts(include_system_fonts=False))
    with pytest.raises(Refusal, match="fonts-noto-cjk"):
        render(format, *report(read(answers(), instrument(("Pain", "疲劳")))))


def test_rounding_does_not_hide_the_side_of_a_cutoff():
    assert [number_near(value, 0.7, 2) for value in (0.696, 0.7, 0.712)] == [
        "0.696",
        "0.70",
        "0.71",
    ]
    assert [number(value, 1) for value in (6.25, -0.01, -1234)] == ["6.3", "0.0", "−1,234.0"]


def test_the_web_process_can_read_plans_and_formats_without_the_heavy_libraries():
    code = "import sys, analytics.plan, analytics.report.formats; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"pandas", "matplotlib", "typst", "pingouin"} & set(loaded)
