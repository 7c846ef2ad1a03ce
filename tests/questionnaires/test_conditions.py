import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from questionnaires.conditions import parse
from questionnaires.scoring import answer_frame
from tests.questionnaires.samples import diary
from tests.questionnaires.strategies import conditions, responses, seeded

DIARY = diary()
ANSWERS = {"a": 1, "b": 2.5, "zero": 0, "drug": "very strong", "skipped": None}


@pytest.mark.parametrize(
    ("source", "holds"),
    [
        ("a = 1", True),
        ("a=1.0", True),
        ("a = '1'", True),
        ("a != 1", False),
        ("b < 2.5", False),
        ("b <= 2.5", True),
        ("b > 2.5", False),
        ("b >= 2.5", True),
        ("zero > -1", True),
        ("a in [3, 1]", True),
        ("a in [2]", False),
        ('drug = "very strong"', True),
        ("zero answered", True),
        ("a = 1 AND b = 1", False),
        ("a = 1 or a = 2 and b = 9", True),
        ("(a = 1 or a = 2) and b = 9", False),
    ],
)
def test_a_condition_means_what_it_says(source, holds):
    assert parse(source).holds(ANSWERS) is holds


@pytest.mark.parametrize("item", ["skipped", "absent"])
@pytest.mark.parametrize("test", ["= 1", "!= 1", "< 1", ">= 1", "in [1]", "answered"])
def test_any_test_of_a_missing_answer_is_false(item, test):
    assert not parse(f"{item} {test}").holds(ANSWERS)


@pytest.mark.parametrize(
    ("source", "why"),
    [
        ("", "expected an item at the end"),
        ("a", "expected =, !=, <, <=, >, >=, `in` or `answered` after a"),
        ("a == 1", "expected a value before ="),
        ("a = 1 b = 2", "expected `and` or `or` before b"),
        ("(a = 1", "expected ) at the end"),
        ("a in 1", "expected [ before 1"),
        ("a in [1, ]", "expected a value before ]"),
        ("a = 'open", "' does not belong in a condition"),
        ("__import__('os')", "after __import__"),
        (" or ".join(["a = 1"] * 51), "200 words and signs at most"),
        ("(" * 200, "50 pairs of brackets at most"),
    ],
)
def test_a_faulty_condition_says_what_was_expected(source, why):
    with pytest.raises(ValueError, match=re.escape(why)):
        parse(source)


@seeded
@given(conditions, responses)
def test_a_condition_holds_for_a_column_where_it_holds_for_each_row(source, rows):
    condition = parse(source)
    columns = dict(answer_frame(DIARY, rows).items())
    assert condition.holds_for(columns).tolist() == [condition.holds(row) for row in rows]


WORDS = ["a", "1", "and", "or", "in", "answered", "=", "<=", "!", "(", ")", "[", "]", ",", "'"]


@pytest.mark.slow
@settings(seeded, max_examples=300)
@given(st.text() | conditions | st.lists(st.sampled_from(WORDS), max_size=8).map(" ".join))
def test_any_text_gives_a_condition_or_a_reason(source):
    try:
        outcome = f"holds: {parse(source).holds({})}"
    except ValueError as error:
        outcome = str(error)
    assert re.match("holds: False|expected |should be a number|. does not belong", outcome)
