import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from questionnaires import scoring
from questionnaires.definition import Instrument
from tests.questionnaires.samples import diary, diary_with, scores_of
from tests.questionnaires.strategies import CODES, responses, seeded

DIARY = diary()


def value_of(scale, instrument=DIARY, **answers):
    return scores_of(instrument, answers)[scale]["value"]


def test_a_score_carries_its_count_its_proration_and_its_band():
    full = scores_of(DIARY, {"q1": 1, "q2": 2, "q3": 3})["burden"]
    assert full == {"value": 4, "answered": 3, "of": 3, "prorated": False, "band": "low"}
    gap = scores_of(DIARY, {"q1": 2, "q2": 3, "q3": None})["burden"]
    assert gap == {"value": 7.5, "answered": 2, "of": 3, "prorated": True, "band": "middle"}


def test_too_few_answers_give_a_count_but_no_score():
    score = scores_of(DIARY, {"q1": 3})["burden"]
    assert score == {"value": None, "answered": 1, "of": 3, "prorated": False, "band": None}


def test_scores_can_be_stored_as_json():
    scores = scores_of(DIARY, {"q1": 2, "q2": 3})
    assert json.loads(json.dumps(scores, allow_nan=False)) == scores


def test_an_unscored_option_is_a_gap_and_does_not_stretch_the_range():
    score = scores_of(DIARY, {"q1": 9, "q2": 1, "q3": 1})["burden"]
    assert (score["value"], score["answered"]) == ((1 + 3) / 2 * 3, 2)


@pytest.mark.parametrize(("drug", "points"), [("none", 0), ("strong", 4), ("other", None)])
def test_a_text_code_counts_for_its_weight_if_it_has_one(drug, points):
    assert value_of("relief", pain=1, worst=8, drug=drug) == points


def test_the_low_end_of_a_line_is_zero_and_an_untouched_line_is_missing():
    assert value_of("intensity", pain=1, worst=0) == 0
    assert value_of("intensity", pain=1, worst=None) is None


def test_an_answer_hidden_by_a_change_of_mind_is_not_scored_and_opens_nothing():
    answers = {"pain": 0, "worst": 8, "drug": "strong"}
    scores = scores_of(DIARY, answers)
    assert (scores["intensity"]["answered"], scores["relief"]["answered"]) == (0, 0)
    shown = scoring.shown(DIARY, scoring.answer_frame(DIARY, [answers])).iloc[0]
    assert shown[~shown].index.tolist() == ["worst", "drug"]


def test_a_percent_of_unlike_items_uses_the_ranges_of_those_answered():
    mixed = diary_with("code: mixed, items: [q1, sleep], score: percent")
    assert value_of("mixed", mixed, q1=2, sleep=12) == pytest.approx(100 * (14 - 1) / (27 - 1))
    assert value_of("mixed", mixed, q1=3) == 100


def test_a_scale_of_scales_needs_every_part():
    assert value_of("overall", q1=1, q2=1, q3=3, pain=1, worst=5) == (3 + 50) / 2
    assert value_of("overall", q1=1, q2=1, q3=3) is None


def test_a_scale_may_come_before_the_scales_that_it_is_made_of():
    instrument = diary_with(
        "code: top, scales: [rest], reverse: [rest], score: sum",
        "code: rest, items: [sleep], score: mean",
    )
    scores = scores_of(instrument, {"sleep": 6})
    assert list(scores)[-2:] == ["top", "rest"]
    assert scores["top"]["value"] == 18


def test_rounding_error_moves_no_score_out_of_its_band():
    bands = "bands: [{label: under, under: 0.8}, {label: from}]"
    instrument = diary_with(f"code: both, items: [worst, sleep], score: sum, {bands}")
    score = scores_of(instrument, {"pain": 1, "worst": 0.1, "sleep": 0.7})["both"]
    assert score["value"] < 0.8
    assert score["band"] == "from"


def test_no_responses_give_no_scores():
    assert scoring.score(DIARY, scoring.answer_frame(DIARY, [])).records() == []


def test_scoring_keeps_the_rows_names_and_leaves_the_answers_alone():
    answers = scoring.answer_frame(DIARY, [{"q1": 1, "q3": 1}, {"worst": 3}]).set_axis([7, 7])
    before = answers.copy()
    assert scoring.score(DIARY, answers).values.index.tolist() == [7, 7]
    assert answers.equals(before)


def test_keyed_items_are_reversed_on_their_declared_range():
    points = scoring.points(DIARY, scoring.answer_frame(DIARY, [{"q1": 1, "q2": 2, "q3": 1}]))
    assert scoring.keyed(DIARY, DIARY.scale["burden"], points).iloc[0].tolist() == [1, 2, 3]


RANGES = {"pain": (0, 1), "worst": (0, 10), "drug": (0, 4), "sleep": (0, 24)}
WEIGHTS = {"none": 0, "mild": 1, "strong": 4, "other": None, 9: None}


def plain_score(scale, answers):
    """The rules of docs/instruments.md for one response to the diary, and its count of answers."""
    answers = dict(answers)
    if answers["pain"] != 1:
        answers["worst"] = None
    if (answers["worst"] or 0) < 5:
        answers["drug"] = None
    given = []
    for item in scale["items"]:
        low, high = RANGES.get(item, (1, 3))
        if (points := WEIGHTS.get(answers[item], answers[item])) is not None:
            given.append((low + high - points if item in scale["reverse"] else points, low, high))
    if len(given) < (2 if scale["score"] == "difference" else scale["min_answered"]):
        return None, len(given)
    total, lowest, highest = map(sum, zip(*given, strict=True))
    return {
        "mean": total / len(given),
        "sum": total / len(given) * len(scale["items"]),
        "percent": 100 * (total - lowest) / (highest - lowest),
        "difference": given[0][0] - given[-1][0],
    }[scale["score"]], len(given)


@st.composite
def scales(draw):
    items = draw(st.lists(st.sampled_from(list(CODES)), min_size=1, unique=True))
    rules = ["mean", "sum", "percent"] + ["difference"] * (len(items) == 2)
    return {
        "code": "any",
        "items": items,
        "reverse": draw(st.lists(st.sampled_from(items), unique=True)),
        "score": draw(st.sampled_from(rules)),
        "min_answered": draw(st.integers(1, len(items))),
        "higher_is": "worse",
    }


@pytest.mark.slow
@settings(seeded, max_examples=150)
@given(scales(), responses)
def test_scoring_a_frame_equals_scoring_each_row_in_plain_python(scale, rows):
    instrument = Instrument.from_data(DIARY.to_data() | {"scales": [scale]}, name="diary")
    records = scoring.score(instrument, scoring.answer_frame(instrument, rows)).records()
    for record, row in zip(records, rows, strict=True):
        score = record["any"]
        assert (score["value"], score["answered"]) == pytest.approx(plain_score(scale, row))


@seeded
@given(responses)
def test_a_frame_shows_the_items_that_each_response_shows(rows):
    shown = scoring.shown(DIARY, scoring.answer_frame(DIARY, rows))
    for (_, flags), row in zip(shown.iterrows(), rows, strict=True):
        assert flags[flags].index.tolist() == [item.code for item in DIARY.shown(row)]
