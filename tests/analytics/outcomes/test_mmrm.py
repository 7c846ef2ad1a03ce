"""Figures with many digits are R's: from mmrm 0.3.18 with Kenward-Roger-Linear, lm and t.test."""

import numpy as np
import pytest

from analytics.outcomes import comparison, differences, repeated_measures
from analytics.outcomes.mmrm import fitting, structures
from analytics.outcomes.mmrm.design import Design
from analytics.outcomes.mmrm.likelihood import Likelihood
from tests.analytics.outcomes.simulated import model, results, trial, written

ADJUSTED = {"covariates": ["age", "site"]}
LATER = ["t1", "t2", "t3", "t4"]
# The estimate, SE and df of: the difference at t2, at t4 and on average; and A's mean at t4.
FROM_R = {
    "unstructured": [
        (4.32522, 4.48821, 28.385),
        (15.53234, 3.87568, 21.562),
        (8.70096, 2.75217, 25.419),
        (41.84358, 2.72478, 22.023),
    ],
    "toeplitz": [
        (4.69037, 4.51419, 28.448),
        (16.13680, 3.78665, 21.079),
        (8.90172, 2.72116, 26.641),
        (41.75256, 2.64873, 21.627),
    ],
    "ar1-heterogeneous": [
        (4.74207, 4.41882, 30.269),
        (15.66199, 3.60961, 22.343),
        (8.76374, 2.51698, 30.557),
        (41.73233, 2.53200, 22.810),
    ],
    "ar1": [
        (4.04816, 3.22321, 85.862),
        (15.86246, 3.62744, 89.693),
        (8.73474, 2.26437, 40.045),
        (41.27048, 2.56249, 92.213),
    ],
    "symmetry": [
        (4.05289, 3.29649, 72.149),
        (16.40859, 3.61652, 84.109),
        (8.87784, 2.50843, 30.572),
        (41.33285, 2.53325, 88.164),
    ],
}


def agrees(found, expected):
    assert (found["estimate"], found["se"], found["df"]) == pytest.approx(expected, rel=1e-4)


def difference(found, timepoint, group="arm=B"):
    return found.of("difference", timepoint, "well", group, "arm=A")


def reasons(found, analysis, timepoint=""):
    return {row.note for row in found.gaps if row[:3] == (analysis, timepoint, "well")}


def never_both(first, second):
    """Take one timepoint from half of each arm, and the other from the rest."""
    rows = trial()
    is_in_half = rows["patient"].str[1:].astype(int) % 4 < 2
    return rows[rows["timepoint"] != np.where(is_in_half, first, second)]


@pytest.mark.parametrize("covariance", FROM_R)
def test_each_covariance_gives_the_figures_of_mmrm(covariance):
    found = results(trial(), covariance=covariance, **ADJUSTED)
    assert found.of("model", scale="well", versus=covariance) == {"used": 1}
    ours = [difference(found, timepoint) for timepoint in ("t2", "t4", "")]
    ours.append(found.of("adjusted", "t4", "well", "arm=A"))
    for each, expected in zip(ours, FROM_R[covariance], strict=True):
        agrees(each, expected)


def test_three_arms_share_one_model():
    found = results(trial(60, "ABC"), **ADJUSTED)
    agrees(difference(found, "t4", "arm=C"), (29.33745, 3.45707, 35.110))
    agrees(difference(found, "", "arm=C"), (16.92288, 2.36676, 45.252))


@pytest.mark.parametrize("covariance", FROM_R)
def test_the_derivatives_are_those_of_finite_differences(covariance):
    design, structure = model(trial(), **ADJUSTED).fit.design, structures.named(covariance, 4)
    start = structure.start(np.array([0.7, 1.1, 0.9, 0.8]), 0.4)
    here, step = Likelihood(design, structure, start), 1e-5
    for place, move in enumerate(step * np.eye(len(start))):
        up, down = (Likelihood(design, structure, start + sign * move) for sign in (1, -1))
        slope = (up.criterion - down.criterion) / (2 * step)
        assert here.gradient[place] == pytest.approx(slope, abs=1e-5)
        curve = (up.gradient - down.gradient) / (2 * step)
        assert here.hessian[place] == pytest.approx(curve, abs=1e-4)


def test_a_refit_without_a_patient_is_the_fit_of_the_others():
    whole = model(trial(), **ADJUSTED)
    x, y = whole.predictors[whole.is_fitted], whole.scores[whole.is_fitted]
    quick = fitting.refit(whole.fit, whole.fit.design.without(x[0], y[0]))
    afresh = fitting.fit(Design.of(x[1:], y[1:], whole.varying), "unstructured")
    assert quick.covariance == pytest.approx(afresh.covariance, abs=1e-5)
    assert quick.coefficients == pytest.approx(afresh.coefficients, abs=1e-5)


def test_two_timepoints_that_nobody_shares_fall_back_to_toeplitz():
    found = results(never_both("t2", "t3"), **ADJUSTED)
    assert found.of("model", scale="well", versus="toeplitz") == {"used": 1}
    assert reasons(found, "model") == {fitting.UNPAIRED.why}
    agrees(difference(found, "t4"), (16.10124, 3.77487, 20.241))


def test_a_lag_that_nobody_has_falls_back_to_ar1():
    found = model(never_both("t1", "t4"), **ADJUSTED)
    assert [*found.failures, found.covariance] == ["unstructured", "toeplitz", "ar1-heterogeneous"]
    agrees(found.difference(1, 0, ["t4"]), (15.11354, 3.12713, 14.771))


def test_compound_symmetry_is_the_last_resort(monkeypatch):
    fit, possible = fitting.fit, ["symmetry"]
    monkeypatch.setattr(
        fitting, "fit", lambda d, name: fit(d, name) if name in possible else fitting.UNCONVERGED
    )
    found = model(trial(), **ADJUSTED)
    assert list(found.failures) == ["unstructured", "toeplitz", "ar1-heterogeneous"]
    agrees(found.difference(1, 0, ["t4"]), FROM_R["symmetry"][1])
    possible.clear()
    assert model(trial()).difference(1, 0, ["t4"])["p"] == repeated_measures.UNFITTED


@pytest.mark.parametrize("stragglers", [2, 4, 5, 6])
def test_a_thin_timepoint_is_named_and_the_others_are_still_compared(stragglers):
    rows = trial()
    late = rows[rows["timepoint"] == "t4"].groupby("arm").head(3).head(stragglers)
    rows = rows[(rows["timepoint"] != "t4") | rows.index.isin(late.index)]
    found, without = results(rows), results(rows[rows["timepoint"] != "t4"])
    assert reasons(found, "model", "t4") == {repeated_measures.THIN.why}
    assert "estimate" not in difference(found, "t4")
    assert difference(found, "t2") == pytest.approx(difference(without, "t2"))
    assert difference(found, "")["timepoints"] == 3


def test_a_flat_timepoint_is_named_and_the_others_are_still_compared():
    rows = trial()
    found = results(rows.assign(q=rows["q"].mask(rows["timepoint"] == "t3", 0)))
    assert reasons(found, "difference", "t3") == {repeated_measures.FLAT.why}
    without = results(rows[rows["timepoint"] != "t3"])
    assert difference(found, "t4") == pytest.approx(difference(without, "t4"))


def test_arms_with_different_schedules_are_compared_where_they_meet():
    found = results(trial().query("arm == 'A' or timepoint != 't2'"), **ADJUSTED)
    agrees(difference(found, "t4"), (15.45623, 3.91297, 21.374))
    assert reasons(found, "difference", "t2") == {comparison.UNSHARED.why}
    assert [t for t in LATER if "in_average" in found.of("model", t, "well")] == ["t1", "t3", "t4"]


def test_one_later_timepoint_is_an_analysis_of_covariance():
    found = difference(results(trial().query("timepoint <= 't1'"), **ADJUSTED), "t1")
    agrees(found, (3.572998, 1.829447, 29))
    assert found["p"] == pytest.approx(0.060524131)


def test_a_single_timepoint_is_compared_by_welchs_t():
    found = difference(results(trial().query("timepoint == 't2'")), "t2")
    expected = {"se": 4.8038438, "df": 22.147991, "p": 0.60374749, "low": -12.4881159}
    assert {name: found[name] for name in expected} == pytest.approx(expected)
    alike = results(written(A=["5", "5"], B=["7", "7"]))
    assert reasons(alike, "difference", "t0") == {differences.NO_WELCH.why}


def test_a_timepoint_before_the_baseline_is_not_modelled():
    found = results(trial(), baseline="t1")
    without = results(trial().query("timepoint != 't0'"))
    assert difference(found, "t4") == pytest.approx(difference(without, "t4"))
    assert not difference(found, "t0")


@pytest.mark.slow
@pytest.mark.parametrize(
    "rows",
    [
        trial(),
        trial(60, "ABC"),
        trial(8),
        written(A=["50 40 45", "60 65"], B=["55 50", "40 52"]),
        trial(18, "ABC"),
        trial().query("arm == 'A' or timepoint != 't2'"),
        trial().query("timepoint <= 't1'"),
        trial().query("timepoint != 't4' or patient in ('P0', 'P1', 'P2')"),
    ],
)
def test_no_row_of_the_random_intercept_model_disappears(rows):
    before = {row[:6] for row in results(rows, model="random-intercept").rows}
    assert before - {row[:6] for row in results(rows).rows} == set()
