"""The expected figures are from R's psych, lavaan and eRm, on the same simulated answers."""

from functools import cache

import pytest

from tests.analytics.structure.simulated import MOOD, PAIN, answers, instrument, results, scale

FIT = ("chi2", "df", "p", "cfi", "tli", "nfi", "rmsea", "rmsea_low", "rmsea_high", "srmr")


@cache
def usual():
    return results(answers())


def each(found, analysis, statistic, terms, scale="", versus=""):
    return [found.of(analysis, "baseline", scale, term, versus)[statistic] for term in terms]


def near(figures):
    return pytest.approx([float(figure) for figure in figures.split()], abs=1e-4)


def thresholds(found, item, steps="123"):
    return [found.of("rasch", "baseline", "pain", item, step)["threshold"] for step in steps]


def test_adequacy_and_eigenvalues_are_those_of_psych():
    found = usual().of("efa", "baseline")
    assert [found["kmo"], found["bartlett_chi2"]] == near(".71454 280.44853")
    assert (found["n"], found["factors"], found["bartlett_df"]) == (160, 2, 28)
    assert each(usual(), "efa", "eigenvalue", "1238") == near("2.64003 1.69727 1.00676 .36318")
    reduced = each(usual(), "efa", "reduced_eigenvalue", "1238")
    assert reduced == near("2.00546 1.04559 .10126 -.26704")


def test_the_rotated_solution_is_that_of_psych():
    first, second = (each(usual(), "efa", "loading", "adeh", versus=f) for f in ("F1", "F2"))
    assert first == near(".75207 -.53341 -.00276 -.00074")
    assert second == near("-.04205 -.04121 .71465 .08352")
    assert each(usual(), "efa", "communality", "adeh") == near(".55066 .29784 .5097 .00694")
    assert each(usual(), "efa", "r", ["F1"], versus="F2") == near(".26419")
    assert each(usual(), "efa", "variance_pct", ["F1", "F2"]) == near("23.2921 17.95303")


def test_parallel_analysis_is_seeded_and_near_a_long_simulation_in_r():
    chance = each(usual(), "efa", "chance_eigenvalue", "1248")
    assert chance == pytest.approx([0.530, 0.360, 0.131, -0.196], abs=0.04)
    assert chance == each(results(answers()), "efa", "chance_eigenvalue", "1248")
    assert usual().of("efa", "baseline")["factors_over_chance"] == 2


def test_reduction_removes_the_stray_item_and_refits():
    removal = usual().of("reduction", "baseline", term="h")
    assert usual().of("reduction", "baseline")["kept"] == 7
    figures = [removal[name] for name in ("step", "loading", "alpha", "alpha_std")]
    assert figures == near("1 .08352 .71856 .71791")
    assert each(usual(), "reduction", "r", "h", versus="F1:F2") == near(".26657")
    assert each(usual(), "reduction", "loading", "efg", versus="F2") == near(".72224 .63147 .71335")


@pytest.mark.parametrize(
    ("scales", "fit", "loadings"),
    [
        (
            (PAIN, MOOD),
            "23.07199 19 .23419 .98437 .97697 .92005 .0366 0 .08194 .04391",
            ".73048 .65598 .75659 .55242",
        ),
        (
            (PAIN, scale("mood", "efgha")),
            "22.60266 18 .20632 .98234 .97252 .92167 .03998 0 .08526 .04285",
            ".75262 .65161 .75329 .55433",
        ),
        (
            (scale("pain", "abcdefgh", "d"),),
            "110.27587 20 0 .65354 .51495 .61785 .16796 .13808 .19926 .12787",
            ".71125 .64764 .76144 .54881",
        ),
    ],
    ids=["two domains", "overlapping domains", "one factor"],
)
def test_the_confirmatory_model_is_that_of_lavaan(scales, fit, loadings):
    found = results(answers(), instrument(*scales))
    assert [found.of("cfa", "baseline")[name] for name in FIT] == near(fit)
    assert each(found, "cfa", "loading", "abcd", "pain") == near(loadings)


def test_the_factors_correlate_as_in_lavaan():
    assert each(usual(), "cfa", "r", [""], "pain", "mood") == near(".26339")


def test_the_partial_credit_model_is_that_of_erm():
    model = usual().of("rasch", "baseline", "pain")
    assert [model["loglik"], model["separation_reliability"]] == near("-388.16748 .6541")
    assert thresholds(usual(), "a") == pytest.approx([-0.4898, -0.2131, 1.6999], abs=1e-3)
    assert thresholds(usual(), "d") == pytest.approx([-1.5722, -0.2651, 1.1909], abs=1e-3)
    assert each(usual(), "rasch", "infit", "abcd", "pain") == near(".71136 .84757 .71177 .98224")
    assert each(usual(), "rasch", "outfit", "abcd", "pain") == near(".67984 .87767 .70577 .98611")


def test_an_unused_category_is_closed_up_and_has_no_threshold():
    found = results(answers().replace({"b": {2: 1}}))
    assert found.of("rasch", "baseline", "pain")["loglik"] == pytest.approx(-347.1303, abs=1e-4)
    assert thresholds(found, "b", "13") == pytest.approx([-1.5494, 1.4702], abs=1e-3)
    assert found.of("rasch", "baseline", "pain", "b", "2") == {"count": 0}
    assert found.of("rasch", "baseline", "pain", "b")["unused"] == 1
