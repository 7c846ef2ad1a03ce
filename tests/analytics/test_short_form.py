import dataclasses

import numpy as np
import pandas as pd
import pytest
from django.urls import reverse

from analytics import jobs
from analytics.dataset import Dataset
from analytics.plan import Plan
from analytics.psychometrics.engine import analyse
from analytics.shortform.comparing import compare
from analytics.shortform.pilot import pilot
from analytics.shortform.shortening import shorten
from questionnaires import library, scoring
from questionnaires.definition import Instrument
from questionnaires.editor import drafts
from questionnaires.models import Draft
from questionnaires.panel import raters, ratings
from questionnaires.panel.wording import wordings
from tests.cast import BY, instrument
from tests.exchange.exporting import move_to
from tests.exchange.files import bring_in

NESTED = """
code: nested
version: 1
title: Nested
languages: [en]
responses:
  four: {options: [{value: 0, label: a}, {value: 1, label: b}, {value: 2, label: c},
                   {value: 3, label: d, weight: 5}, {value: 9, label: e, scored: false}]}
  note: {text: {}}
items:
  - {code: a1, response: four, text: A1}
  - {code: a2, response: four, text: A2}
  - {code: a3, response: four, text: A3}
  - {code: a4, response: four, text: A4}
  - {code: b1, response: four, text: B1}
  - {code: b2, response: four, text: B2}
  - {code: b3, response: four, text: B3}
  - {code: why, response: note, text: Why, show_if: "a1 > 1 and (b1 in [1, 2] or b2 != 0)"}
scales:
  - {code: a, items: [a1, a2, a3, a4], reverse: [a2], score: sum, higher_is: worse, min_answered: 4,
     bands: [{label: low, under: 9}, {label: high}], meaningful_change: 2}
  - {code: b, items: [b1, b2, b3], score: percent, higher_is: better, threshold: {under: 30}}
  - {code: both, scales: [a, b], reverse: [b], score: mean, higher_is: worse, threshold: {over: 40}}
  - {code: gap, scales: [a, b], score: difference, higher_is: worse}
"""
FULL = Instrument.from_yaml(NESTED, name="nested")


def without(*codes):
    return shorten(FULL, FULL.item.keys() - set(codes))


def alpha(table):
    return table.shape[1] / (table.shape[1] - 1) * (1 - table.var().sum() / table.sum(axis=1).var())


def test_the_figures_are_those_of_scoring_both_forms_directly():
    random = np.random.default_rng(11)
    trait = random.normal(size=(200, 1)) * [1, -1, 1, 1, -1, -1, -1]
    codes = np.digitize(trait + random.normal(size=(200, 7)), [-1, 0, 1]).astype(float)
    codes[random.random(codes.shape) < 0.02] = np.nan
    codes[random.random(codes.shape) < 0.02] = 9
    answers = pd.DataFrame(codes, columns=list(FULL.item)[:7]).assign(why=None)
    rows = pd.DataFrame({"patient": answers.index.astype(str), "timepoint": "baseline"})
    dataset = Dataset(FULL, rows, answers, ["baseline"])
    results = analyse(dataset, Plan())
    stored, (short, _) = pilot(dataset, Plan(), results), without("a3", "b1")
    paired = dataclasses.replace(dataset, instrument=without("b3", "why")[0])
    in_no_domain = pilot(paired, Plan(), analyse(paired, Plan())).items["b1"]
    assert (in_no_domain.scale, "infit" in in_no_domain.figures) == ("both", True)
    found = {each.code: each for each in compare(stored, FULL, short)}
    points = answers.drop(columns="why").replace({9: np.nan, 3: 5})
    keyed = points.assign(a2=-points.a2, b1=-points.b1, b2=-points.b2, b3=-points.b3)
    before, after = (scoring.score(each, answers).values for each in (FULL, short))
    for code, scale in FULL.scale.items():
        complete = keyed[list(FULL.items_beneath(scale))].dropna()
        assert found[code].n == len(complete)
        assert found[code].r == pytest.approx(before[code][complete.index].corr(after[code]))
        if code != "gap":
            left = complete.drop(columns=["a3", "b1"], errors="ignore")
            assert found[code].alpha == pytest.approx(alpha(left))
            assert found[code].full_alpha == pytest.approx(
                results.of("consistency", "baseline", code)["alpha"]
            )
    figures = stored.items["a3"].figures
    assert figures["alpha_if_deleted"] == pytest.approx(found["a"].alpha)
    assert figures["missing_pct"] == pytest.approx(100 * answers.a3.isna().mean())
    assert {"floor_pct", "ceiling_pct", "sd", "item_total", "loading", "infit"} <= figures.keys()


def test_limits_set_on_the_full_scale_go_and_an_untouched_scale_keeps_its_own():
    short, notes = without("a2")
    a, b, both = (short.scale[code] for code in ("a", "b", "both"))
    assert (a.reverse, a.min_answered, a.bands, a.meaningful_change) == ((), 3, (), None)
    assert (b, both.threshold) == (FULL.scale["b"], None)
    for words in ("0 to 15, not 0 to 20", "from 4 to 3", "low under 9", "threshold (over 40)"):
        assert words in " ".join(notes)


def test_a_scale_with_nothing_left_leaves_those_that_were_made_of_it():
    short, notes = without("b1", "b2", "b3", "why")
    assert list(short.scale) == ["a", "both"]
    assert (short.scale["both"].scales, short.scale["both"].reverse) == (("a",), ())
    assert list(short.responses) == ["four"]
    assert "gap is left out" in " ".join(notes)


@pytest.mark.parametrize(
    ("dropped", "condition"),
    [(["a1"], "b1 in [1, 2] or b2 != 0"), (["b2"], "a1 > 1"), (["a1", "b1"], None)],
)
def test_whoever_was_asked_an_item_is_still_asked_it(dropped, condition):
    short, notes = without(*dropped)
    assert short.item["why"].show_if == condition
    assert notes[0].startswith("why was asked only if")


def test_the_15_items_of_uw_qol_rtog_become_its_published_11():
    published = library.builtin("uw-qol-rtog-11")
    short, notes = shorten(library.builtin("uw-qol-rtog"), published.item)
    assert all(short.scale[s.code].items == s.items for s in published.scales)
    assert "are now the same" in notes[-1]


@pytest.mark.slow
def test_an_investigator_weighs_the_items_and_saves_a_draft(study, signed_in):
    reviewed = drafts.create(data=instrument().to_data() | {"citation": "Us"}, by=BY)
    rater, _ = raters.invite(draft=reviewed, kind="patient", language="en", days=1, by=BY)
    item, shown = next(iter(wordings(reviewed.content, "en").items()))
    scores = {rater.criteria[0]: 4}
    ratings.rate(rater=rater, item=item, code="dry", shown=shown, scores=scores, comment="")
    move_to(study, drafts.publish(draft=reviewed, by=BY).instrument)
    address, browser = reverse("short-form", args=["oral", "mouth"]), signed_in("investigator")
    bring_in(study, "".join(f"{n},baseline,Photon,,{n % 4},{n // 3},,,,\n" for n in range(9)))
    assert "being calculated" in browser.get(address).text
    assert jobs.compute(study.analyses.get(kind="validation").pk)
    assert browser.get(address).context["rows"][0][1][-1].detail == "1 of 1"
    choice = {"keep": ["dry", "night"], "version": 2, "save": ""}
    assert signed_in("monitor").post(address, choice).status_code == 403
    assert "Tick at least one" in browser.post(address, choice | {"keep": []}).text
    assert "another version" in browser.post(address, choice | {"version": 1}).text
    assert "now always asked" in browser.post(address, choice, follow=True).text
    saved = Draft.objects.get(closed_at=None).instrument
    assert (saved.code, list(saved.item)) == ("mouth-short", ["dry", "night"])
