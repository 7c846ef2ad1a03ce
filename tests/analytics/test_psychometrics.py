"""Expected figures are from R: base, psych's alpha, and a one-factor model in lavaan."""

import numpy as np
import pytest

from analytics.psychometrics.omega import omega
from tests.analytics.samples import PATTERNS, instrument, results


def assert_has(found, **expected):
    assert {name: found[name] for name in expected} == pytest.approx(expected, abs=1e-6)


def consistency(found, scale="sore"):
    return found.of("consistency", "baseline", scale)


def test_items_equal_r():
    found = results().of("items", "baseline", term="b")
    assert_has(found, n=13, missing_pct=13.3333333, mean=2.46153846, sd=1.12660142)
    assert_has(found, floor_pct=23.0769231, ceiling_pct=23.0769231)


def test_scores_equal_r():
    found = results().of("scores", "baseline", "sore")
    assert_has(found, n=14, prorated=2, mean=9.73809524, sd=3.86785696, median=9.66666667)
    assert_has(found, min=5, max=16, floor_pct=0, ceiling_pct=7.14285714)


def test_consistency_equals_r():
    found = results()
    scale = consistency(found)
    assert_has(scale, n=12, alpha=0.91488433, alpha_low=0.794678456, alpha_high=0.972519534)
    assert_has(scale, alpha_std=0.914845755, inter_item_r=0.728692083, omega=0.914366278)
    assert_has(scale, split_half_r=0.89224149, split_half=0.943052454)
    reversed_item = found.of("consistency", "baseline", "sore", "d")
    assert_has(reversed_item, item_total=0.796781656, alpha_if_deleted=0.892561983)


def test_an_unscored_option_is_counted_and_is_not_missing():
    found = results("1111 1131 1181 11.1")
    assert_has(found.of("items", "baseline", term="c"), n=2, mean=2, missing_pct=25)
    assert found.of("items", "baseline", term="c", versus="8") == {"count": 1}


def test_a_hidden_item_is_missing_only_on_a_blank_form():
    gated = instrument(("text: Dryness", "text: Dryness, show_if: a > 1"))
    found = results("1.11 1411 2211 ....", gated)
    assert_has(found.of("items", "baseline", term="b"), asked=2, n=1, mean=2, missing_pct=50)
    assert found.of("items", "baseline") == {"forms": 4, "blank": 1, "complete": 3}


def test_a_reversed_item_equals_data_reversed_beforehand():
    turn = str.maketrans("1234", "4321")
    turned = " ".join(row[:3] + row[3].translate(turn) for row in PATTERNS.split())
    plain = results(turned, instrument(("reverse: [d], ", "")))
    assert consistency(plain) == pytest.approx(consistency(results()))


def test_scales_of_scales_and_the_whole_instrument_are_keyed_through_their_parts():
    halves = "items: [a, b, c], score: sum, higher_is: worse}\n  - {code: ease, items: [d]"
    whole = "items: [a, b, c, d], reverse: [d], score: sum, higher_is: worse}"
    parts = (whole, f"{halves}, score: sum, higher_is: better}}")
    total = "\n  - {code: all, scales: [sore, ease], reverse: [ease], score: sum, higher_is: worse}"
    expected = pytest.approx(consistency(results()))
    assert consistency(results(definition=instrument(parts)), "") == expected
    nested = instrument((parts[0], parts[1] + total))
    assert consistency(results(definition=nested), "all") == expected


def test_a_negative_alpha_is_kept_with_a_note_about_keying():
    (row,) = (r for r in results("1141 2133 4414 3323 4323").rows if r.statistic == "alpha")
    assert row.value < 0
    assert "keyed the wrong way" in row.note


def test_an_item_that_never_varies_stays_in_alpha_and_is_named():
    found = results("1114 2123 3132 4141")
    assert_has(consistency(found), alpha=8 / 9)
    reasons = {
        (row.term, row.statistic): row.note for row in found.gaps if row.analysis == "consistency"
    }
    assert reasons["b", "item_total"].endswith("same one to b.")
    assert ("", "omega") in reasons


def test_one_row_gives_no_spread_and_says_why():
    found = results("1234")
    assert consistency(found) == {"n": 1}
    assert "sd" not in found.of("scores", "baseline", "sore")
    assert all(row.note for row in found.gaps)


def test_an_improper_solution_gives_no_omega():
    correlation = np.array([[1, 0.8, 0.8], [0.8, 1, 0.5], [0.8, 0.5, 1]])
    assert "improper: it leaves x" in omega(correlation, ["x", "y", "z"]).why
