from datetime import date, timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from candor_base.refusal import Refusal
from studies.protocol import Protocol
from studies.windows import Status, Window, schedule, status

START = date(2027, 3, 1)
WINDOW = Window(date(2027, 3, 8), date(2027, 3, 10), date(2027, 3, 12))


def point(code="visit", **keys):
    usual = {"phase": "treatment", "anchor": "start", "at": "0 days", "window": [-2, 2]}
    return {"code": code, "instruments": ["grix"], **usual, **keys}


def windows(*timepoints, arm="A", cohorts=(), answered=None, **events):
    data = {
        "code": "trial",
        "title": "Trial",
        "languages": ["en"],
        "arms": ["A", "B"],
        "cohorts": [{"code": "stable", "who": "chosen"}],
        "events": ["start", "end"],
        "timepoints": timepoints,
    }
    protocol = Protocol.from_data(data, name="trial")
    found = schedule(protocol, arm=arm, cohorts=cohorts, events=events, answered=answered or {})
    return {occasion.code: window for occasion, window in found}


def test_monthly_from_31_january_returns_to_the_31st_after_february():
    found = windows(point(repeat={"every": "1 month", "times": 4}), start=date(2027, 1, 31))
    assert [window.target.day for window in found.values()] == [31, 28, 31, 30]
    assert list(found) == ["visit-1", "visit-2", "visit-3", "visit-4"]


def test_yearly_from_a_leap_day_finds_the_next_leap_day():
    yearly = point(at="1 year", repeat={"every": "1 year", "times": 4})
    found = windows(yearly, start=date(2028, 2, 29))
    assert [window.target.day for window in found.values()] == [28, 28, 28, 29]


def test_a_window_round_1_march_of_a_leap_year_opens_on_28_february():
    assert windows(point(), start=date(2028, 3, 1))["visit"].opens == date(2028, 2, 28)


def test_a_window_round_new_years_eve_closes_next_year():
    assert windows(point(), start=date(2027, 12, 31))["visit"].closes == date(2028, 1, 2)


@pytest.mark.parametrize(("end", "visits"), [(date(2027, 3, 8), 3), (date(2027, 3, 7), 2)])
def test_a_target_on_the_very_day_of_the_limit_is_kept(end, visits):
    weekly = point(repeat={"every": "1 week", "times": 9, "until": "end + 1 week"})
    assert len(windows(weekly, start=START, end=end)) == visits


def test_until_the_end_is_known_every_repeat_is_planned():
    weekly = point(repeat={"every": "1 week", "times": 9, "until": "end"})
    assert len(windows(weekly, start=START)) == 9


def test_a_visit_waits_for_its_anchor():
    assert windows(point(anchor="end"), start=START) == {"visit": None}


def test_a_retest_hangs_on_the_day_really_answered():
    both = point("test"), point("retest", anchor="answered test", at="2 weeks")
    assert windows(*both, start=START)["retest"] is None
    late = {"test": date(2027, 3, 3)}
    assert windows(*both, start=START, answered=late)["retest"].target == date(2027, 3, 17)


def test_a_visit_for_an_arm_and_a_cohort_needs_both():
    narrow = point(arms=["B"], cohorts=["stable"])
    assert windows(narrow, arm="B", cohorts=["stable"], start=START)
    assert not windows(narrow, arm="B", start=START)
    assert not windows(narrow, arm="A", cohorts=["stable"], start=START)


@pytest.mark.parametrize(
    ("day", "expected"), [(7, "upcoming"), (8, "open"), (12, "open"), (13, "missed")]
)
def test_the_first_and_the_last_day_are_in_the_window(day, expected):
    assert status(WINDOW, on=date(2027, 3, day), done=False, left=None) == expected


@pytest.mark.parametrize(("day", "expected"), [(12, "cancelled"), (13, "missed")])
def test_leaving_on_the_last_day_cancels_and_the_day_after_does_not(day, expected):
    assert status(WINDOW, on=date(2027, 4, 1), done=False, left=date(2027, 3, day)) == expected


def test_leaving_cancels_a_waiting_visit_but_not_a_finished_one():
    assert status(None, on=START, done=False, left=None) == Status.WAITING
    assert status(None, on=START, done=False, left=START) == Status.CANCELLED
    assert status(WINDOW, on=START, done=True, left=START) == Status.DONE


@settings(derandomize=True, deadline=None, max_examples=60)
@given(
    start=st.dates(date(1990, 1, 1), date(2100, 12, 31)),
    unit=st.sampled_from(["days", "weeks", "months", "years"]),
    at=st.integers(-5, 5),
    every=st.integers(1, 4),
    edges=st.tuples(st.integers(-20, 20), st.integers(-20, 20)).map(sorted),
)
def test_repeats_move_forward_and_each_is_open_for_exactly_its_days(start, unit, at, every, edges):
    repeat = {"every": f"{every} {unit}", "times": 6}
    found = list(
        windows(point(at=f"{at} {unit}", window=edges, repeat=repeat), start=start).values()
    )
    targets = [window.target for window in found]
    assert len(targets) == 6
    assert targets == sorted(set(targets))
    expected = ["upcoming"] * (edges[0] + 21) + ["open"] * (edges[1] - edges[0] + 1)
    expected += ["missed"] * (21 - edges[1])
    for window in found:
        days = [window.target + timedelta(n) for n in range(-21, 22)]
        assert [status(window, on=day, done=False, left=None) for day in days] == expected


LENGTHS = st.builds(
    "{} {}".format,
    st.integers(-60, 60) | st.integers(-(10**7), 10**7),
    st.sampled_from(["days", "weeks", "months", "years", "moons"]),
)
DAYS = st.dates(date(1900, 1, 1), date(2199, 12, 31))


@settings(derandomize=True, deadline=None, max_examples=300)
@given(
    at=LENGTHS,
    window=st.lists(st.integers(-20, 20) | st.integers(), min_size=2, max_size=2).map(sorted),
    repeat=st.none()
    | st.fixed_dictionaries(
        {"every": LENGTHS, "times": st.integers(-1, 30)},
        optional={"until": LENGTHS.map("end + {}".format) | st.text(max_size=8)},
    ),
    start=DAYS,
    end=DAYS,
)
def test_any_timepoint_gives_windows_in_order_or_a_refusal(at, window, repeat, start, end):
    given = point(at=at, window=window, repeat=repeat)
    try:
        found, faults = list(windows(given, start=start, end=end).values()), None
    except Refusal as refusal:
        found, faults = [], refusal.faults
    assert faults is None or all(fault.place.startswith("timepoints") for fault in faults)
    assert [each.target for each in found] == sorted({each.target for each in found})
    assert all([(w.opens - w.target).days, (w.closes - w.target).days] == window for w in found)
