import pytest

from tests.questionnaires.samples import diary

DIARY = diary()


@pytest.mark.parametrize(
    ("item", "given", "stored"),
    [
        ("q1", " 2 ", 2),
        ("q1", 2.0, 2),
        ("q1", "9", 9),
        ("drug", "mild", "mild"),
        ("worst", "0", 0),
        ("worst", 10, 10),
        ("sleep", "7.5", 7.5),
        ("note", " 007 ", "007"),
        ("note", "a\0b\ud800", "ab?"),
    ],
)
def test_an_answer_is_stored_as_its_code(item, given, stored):
    code = DIARY.kind(item).accept(given)
    assert (code, type(code)) == (stored, type(stored))


@pytest.mark.parametrize(
    ("item", "given", "why"),
    [
        ("q1", 4, "4 is not one of 1, 2, 3, 9"),
        ("q1", True, "should be a number or a short code"),
        ("q1", None, "should be a number or a short code"),
        ("worst", float("nan"), "should be a number or a short code"),
        ("worst", 10.1, "10.1 is not a number from 0 to 10"),
        ("worst", "bad", "bad is not a number from 0 to 10"),
        ("sleep", 7.25, "7.25 has more than 1 decimals"),
        ("note", "x" * 21, "is longer than 20 characters"),
        ("note", " \0", "should be text"),
        ("note", 7, "should be text"),
    ],
)
def test_what_is_no_answer_is_refused_with_the_reason(item, given, why):
    with pytest.raises(ValueError, match=why):
        DIARY.kind(item).accept(given)
