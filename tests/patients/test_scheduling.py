from datetime import UTC, date, datetime

from django.urls import reverse

from patients.events import move_event
from patients.tablet.sittings import forms_due
from tests.cast import BY, Device, audited, enrol


def end_treatment(patient, day):
    move_event(patient=patient, event="treatment_end", day=day, reason="Rebooked", by=BY)


def test_a_response_completes_one_of_two_overlapping_windows(patient, tablet):
    end_treatment(patient, date(2027, 3, 10))
    page = tablet.open_for(patient)
    assert len(page.sitting.parts()) == 1
    page.finish(dry=1)
    assert [visit.timepoint for visit in patient.visits.filter(done=True)] == ["baseline"]


def test_a_form_stays_with_the_visit_at_which_it_was_begun(patient, page):
    page.answer(dry=1)
    end_treatment(patient, date(2027, 3, 5))
    assert forms_due(patient)["mouth"].timepoint == "baseline"


def test_half_past_eleven_on_the_last_day_in_los_angeles_is_in_the_window(study, clock):
    patient, other = enrol(study, "P1", site="la"), enrol(study, "P2", site="la")
    clock.move_to(datetime(2027, 3, 13, 7, 30, tzinfo=UTC))
    visit = Device.paired(study, "la").open_for(patient).finish(dry=1).visit
    assert visit.answered_on == visit.closes == date(2027, 3, 12)
    assert forms_due(other)
    clock.shift(30 * 60)
    assert not forms_due(other)


def test_a_retest_counts_from_the_day_really_answered(patient, tablet, clock):
    assert patient.visits.get(timepoint="retest").status() == "waiting"
    clock.shift(2 * 86400)
    tablet.open_for(patient).finish(dry=1)
    assert patient.visits.get(timepoint="retest").target == date(2027, 3, 19)


def test_a_moved_date_needs_a_reason_and_flags_a_finished_visit(patient, response, signed_in):
    browser, address = signed_in("coordinator"), reverse("event", args=[patient.pk, "enrolled"])
    move = {"day": "2027-03-01", "seen": "2027-03-10"}
    assert "reason" in browser.post(address, move).context["form"].errors
    shown = browser.post(address, move | {"reason": "Misread"}, follow=True)
    assert "Outside its window" in shown.text
    baseline = patient.visits.get(timepoint="baseline")
    assert (baseline.done, baseline.target) == (True, date(2027, 3, 10))
    assert audited("date set").get().details["before"] == "2027-03-10"
