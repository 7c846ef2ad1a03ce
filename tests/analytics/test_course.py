"""What rests on a patient's whole course. Figures with many digits are from base R."""

import pytest

from tests.analytics.samples import has, run

DAYS = (0, 7, 21, 28)
SCORES = "1231 1342 2242 1121 2443 1112 1344 3321 2432 1233 2221 1441"
GRADES = "0130 0221 1131 0010 0332 0000 0122 1210 0321 0112 1100 0230"
KILOS = "9877 8755 7766 9999 8654 7787 9765 6667 8666 9887 7777 8557"


def file():
    courses = zip(SCORES.split(), GRADES.split(), KILOS.split(), strict=True)
    rows = [
        f"P{p},t{t},{day},{'xy'[p % 2]},{grade[t]},{kilos[t]},{60 * (p + 2)},{int(p < 3)},"
        f"{score[t]},1,2,{'3' * (p > 0)}"
        for p, (score, grade, kilos) in enumerate(courses)
        for t, day in enumerate(DAYS)
    ]
    return "\n".join(["patient,timepoint,day,site,grade,kilos,seconds,helped,a,b,c,d", *rows])


@pytest.fixture(scope="module")
def found():
    large = {"scale": "sore", "direction": "positive", "at_least": 0.5}
    hypotheses = [{"group": "site", "levels": ["x", "y"], "at": "t1"}, {"change": ["t0", "t2"]}]
    return run(
        file(),
        day="day",
        comparators=["grade", "kilos"],
        as_change="kilos",
        groups="grade",
        anchors="grade",
        anchor_questions="site",
        seconds="seconds",
        helped="helped",
        expected={"t0": 16},
        hypotheses=[large | hypothesis for hypothesis in hypotheses],
    )[1]


def test_a_varying_measure_is_taken_at_its_own_peak_and_auc(found):
    has(
        found.of("convergent", "peak", "sore", "", "grade"),
        pearson=0.816638223,
        spearman=0.759256602,
    )
    has(found.of("convergent", "auc", "sore", "", "grade"), pearson=0.922834369)
    has(found.of("groups", "peak", "sore", "grade"), f=9.55555556)


def test_weight_is_taken_as_its_change_to_the_day_of_the_peak(found):
    has(found.of("convergent", "peak", "sore", "", "kilos"), pearson=-0.825315964)


def test_change_against_an_anchor_is_tested_to_its_peak_and_back(found):
    has(
        found.of("responsiveness", "first", "sore", "grade", "peak"),
        spearman=0.769106629,
        p=0.000226181951,
    )
    has(found.of("responsiveness", "first", "sore", "grade=large", "peak"), srm=4.86055552)
    has(found.of("responsiveness", "peak", "sore", "grade", "last"), n=11, spearman=0.972819961)


def test_consecutive_timepoints_are_correlated(found):
    has(found.of("consecutive", "t1", "sore", "", "t2"), pearson=0.642575463, spearman=0.621043643)


def test_hypotheses_rest_on_cohens_d_and_the_srm(found):
    has(found.of("hypotheses", "t1", "sore", "1"), estimate=-0.453298414)
    has(found.of("hypotheses", "", "sore", "2"), estimate=1.14132887)


def test_scores_have_an_interval_and_items_a_coefficient_of_variation(found):
    has(found.of("scores", "t1", "sore"), mean_low=1.89483107)
    has(found.of("items", "t1", term="a"), cv_pct=41.9467614)
    has(found.of("categories", "t1", "sore", "site=y"), mean=2.33333333)


def test_completion_and_burden_are_counted(found):
    has(found.of("completion", "t0"), rate_pct=75)
    has(found.of("burden", "t0", term="minutes"), median=7.5)
    has(found.of("burden", "t0", term="helped"), share_pct=25)
    has(found.of("burden", "t0", term="non_response"), missing_pct=100 / 48, highest_pct=100 / 12)
