"""Whom and what the models are fitted to, and what they say when the data cannot bear them."""

import numpy as np
import pandas as pd
import pytest

from analytics.plan import Cutoffs
from analytics.psychometrics.baseline import domains
from analytics.psychometrics.structure import verdicts
from tests.analytics.structure.simulated import (
    LINE,
    MOOD,
    PAIN,
    answers,
    correlating,
    instrument,
    notes,
    results,
    scale,
)

TOTAL = {"code": "total", "scales": ["pain", "mood"], "score": "sum", "higher_is": "worse"}


def ratings(found, code="pain", **cutoffs):
    """On structure, Rasch fit and internal consistency."""
    rules = (verdicts.structure, verdicts.rasch_fit, verdicts.internal_consistency)
    given = [rule(found, "baseline", code, Cutoffs(**cutoffs)) for rule in rules]
    return [verdict and verdict.rating for verdict in given]


def values(found, *analyses):
    return {row[:6]: row.value for row in found.rows if row.analysis in analyses}


def three(*correlations, **plan):
    ab, ac, bc = correlations
    frame = correlating([[1, ab, ac], [ab, 1, bc], [ac, bc, 1]])
    return results(frame, instrument(scale("pain", "abc"), response=LINE, items="abc"), **plan)


def test_a_model_that_fits_lets_alpha_be_rated():
    found = results(answers())
    assert ratings(found) == ["sufficient"] * 3
    assert ratings(found, "mood") == ["sufficient", "sufficient", "insufficient"]


def test_verdicts_follow_the_plans_cutoffs():
    found = results(answers())
    assert ratings(found, cfi=0.99, rmsea=0.01)[0] == "sufficient"
    strict = ratings(found, cfi=0.99, rmsea=0.01, srmr=0.01, mean_square_low=0.7)
    assert strict == ["insufficient", "insufficient", "indeterminate"]


def test_structure_needs_a_hundred_patients_and_five_an_item():
    assert ratings(results(answers().head(99))) == ["withheld", "sufficient", "indeterminate"]
    fit = {"admissible": 1, "df": 400, "items": 30, "srmr": 0.01}
    found = [verdicts.of_model(fit | {"n": n}, Cutoffs()).rating for n in (149, 150)]
    assert found == ["withheld", "sufficient"]


def test_eight_patients_get_reasons_and_no_verdict():
    found = results(answers().head(8))
    assert ratings(found) == ["withheld"] * 3
    for analysis in ("efa", "reduction", "cfa"):
        assert "8 items need more than 8 patients" in notes(found, analysis)


def test_a_scale_of_scales_is_no_domain_and_borrows_no_verdict():
    definition = instrument(PAIN, MOOD, TOTAL)
    assert list(domains(definition)) == ["pain", "mood"]
    assert ratings(results(answers(), definition), "total") == [None, None, "indeterminate"]


def test_a_second_score_of_the_same_items_shares_their_factor():
    found = results(answers(), instrument(PAIN, MOOD, PAIN | {"code": "twin", "score": "mean"}))
    assert found.of("cfa", "baseline")["factors"] == 2
    assert ratings(found, "twin")[0] == "sufficient"


def test_the_plan_chooses_the_timepoint_and_the_patients():
    frame = answers().assign(grade=[0, 1, 2, None] * 40)
    visits = [frame.head(20).assign(timepoint="first"), frame.assign(timepoint="baseline")]
    found = results(pd.concat(visits), structure_at="baseline", where="grade >= 1")
    chosen = results(frame[frame["grade"] >= 1])
    assert found.of("cfa", "baseline")["n"] == 80
    assert values(found, "efa", "cfa", "rasch") == pytest.approx(
        values(chosen, "efa", "cfa", "rasch")
    )


def test_the_plan_sets_the_factors_and_the_least_loading():
    found = results(answers(), factors=1, cutoffs={"loading": 0.04})
    model = found.of("efa", "baseline")
    assert (model["factors"], model["factors_over_mean"]) == (1, 2)
    assert found.of("reduction", "baseline", term="h").get("step") is None
    assert "8 items cannot give 8 factors" in notes(results(answers(), factors=8), "efa")


def test_a_reversed_item_equals_one_reversed_beforehand():
    turned = results(answers().eval("d = 3 - d"), instrument(scale("pain", "abcd"), MOOD))
    expected = values(results(answers()), "cfa", "rasch")
    assert values(turned, "cfa", "rasch") == pytest.approx(expected, abs=1e-6)


def test_an_unscored_option_is_left_out_like_a_gap():
    unscored, blank = answers(), answers().astype(float)
    unscored.loc[:9, "a"], blank.loc[:9, "a"] = 8, np.nan
    found = results(unscored)
    assert [found.of("rasch", "baseline", code)["n"] for code in ("pain", "mood")] == [150, 160]
    assert found.rows == results(blank).rows


def test_a_constant_item_is_named_and_the_others_are_analysed():
    found = results(answers().assign(b=1))
    assert found.of("efa", "baseline")["items"] == 7
    assert "same one to b" in notes(found, "efa")
    assert "same one to b" in notes(found, "cfa")
    assert found.of("rasch", "baseline", "pain")["left_out"] == 1
    assert ratings(found) == ["withheld", "withheld", "indeterminate"]


def test_a_singular_matrix_names_the_items_that_repeat_each_other():
    found = results(answers().eval("f = c"))
    assert "singular: among c, f, one item" in notes(found, "efa")
    assert "cfi" not in found.of("cfa", "baseline")


def test_items_that_correlate_8_8_and_5_give_an_improper_solution():
    found = three(0.8, 0.8, 0.5)
    assert found.of("efa", "baseline", term="a")["communality"] == pytest.approx(0.8 * 0.8 / 0.5)
    assert "improper: the communality of a is over 1" in notes(found, "efa")
    assert "Heywood" in notes(found, "cfa")
    assert ratings(found) == ["withheld", "withheld", "indeterminate"]


def test_a_just_identified_model_is_no_evidence():
    found = three(0.6, 0.5, 0.4)
    fit = found.of("cfa", "baseline")
    assert (fit["admissible"], fit["df"], fit["cfi"]) == (1, 0, 1)
    assert ratings(found)[0] == "withheld"


def test_a_heywood_case_with_perfect_fit_gets_no_verdict():
    loadings = np.array([1.05, 0.6, 0.6, 0.5])
    frame = correlating(np.outer(loadings, loadings) + np.diag(1 - loadings**2))
    found = results(frame, instrument(scale("pain", "abcd"), response=LINE, items="abcd"))
    assert found.of("cfa", "baseline")["srmr"] == pytest.approx(0, abs=1e-6)
    assert found.of("cfa", "baseline", "pain", "a")["error_variance"] == pytest.approx(
        -0.1025, abs=1e-5
    )
    assert ratings(found)[0] == "withheld"


def test_factors_that_correlate_over_one_are_improper():
    mixed = instrument(scale("pain", "ae"), scale("mood", "cf"))
    found = results(answers(), mixed)
    assert found.of("cfa", "baseline", "pain", versus="mood")["r"] > 1
    assert "not distinct" in notes(found, "cfa")


def test_correlations_that_no_factor_can_give_do_not_converge():
    found = three(0.4, 0.4, -0.3, factors=1)
    assert "did not converge" in notes(found, "efa")
    assert "did not converge" in notes(found, "cfa")
    assert "chi2" not in found.of("cfa", "baseline")


def test_three_items_do_not_identify_two_factors():
    found = three(0.4, 0.4, -0.3, factors=2)
    assert found.of("efa", "baseline")["admissible"] == 0
    assert "too few to identify" in notes(found, "efa")


def test_two_items_do_not_identify_a_factor():
    assert "not identified" in notes(results(answers(), instrument(scale("pain", "ab"))), "cfa")


def test_a_long_line_has_no_rasch_model_and_a_short_one_has():
    assert "needs categories" in notes(three(0.6, 0.5, 0.4), "rasch")
    short = results(answers(), instrument(response={"slider": {"min": 0, "max": 3}}))
    assert values(short, "rasch") == values(results(answers()), "rasch")


def test_items_that_never_outrank_the_others_have_no_finite_thresholds():
    frame = pd.DataFrame(
        [[1, 0, 0, 0], [0, 1, 0, 0], [1, 1, 1, 0], [1, 1, 0, 1]] * 20, columns=list("abcd")
    )
    found = results(frame, instrument(scale("pain", "abcd"), items="abcd"))
    assert "too orderly" in notes(found, "rasch")


@pytest.mark.parametrize(("kept", "disordered"), [(3, 1), (160, 0)])
def test_a_rare_middle_category_disorders_the_thresholds(kept, disordered):
    frame = answers()
    frame.loc[frame.index[frame["c"] == 1][kept:], "c"] = 0
    assert results(frame).of("rasch", "baseline", "pain", "c")["disordered"] == disordered
