"""The model of release 0.1.0, which a plan chooses with `model: random-intercept`.

Figures with many digits are R's, from nlme::lme, lme4::lmer and lm, with t on the same df.
"""

from functools import partial

import pytest

from analytics.outcomes import differences, mixed
from tests.analytics.outcomes import trial
from tests.analytics.outcomes.trial import ARMS, dataset

results = partial(trial.results, model="random-intercept")
text = partial(trial.text, model="random-intercept")


def difference(found, timepoint, group="arm=B", reference="arm=A"):
    return found.of("difference", timepoint, "pain", group, reference)


def has(found, **expected):
    assert {name: found[name] for name in expected} == pytest.approx(expected, rel=1e-4)


def test_the_model_is_that_of_nlme():
    found = results()
    model = found.of("model", scale="pain")
    has(model, n=19, df=16, baseline_slope=0.989152, patient_sd=0.677755, residual_sd=0.523011)
    first = difference(found, "t1")
    has(first, estimate=-1.849383, se=0.410822, low=-2.720287, high=-0.978480, p=0.00036229)
    has(difference(found, "t2"), estimate=-3.588153, se=0.434300)
    has(difference(found, ""), estimate=-2.747839, se=0.361224, timepoints=3)
    has(found.of("adjusted", "t3", "pain", "arm=A"), estimate=5.601123, low=4.933553, n=7)


def test_one_later_timepoint_is_an_analysis_of_covariance():
    short = {arm: " ".join(course[:2] for course in some.split()) for arm, some in ARMS.items()}
    found = difference(results(short), "t1")
    has(found, estimate=-1.951389, se=0.393262, low=-2.794852, p=0.000208714)


def test_no_variance_between_patients_is_fitted_as_in_lme4():
    found = results({"A": "319 291 555 428 182 646", "B": "337 573 255 664 446 119"})
    has(difference(found, "t1"), estimate=-0.5, se=1.613177)
    assert found.of("model", scale="pain")["patient_sd"] == pytest.approx(0, abs=0.01)


def test_arms_with_different_schedules_are_compared_where_they_meet():
    arms = ARMS | {"A": " ".join(f"{course[:2]}.{course[3]}" for course in ARMS["A"].split())}
    found = results(arms)
    has(difference(found, "t3"), estimate=-2.831676, se=0.430330)
    assert not difference(found, "t2")
    assert not found.of("attendance", "t2", term="arm=A")
    assert "no estimate at t2: the groups are not both asked then" in text(dataset(arms))


def test_three_arms_are_compared_in_every_pair():
    found = results(ARMS | {"C": "3443 5566 2.33 6576 4454"})
    b_a, c_a, c_b = (
        difference(found, "t3", f"arm={one}", f"arm={other}")["estimate"]
        for one, other in ("BA", "CA", "CB")
    )
    assert c_b == pytest.approx(c_a - b_a)


def test_patients_who_all_start_alike_are_compared_without_a_slope():
    found = results({"A": "03 04 05", "B": "01 02 03"})
    has(difference(found, "t1"), estimate=-2, se=(2 / 3) ** 0.5)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("arms", "why"),
    [
        (ARMS | {"B": "3321"}, differences.ONE),
        (ARMS | {"B": ".321 .443"}, differences.NOBODY),
        ({"A": "12", "B": "34"}, mixed.TOO_FEW),
        ({"A": "1. 2.", "B": ".3 .4"}, mixed.TOO_FEW),
        ({"A": "100 200 300", "B": "100 400 200"}, mixed.NO_ERROR),
        ({"A": "122 255 311", "B": "144 433 277"}, mixed.NO_ERROR),
        ({"A": "12 13 15", "B": "34 32 37"}, mixed.CONFOUNDED),
    ],
)
def test_what_cannot_be_compared_gets_a_sentence_and_no_figure(arms, why):
    assert not difference(results(arms), "t1")
    assert why.why[1:] in text(dataset(arms))


def test_a_fit_that_does_not_converge_gets_a_sentence_and_no_figure(monkeypatch):
    monkeypatch.setattr(mixed, "OPTIMISERS", [{"method": "bfgs", "maxiter": 1, "gtol": 1e-12}])
    assert not difference(results(), "t1")
    assert "The model did not converge." in text(dataset())
