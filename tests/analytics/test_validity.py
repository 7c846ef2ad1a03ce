"""Figures with many digits are R's, from psych::ICC, cor.test, anova and t.test."""

import re

import pytest

from analytics.answerfile.other_instruments import with_other_instruments
from analytics.plan import Plan
from analytics.report.formats import render
from candor_base.refusal import Refusal
from tests.analytics.samples import has, read, run

FIRST, SECOND = "12234134", "13244224"
PAIR = [["t0", "t1"]]


def file(*visits, extra=""):
    rows = [
        f"P{p},t{t},{10 * t},{'xxxyyyzz'[p]},{SECOND[p]},{a},1,2,3"
        for t, visit in enumerate(visits)
        for p, a in enumerate(visit)
    ]
    return "\n".join(["patient,timepoint,day,site,other,a,b,c,d", *rows, extra])


def test_retest_correlation_groups_and_change_equal_r():
    plan = {"retest": PAIR, "change": PAIR, "groups": "site", "comparators": "other"}
    document, found = run(file(FIRST, SECOND), **plan)
    item = found.of("retest", "t0", "", "a", "t1")
    has(item, icc=0.820512821, icc_low=0.382262816, icc_high=0.960554492)
    has(found.of("convergent", "t0", "sore", "", "other"), spearman_p=0.0125256776)
    groups = found.of("groups", "t1", "sore", "site")
    has(groups, p=0.412536936, welch_p=0.48686674, kruskal_p=0.3520931)
    has(found.of("change", "t0", "sore", "", "t1"), low=-0.341156063, high=0.841156063)
    assert "Bland–Altman" in render("html", document, found).decode()


def test_a_group_of_one_has_a_mean_and_a_sentence_for_what_it_lacks():
    document, found = run(file(FIRST[:7]), groups="site")
    assert found.of("groups", "t0", "sore", "site=z") == {"n": 1, "mean": 3}
    tests = found.of("groups", "t0", "sore", "site")
    has(tests, f=0.785714286, p=0.515450362)
    (why,) = (row.note for row in found.gaps if row.statistic == "welch_p" and row.term == "site")
    assert why in render("html", document, found).decode()


def test_a_patient_without_a_retest_counts_alike_as_a_blank_row_or_none():
    absent, blank = (
        run(file(FIRST, SECOND[:7], extra=row), retest=PAIR)[1].of("retest", "t0", "sore", "", "t1")
        for row in ("", "P7,t1,10,z,4,,,,")
    )
    assert absent == blank
    assert absent["n"] == 7


@pytest.mark.parametrize(("period", "peak", "auc"), [(None, 4, 2.75), ([10, 20], 4, 3)])
def test_peak_and_auc_keep_to_the_period(period, peak, auc):
    _, found = run(file("1", "4", "2"), day="day", period=period)
    assert [found.of("scores", t, "sore")["mean"] for t in ("peak", "auc")] == [peak, auc]


def test_patients_are_grouped_by_how_far_the_anchor_moved():
    _, found = run(file("112", "421", "211"), anchors="a")
    moves = [f"a={move}" for move in ("none", "small", "large")]
    means = [found.of("responsiveness", "first", "sore", m, "peak")["mean"] for m in moves]
    assert means == [-1, 1, 3]


def test_a_hypothesis_is_not_judged_on_few_patients():
    stated = {"scale": "sore", "comparator": "other", "direction": "positive", "at_least": 0.5}
    found = run(file(FIRST), hypotheses=[stated | {"method": "spearman"}])[1]
    assert found.of("hypotheses", "t0", "sore", "1") == pytest.approx(
        {"n": 8, "estimate": 0.8207827}
    )


def test_a_second_file_is_matched_by_patient_and_timepoint(tmp_path):
    plan = Plan.from_data({"instruments": [{"code": "who-mucositis", "file": "w.csv"}]}, name="p")
    (tmp_path / "w.csv").write_text("patient,timepoint,grade\nP1,T0,3\nP0,t0,1\nP9,t0,2\n")
    dataset = with_other_instruments(read(file("12")), plan, tmp_path)
    assert dataset.variables["who-mucositis.who_grade"].tolist() == [1, 3]
    assert "1 of the 3 rows" in dataset.notes[-1]
    (tmp_path / "w.csv").write_text("patient,timepoint,grade\nQ,t0,3\n")
    with pytest.raises(Refusal, match="No row of"):
        with_other_instruments(read(file("12")), plan, tmp_path)


def test_a_scatter_plot_gives_the_whole_of_a_long_axis_label():
    label = (
        "Stimulated whole salivary flow in millilitres a minute, as it was measured at the clinic"
    )
    document, _ = run(file(FIRST), comparators="other", columns={"other": {"label": label}})
    blocks = [block for section in document.sections for block in section.blocks]
    (figure,) = (b for b in blocks if b.kind == "figure" and "other measures" in b.caption)
    assert label in " ".join(re.findall(r">([^<>]+)</text>", figure.svg))
