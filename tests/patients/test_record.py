"""What staff do from a patient's page."""

import json
from datetime import date

from django.urls import reverse

from candor_base.line_chart import TOP
from patients import attendance
from patients.charts import BOTTOM, courses
from patients.events import move_event
from patients.models import HeldAnswers, Response
from patients.tablet.sittings import forms_due
from tests import cast
from tests.cast import BY, NAME, audited
from tests.patients.screens import details_form

PAPER = {
    "day": "2027-03-11",
    "language": "pt",
    "item-dry": "2",
    "item-sore": "0",
    "item-weight": "70,5",
}


def key_in(browser, patient, fields, mode="paper"):
    visit = patient.visits.get(timepoint="baseline")
    return browser.post(reverse("key-in", args=[visit.pk, "mouth", mode]), fields)


def test_two_people_who_edit_different_details_both_keep_their_change(patient, signed_in):
    one, other = signed_in("coordinator"), signed_in("administrator")
    mine, theirs = details_form(one, patient), details_form(other, patient)
    address = reverse("edit-patient", args=[patient.pk])
    one.post(address, mine | {"language": "pt"})
    other.post(address, theirs | {"name": "Zuleica Q."})
    patient.refresh_from_db()
    assert (patient.language, patient.identity.name) == ("pt", "Zuleica Q.")
    assert "Zuleica" not in json.dumps([each.details for each in audited("details edited")])


def test_two_people_who_edit_the_same_detail_are_told(patient, signed_in):
    one, other = signed_in("coordinator"), signed_in("administrator")
    mine, theirs = details_form(one, patient), details_form(other, patient)
    address = reverse("edit-patient", args=[patient.pk])
    one.post(address, mine | {"consent_version": "2"})
    form = other.post(address, theirs | {"consent_version": "3"}).context["form"]
    assert "changed this to “2”" in form.errors["consent_version"][0]
    other.post(address, form.data)
    patient.refresh_from_db()
    assert patient.consent_version == "3"


def test_two_people_who_move_one_date_are_told(patient, signed_in):
    browser, address = (
        signed_in("coordinator"),
        reverse("event", args=[patient.pk, "treatment_end"]),
    )
    browser.post(address, {"day": "2027-04-01", "seen": ""})
    refused = browser.post(address, {"day": "2027-04-08", "seen": "", "reason": "Rebooked"})
    assert "set this date to 1 Apr 2027" in refused.text
    browser.post(address, refused.context["form"].data)
    assert patient.visits.get(timepoint="end").target == date(2027, 4, 8)
    assert not patient.events.get(name="treatment_end").confirmed


def test_nothing_is_given_without_consent_until_it_is_recorded(patient, signed_in):
    type(patient).objects.update(consent_on=None)
    browser, hand_out = signed_in("coordinator"), reverse("hand-out", args=[patient.pk])
    for way in ("code", "here", "link"):
        assert "no consent on record" in browser.post(hand_out, {way: ""}, follow=True).text
    key_in(browser, patient, PAPER | {"day": "2027-03-10"})
    assert not Response.objects.exists()
    form = details_form(browser, patient) | {"consent_on": "2027-03-10"}
    browser.post(reverse("edit-patient", args=[patient.pk]), form)
    assert "Code for P1" in browser.post(hand_out, {"code": ""}).text


def test_paper_keyed_in_after_the_window_closed_counts_on_its_real_date(patient, signed_in, clock):
    clock.shift(5 * 86400)
    assert patient.visits.get(timepoint="baseline").status() == "missed"
    key_in(signed_in("coordinator"), patient, PAPER | {"had_help": "on"})
    response = Response.objects.get()
    assert response.answers == {"dry": 2, "sore": 0, "pain": None, "weight": 70.5, "note": None}
    assert (response.mode, response.language, response.had_help) == ("paper", "pt", True)
    assert response.scores["total"]["value"] == 1
    visit = response.visit
    assert (visit.done, visit.answered_on, visit.outside_window) == (True, date(2027, 3, 11), False)
    assert patient.visits.get(timepoint="retest").target == date(2027, 3, 18)


def test_a_bad_entry_is_shown_at_its_place_and_nothing_is_saved(patient, signed_in):
    browser, today = signed_in("coordinator"), PAPER | {"day": "2027-03-10"}
    for field, value in [
        ("day", "2027-03-11"),
        ("day", "2027-03-09"),
        ("item-pain", "101"),
        ("item-night", "1"),
    ]:
        reply = key_in(browser, patient, today | {field: value})
        assert list(reply.context["form"].errors) == [field]
        assert 'value="70,5"' in reply.text
    assert not Response.objects.exists()


def test_an_interview_takes_over_a_draft_once_and_late_taps_are_held(patient, page, signed_in):
    page.answer(dry=1)
    browser, today = signed_in("coordinator"), PAPER | {"day": "2027-03-10"}
    key_in(browser, patient, today, "interview")
    assert "has that questionnaire already" in key_in(browser, patient, today).text
    page.answer(dry=3)
    assert (page.response.mode, page.response.answers["dry"]) == ("interview", 2)
    assert HeldAnswers.objects.get().answers == {"dry": 3}


def test_the_paper_form_is_in_the_patients_language_and_has_no_name(patient, signed_in):
    type(patient).objects.update(language="pt")
    shown = signed_in("coordinator").get(reverse("paper", args=[patient.visits.first().pk])).text
    assert all(words in shown for words in ("Boca seca", "Raramente", "Marque na linha", "P1"))
    assert NAME not in shown


def test_an_unscheduled_visit_is_due_and_outlives_a_moved_date(patient, response):
    visit = attendance.add_visit(
        patient=patient, day=date(2027, 3, 10), days=2, instruments=["mouth"], reason="Pain", by=BY
    )
    move_event(patient=patient, event="treatment_end", day=date(2027, 5, 1), by=BY)
    assert forms_due(patient) == {"mouth": visit}
    assert (visit.title, visit.closes) == ("Unscheduled 1", date(2027, 3, 11))


def test_a_missed_visit_is_no_longer_due_until_that_is_taken_back(patient, signed_in):
    browser, address = signed_in("coordinator"), reverse("visit", args=[patient.visits.first().pk])
    assert "note" in browser.post(address, {"because": "other"}).context["form"].errors
    browser.post(address, {"because": "too ill"})
    assert forms_due(patient) == {}
    browser.post(address, {"undo": ""})
    assert list(forms_due(patient)) == ["mouth"]


def test_answers_that_arrive_after_withdrawal_are_held_with_their_time(
    patient, page, tablet, clock
):
    unsent = [*page.answers(dry=2), page.tap("submit")]
    clock.shift(3600)
    attendance.record_leaving(
        patient=patient, because="withdrew", day=date(2027, 3, 10), note="", by=BY
    )
    assert tablet.showing() == "waiting"
    page.send(unsent)
    held = HeldAnswers.objects.get()
    assert (held.answers, held.submitted, held.given_at.hour) == ({"dry": 2}, True, 12)
    assert page.response.answers == {}
    assert {visit.status() for visit in patient.visits.all()} == {"cancelled"}


def test_a_chart_places_scores_by_date_and_shades_treatment(db, clock):
    source = cast.PROTOCOL.replace("[treatment_end]", "[treatment_start, treatment_end]")
    study = cast.open_study(source)
    days = {"treatment_start": date(2027, 3, 20), "treatment_end": date(2027, 3, 30)}
    patient, tablet = cast.enrol(study, "P1", events=days), cast.Device.paired(study)
    tablet.open_for(patient).finish(dry=0, sore=0)
    clock.shift(20 * 86400)
    tablet.open_for(patient).finish(dry=3)
    (course,) = courses(patient, list(patient.visits.all()))
    first, last = course.charts[0].points
    assert [(p.y, p.prorated) for p in (first, last)] == [(BOTTOM, False), (TOP, True)]
    assert course.treatment == ((first.x + last.x) / 2, (last.x - first.x) / 2)
    assert course.charts[1].points == []
