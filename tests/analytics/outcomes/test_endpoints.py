"""Figures with many digits are R's, from survival 3.8, fisher.test and p.adjust."""

import numpy as np
import pandas as pd
import pytest

from analytics.endpoint import Endpoint
from analytics.outcomes import endpoints
from analytics.outcomes.endpoints import deterioration, means, responders, survival
from analytics.outcomes.endpoints.survival import CENSORED, COMPETING, EVENT
from analytics.outcomes.followed import Followed
from analytics.results import NoValue
from tests.analytics.outcomes.simulated import LINE, model, results, sample, trial, written

ADJUSTED = {"covariates": ["age", "site"]}
METHODS = ("at-random", "jump-to-reference", "copy-reference", "copy-increments")


def stated(measure, code="e", **keys):
    return {"code": code, "scale": "well", "measure": measure} | keys


def run(rows, measure, plan=None, **keys):
    return results(rows, endpoints=[stated(measure, **keys)], **plan or {})


def of(found, arm="", versus="", code="e", scale="well"):
    return found.of(f"endpoint.{code}", "", scale, arm and f"arm={arm}", versus)


def compared(found, arm="B", **which):
    return of(found, arm, "arm=A", **which)


def has(found, **expected):
    assert {name: found[name] for name in expected} == pytest.approx(expected, rel=1e-5)


def why(found, statistic):
    return {r.note for r in found.gaps if r.analysis == "endpoint.e" and r.statistic == statistic}


def test_a_list_of_timepoints_is_averaged_and_each_arm_is_compared_with_the_first():
    found = run(trial(60, "ABC"), "mean", ADJUSTED, at=["t1", "t2", "t3", "t4"])
    assert [compared(found, "C")[name] for name in ("estimate", "se", "df")] == pytest.approx(
        [16.92288, 2.36676, 45.252], rel=1e-4
    )
    has(compared(found), estimate=of(found, "B")["estimate"] - of(found, "A")["estimate"])
    assert not of(found, "C", "arm=B")


RESPONDING = written(
    A=["50 60", "50 59", "50 40", "50 +30", "50 +31", "50", ". 90"],
    B=["50 70", "50 60", "50 65 +10", "50 41"],
)


@pytest.mark.parametrize(
    ("measure", "keys", "n", "count"),
    [
        ("improved", {}, 4, 1),
        ("improved", {"by": 9}, 4, 2),
        ("improved", {"missing": "as-failure"}, 6, 1),
        ("worse", {}, 4, 2),
        ("worse", {"missing": "as-failure"}, 6, 4),
        ("worse", {"scale": "ill", "by": 9}, 4, 3),
    ],
)
def test_responders_count_the_dead_as_failures(measure, keys, n, count):
    found = of(run(RESPONDING, measure, at="t1", **keys), "A", scale=keys.get("scale", "well"))
    has(found, n=n, count=count, share_pct=100 * count / n, deaths=1)


def test_responders_have_newcombes_interval_and_fishers_p():
    # The first example of Newcombe (1998).
    found = responders.compare(56, 70, 48, 80)
    assert (found["low"], found["high"]) == pytest.approx((5.24, 33.39), abs=0.005)
    has(responders.compare(1, 4, 3, 5), estimate=-35, p=0.52380952)


@pytest.mark.parametrize(
    ("course", "keys", "day", "outcome"),
    [
        ("50 41 40 50", {}, 60, EVENT),
        ("50 45 45 .", {}, 60, CENSORED),
        ("50", {}, 0, CENSORED),
        ("50 40 50 40", {"lasting": "confirmed"}, 90, CENSORED),
        ("50 40 . 40", {"lasting": "confirmed"}, 30, EVENT),
        ("50 40 40 50", {"lasting": "confirmed"}, 30, EVENT),
        ("50 40 40 50", {"lasting": "definitive"}, 90, CENSORED),
        ("50 40 50 40", {"lasting": "definitive"}, 90, EVENT),
        ("50 40 . 40", {"lasting": "definitive"}, 30, EVENT),
        ("50 40 +45", {"lasting": "confirmed"}, 45, EVENT),
        ("50 50 +45", {}, 45, EVENT),
        ("50 50 +45", {"death": "censored"}, 30, CENSORED),
        ("50 50 +45", {"death": "competing"}, 45, COMPETING),
        ("50 40 +45", {"death": "competing"}, 30, EVENT),
        ("50 50 50 +45", {}, 60, EVENT),
        ("50@5 40@35", {}, 30, EVENT),
        ("50@5 +25", {}, 20, EVENT),
        ("50@ 40@35", {}, 35, EVENT),
        ("50@10 40@5", {}, 0, EVENT),
        ("50 40@", {}, 30, EVENT),
    ],
)
def test_the_day_of_deterioration(course, keys, day, outcome):
    followed = Followed.of(sample(written(A=[course], B=["50 50 50 50"])), LINE.scale["well"])
    times, outcomes, _ = deterioration.times_to(
        Endpoint(**stated("deterioration", **keys)), followed
    )
    assert (times[0], outcomes[0]) == (day, outcome)


def test_deterioration_with_tied_days_is_that_of_survival():
    found = run(trial(60, "ABC"), "deterioration", ADJUSTED, by=5, days=[60])
    has(compared(found), estimate=0.56063548, low=0.24114179, high=1.3034329, p=0.17883852)
    has(compared(found, "C"), estimate=0.51603559, logrank_p=0.2921307)
    has(of(found, "A"), n=20, events=13, deaths=2, median=85, median_low=30, median_high=125)
    has(of(found, "B", "60"), deteriorated_pct=15.789474)


def test_a_competing_death_gives_a_cumulative_incidence_and_no_median():
    found = run(trial(60, "ABC"), "deterioration", ADJUSTED, by=5, days=[60], death="competing")
    has(compared(found, "C"), estimate=0.14934008, p=0.014631287, logrank_p=0.0078742748)
    assert of(found, "C") == {"n": 20, "events": 2, "deaths": 9}
    has(of(found, "C", "60"), deteriorated_pct=10.5263158)


@pytest.mark.parametrize(
    ("days", "events", "expected"),
    [
        ([10, 20, 30, 40], "1111", [25, 10, None]),
        ([10, 20, 30, 40], "1100", [30, 10, None]),
        ([10, 20, 30, 40], "1101", [30, 10, None]),
        ([10, 20, 30, 40], "1000", [None, 10, None]),
        ([0, 0, 10, 10, 10, 20], "101101", [10, 0, None]),
        ([10, 10], "11", [10, None, None]),
        (range(10, 130, 10), "1" * 12, [65, 20, 100]),
    ],
)
def test_medians_and_their_limits_are_those_of_survival(days, events, expected):
    found = survival.Curve(np.array(days, float), np.array(list(events), int)).median()
    assert [None if isinstance(day, NoValue) else day for day in found.values()] == expected


def test_an_event_on_day_0_counts_in_the_hazard_ratio():
    times, is_event = np.array([0, 0, 5, 9, 0, 5, 7, 9.0]), np.array([1, 1, 1, 0, 0, 1, 1, 1]) > 0
    groups, none = np.repeat(np.eye(2, dtype=bool), 4, axis=0), np.empty((8, 0))
    (found,), (later,) = (
        survival.hazard_ratios(times + d, is_event, groups, none) for d in (0, 50)
    )
    assert found == pytest.approx(later)


def test_no_events_give_reasons_and_no_ratio():
    rows = written(A=["50 50", "60 60"], B=["50 55", "40 45"])
    found = run(rows, "deterioration", days=[30, 31])
    assert why(found, "estimate") == {survival.NO_EVENTS.why}
    assert why(found, "logrank_p") == {survival.NO_TEST.why}
    assert why(found, "median") == {survival.NOT_REACHED.why}
    assert why(found, "deteriorated_pct") == {survival.TOO_LATE.why}
    assert of(found, "A", "30") == {"deteriorated_pct": 0}


def test_holm_and_a_sequence():
    ps = [0.04, 0.01, 0.03, 0.6]
    assert endpoints.adjust(ps, "holm") == pytest.approx([0.09, 0.04, 0.09, 0.6])
    assert endpoints.adjust(ps, "sequence") == [0.04, 0.04, 0.04, 0.6]


@pytest.mark.parametrize("method", ["holm", "sequence"])
def test_the_family_is_each_confirmatory_comparison_even_one_that_is_not_computed(method):
    plan = [
        stated("mean", at="t4", confirmatory=True),
        stated("mean", "aside", at="t1"),
        stated("mean", "elsewhere", at="t1", scale="sleep.total", confirmatory=True),
        stated("improved", "last", at="t4", confirmatory=True),
    ]
    found = results(trial(60, "ABC"), endpoints=plan, multiplicity=method)
    tests = [compared(found, arm, code=code) for code in ("e", "last") for arm in "BC"]
    ps = [test["p"] for test in tests]
    expected = endpoints.adjust([*ps[:2], 1, 1, *ps[2:]], method)
    assert [test["adjusted_p"] for test in tests] == expected[:2] + expected[4:]
    assert "adjusted_p" not in compared(found, code="aside")


def imputed_by_a_loop(rows, method, at, delta=0):
    """Fill each patient's gaps in turn, and return each arm's difference from the first."""
    fitted = model(rows, covariates=["age"])
    arms, filled = fitted.groups.shape[1], []
    beta, sigma = fitted.fit.coefficients, fitted.fit.covariance
    for x, y in zip(fitted.predictors, fitted.scores, strict=True):
        own, reference = beta @ x, beta @ np.r_[np.eye(arms)[0], x[arms:]]
        seen, mean = ~np.isnan(y), own.copy()
        left = max(np.flatnonzero(seen), default=-1) + 1
        if method == "jump-to-reference":
            mean[left:] = reference[left:]
        elif method == "copy-reference" and left < len(y):
            mean = reference
        elif method == "copy-increments":
            mean[left:] = reference[left:] + ((own - reference)[left - 1] if left else 0)
        slopes = sigma[:, seen] @ np.linalg.inv(sigma[seen][:, seen])
        scores = fitted.unit * (mean + slopes @ (y - mean)[seen])
        scores[left:] += 0 if x[0] else delta
        filled.append(scores[at].mean())
    design = np.column_stack([np.ones(len(filled)), fitted.predictors[:, 1:]])
    return np.linalg.lstsq(design, filled)[0][1:arms]


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(("at", "delta"), [([3], 0), ([1, 2], -6)])
def test_each_imputation_is_that_of_a_loop_over_patients(method, at, delta):
    rows, names = trial(45, "ABC"), [f"t{place + 1}" for place in at]
    found = run(rows, "mean", {"covariates": ["age"]}, at=names, missing=method, delta=delta)
    expected = imputed_by_a_loop(rows, method, at, delta)
    assert [compared(found, arm)["estimate"] for arm in "BC"] == pytest.approx(expected)
    assert of(found) == {"n": 45, "imputed": 45 * len(at) - rows["timepoint"].isin(names).sum()}


@pytest.mark.slow
def test_the_standard_error_is_the_jackknifes():
    rows, method = trial(24, later=3), "jump-to-reference"
    others = (rows[rows["patient"] != patient] for patient in rows["patient"].unique())
    each = [imputed_by_a_loop(some, method, [2], -4)[0] for some in others]
    found = run(rows, "mean", {"covariates": ["age"]}, at="t3", missing=method, delta=-4)
    has(compared(found), se=np.sqrt(23 * np.var(each)))


@pytest.mark.parametrize(("scale", "sign"), [("well", -1), ("ill", 1)])
def test_p_reaches_5_percent_at_the_tipping_delta(scale, sign):
    rows = trial() if scale == "well" else trial().eval("q = 100 - q")
    found = compared(run(rows, "mean", at="t4", scale=scale, tipping=True), scale=scale)
    assert found["p"] < 0.05
    delta = found["tipping_delta"]
    assert np.sign(delta) == sign
    has(compared(run(rows, "mean", at="t4", scale=scale, delta=delta), scale=scale), p=0.05)


def test_nothing_tips_that_is_not_significant():
    found = run(trial(), "mean", at="t2", tipping=True)
    assert why(found, "tipping_delta") == {means.NOT_SIGNIFICANT.why}


def awkward(seed):
    """Make a small trial with some of: few values, a floor, gaps, odd days and lost covariates."""
    random = np.random.default_rng(seed)
    arms, later = "ABC"[: random.integers(2, 4)], random.integers(1, 4)
    rows = trial(random.integers(3, 20), arms, later, seed).astype({"q": float, "day": float})

    def some(share):
        return pd.Series(random.random(len(rows)) < share * random.integers(2))

    rows["q"] = rows["q"] // (step := random.choice([1, 1, 25, 50])) * step
    cell = (rows["timepoint"] == f"t{random.integers(later + 1)}") & (
        some(1) | (rows["arm"] == "A")
    )
    rows["q"] = rows["q"].mask(cell & some(1), random.choice([0, np.nan])).mask(some(0.3))
    rows["day"] = rows["day"].mask(some(0.3), 0).mask(some(0.3))
    rows["age"] = rows["age"].mask(some(0.5))
    rows["site"] = (
        rows["site"].mask(some(1), rows["arm"]).groupby(rows["patient"]).transform("first")
    )
    return rows, [f"t{time}" for time in range(later + 1)], random


def check_awkward(seed):
    rows, timepoints, random = awkward(seed)
    at = timepoints[-1]
    every = [
        stated("mean", at=timepoints[1:], covariance=str(random.choice(["toeplitz", "ar1"]))),
        stated("mean", at=at, missing=METHODS[seed % 4], delta=-2, tipping=True),
        stated("improved", at=at),
        stated("worse", at=at, missing="as-failure"),
        stated("deterioration", days=[30, 500]),
        stated("deterioration", by=1, lasting="confirmed", death="competing", days=[30]),
        stated("deterioration", by=1, lasting="definitive", death="censored"),
    ]
    plan = [each | {"code": f"e{n}", "confirmatory": True} for n, each in enumerate(every)]
    covariates = ["age", "site"][: random.integers(3)]
    found = results(rows, timepoints=timepoints, endpoints=plan, covariates=covariates)
    table = {row[:6]: row for row in found.rows}
    assert len(table) == len(found.rows)
    assert all(row.note and "no finite value" not in row.note for row in found.gaps)
    for each in plan:
        key = (f"endpoint.{each['code']}", "", "well", "arm=B", "arm=A")
        assert {(*key, name) for name in ("estimate", "p", "adjusted_p")} <= set(table)
        if "p" in (test := found.of(*key)):
            assert test["low"] <= test["estimate"] <= test["high"]
            assert test["high"] - test["low"] > 1e-6
            assert 0 <= test["p"] <= test["adjusted_p"] <= 1


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(25))
def test_any_small_trial_gives_figures_or_a_reason(seed):
    check_awkward(seed)
