from dataclasses import replace

import pandas as pd
import pytest

from analytics.outcomes import attendance
from analytics.plan import Plan
from candor_base.refusal import Refusal
from tests.analytics.outcomes.trial import dataset, report, results, text


def some(found, *names):
    return [found[name] for name in names]


def test_means_and_changes_have_the_intervals_of_rs_t_test():
    found = results()
    mean, change = (found.of(a, "t1", "pain", "arm=A") for a in ("means", "from_baseline"))
    names = ("n", "mean", "mean_low", "mean_high")
    assert some(mean, *names) == pytest.approx([9, 5.1111111, 3.6504171, 6.5718051])
    assert some(change, *names) == pytest.approx([8, 1.75, 1.1588439, 2.3411561])


@pytest.mark.parametrize(("higher_is", "counts"), [("worse", [1, 3, 2]), ("better", [2, 3, 1])])
def test_a_change_of_exactly_the_meaningful_size_counts_in_the_scales_direction(higher_is, counts):
    _, found = report(dataset({"A": "53 54 55 56 57 59 5. .9"}, higher_is))
    change = found.of("from_baseline", "t1", "pain")
    assert some(change, "improved", "stable", "worse") == counts
    assert change["stable_pct"] == 50


def test_a_score_on_a_limit_is_in_the_upper_band_and_not_past_the_threshold():
    found = results({"A": "3 4 5 6 7"})
    bands = [
        found.of("bands", "t0", "pain", "", b)["count"] for b in ("Mild", "Moderate", "Severe")
    ]
    assert bands == [1, 3, 1]
    assert found.of("threshold", "t0", "pain") == {"count": 2, "share_pct": 40}


def test_a_files_missed_forms_are_told_apart():
    found = results({"A": "123 1_3 1.3 1.. .2."})
    assert some(found.of("flow"), "enrolled", "baseline", "followed") == [5, 4, 3]
    assert some(found.of("attendance", "t1"), "completed", "missed", "enrolled_pct") == [2, 3, 40]
    for reason in (attendance.BLANK, attendance.SKIPPED, attendance.STOPPED):
        assert found.of("attendance", "t1", versus=reason) == {"count": 1}


def test_a_day_of_death_takes_a_patient_out_of_those_expected():
    rows = ["P0,t0,0,,1", "P0,t1,30,,1", "P0,t2,60,,1", "P1,t0,0,45,2", "P2,t0,0,,3"]
    plan = {"day": "day", "death_day": "death"}
    data = dataset(text="\n".join(["patient,timepoint,day,death,a", *rows]), **plan)
    _, found = report(data, **plan)
    assert some(found.of("attendance", "t1"), "died", "expected") == [0, 3]
    assert some(found.of("attendance", "t2"), "died", "expected", "expected_pct") == [1, 2, 50]
    with pytest.raises(Refusal, match="needs `day`"):
        Plan.from_data({"death_day": "death"}, name="plan")


def test_an_answer_after_a_death_is_kept_and_pointed_out():
    plan = {"day": "day", "death_day": "death"}
    data = dataset(text="patient,timepoint,day,death,a\nP0,t0,0,9,1\nP0,t1,30,,1", **plan)
    assert "before the day on row 3" in data.notes[-1]
    assert report(data, **plan)[1].of("attendance", "t1")["completed"] == 1


def recorded(*visits):
    columns = ["patient", "timepoint", "state", "reason", "arm"]
    frame = pd.DataFrame([visit.split(",") for visit in visits], columns=columns)
    return replace(dataset({"A": "12", "B": "3."}), attendance=frame)


def test_recorded_attendance_gives_both_rates_and_counts_patients_who_never_answered():
    data = recorded(
        "P0,t1,completed,,A",
        "P1,t1,missed,Too unwell,B",
        "Q1,t1,missed,,B",
        "Q2,t1,withdrew,,A",
        "Q3,t1,died,,B",
        "Q4,t1,not due,,A",
        "Q4,t2,not due,,A",
    )
    _, found = report(data)
    visit = found.of("attendance", "t1")
    assert some(visit, "expected_pct", "enrolled_pct") == pytest.approx([100 / 3, 100 / 6])
    assert some(found.of("flow", term="arm=B"), "enrolled", "withdrew", "died") == [3, 0, 1]
    assert "expected_pct" not in found.of("attendance", "t2")
    assert all(reason in text(data) for reason in ("Too unwell", "No reason was recorded"))


def test_patients_who_never_answered_are_grouped_by_the_attendance():
    data = recorded("P0,t1,completed,,A", "P1,t1,missed,,B", "Q1,t1,missed,,B")
    data = replace(data, attendance=data.attendance.assign(site=["x", "y", "x"]))
    _, found = report(data, compare="site")
    assert found.of("attendance", "t1", term="site=x")["expected_pct"] == 50


def test_a_timepoint_that_nobody_answered_keeps_its_place():
    data = recorded("P0,t1,completed,,A", "P0,mid,missed,,A", "P0,t0,completed,,A")
    _, found = report(replace(data, titles={"t0": "Start", "mid": "Middle", "t1": "End"}))
    asked = [row.timepoint for row in found.rows if row.analysis == "attendance"]
    assert list(dict.fromkeys(asked)) == ["t0", "mid", "t1"]


def test_an_unknown_state_is_not_silently_dropped():
    with pytest.raises(ValueError, match="lost"):
        recorded("P0,t1,lost,,A")
