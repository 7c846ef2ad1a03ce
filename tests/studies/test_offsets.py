from datetime import date

import pytest
from dateutil.relativedelta import relativedelta

from studies.offsets import offset, parse_limit


@pytest.mark.parametrize(
    ("start", "text", "end"),
    [
        pytest.param("2027-01-31", "1 month", "2027-02-28", id="31-january"),
        pytest.param("2028-01-31", "1 month", "2028-02-29", id="31-january-of-a-leap-year"),
        pytest.param("2028-02-29", "1 year", "2029-02-28", id="leap-day"),
        pytest.param("2027-03-31", "-1 month", "2027-02-28", id="back-from-31-march"),
        pytest.param("2027-12-25", "2 weeks", "2028-01-08", id="over-new-year"),
        pytest.param("2027-11-30", "15 months", "2029-02-28", id="more-months-than-a-year-has"),
    ],
)
def test_an_offset_follows_the_calendar(start, text, end):
    assert date.fromisoformat(start) + offset(text) == date.fromisoformat(end)


@pytest.mark.parametrize("text", ["3 weeks", "3 week", "+3 Weeks", " 3weeks ", "21 days"])
def test_an_offset_may_be_spelt_loosely(text):
    assert offset(text) == relativedelta(days=21)


@pytest.mark.parametrize("text", ["", "3", "weeks", "1.5 months", "3 wks", "1 week 2 days"])
def test_what_is_no_offset_is_refused_with_an_example(text):
    with pytest.raises(ValueError, match="6 weeks"):
        offset(text)


@pytest.mark.parametrize("text", ["51 years", "-999999 days"])
def test_an_offset_beyond_a_lifetime_of_follow_up_is_refused(text):
    with pytest.raises(ValueError, match="more than 50 years"):
        offset(text)


@pytest.mark.parametrize(
    ("text", "event", "days"),
    [
        ("treatment_end", "treatment_end", 0),
        ("treatment_end + 3 weeks", "treatment_end", 21),
        ("treatment-end-5 days", "treatment-end", -5),
        ("cycle-2b", "cycle-2b", 0),
        ("cycle-2b + 1 day", "cycle-2b", 1),
    ],
)
def test_a_limit_is_an_event_and_an_offset(text, event, days):
    assert parse_limit(text) == (event, relativedelta(days=days))


def test_a_limit_with_an_unknown_unit_is_refused():
    with pytest.raises(ValueError, match="an event with an offset"):
        parse_limit("treatment_end + 3 wks")
