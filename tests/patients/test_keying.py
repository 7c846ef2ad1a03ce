"""Keyed answers outlast whatever happens to their visit while they are being typed."""

from datetime import date

import pytest
from django.urls import reverse

from patients import responses
from patients.models import Response, Visit
from tests import cast
from tests.pages import form_with
from tests.patients.amendments import BASELINE, WITH_GRIX, WITHOUT_END, amended
from tests.patients.new_versions import move_to, version
from tests.patients.screens import tick

KEYED = {"dry": 3, "sore": 0, "pain": 12, "weight": 61.5, "note": "Keyed"}
TYPED = {f"item-{code}": str(answer) for code, answer in KEYED.items()} | {"day": "2027-03-10"}


@pytest.fixture
def desk(signed_in):
    return signed_in("coordinator")


def opened(desk, patient, timepoint="baseline", mode="paper"):
    visit = patient.visits.get(timepoint=timepoint)
    return form_with("day", desk.get(reverse("key-in", args=[visit.pk, "mouth", mode])))


def shown_again(page, words, typed=TYPED):
    """The form on a page that says this, and still holds everything that was typed."""
    assert page.status_code == 200
    assert words in page.text
    form = form_with("day", page)
    assert typed.items() <= form.values.items()
    return form


def places(page):
    return {label: key for key, label in page.context["form"].fields["place"].choices}


def place(page, words):
    return next(key for label, key in places(page).items() if words in label)


def saved():
    return Response.objects.standing().get(answers__note="Keyed")


@pytest.mark.slow
@pytest.mark.parametrize("mode", ["paper", "interview"])
@pytest.mark.parametrize("timepoint", ["baseline", "unscheduled"])
def test_answers_to_a_visit_that_was_dropped_can_be_saved_at_another(
    desk, patient, mode, timepoint
):
    form = opened(desk, patient, "end", mode)
    amended(WITHOUT_END)
    page = form.send(**TYPED)
    form = shown_again(page, "End is no longer one of this patient’s visits")
    assert not Response.objects.exists()
    form.send(place=place(page, "Baseline" if timepoint == "baseline" else timepoint))
    assert (saved().answers, saved().mode) == (KEYED, mode)
    assert saved().visit.timepoint.startswith(timepoint)


def test_answers_outlast_a_colleague_moving_a_date(signed_in, desk, patient):
    weekly = """  - {code: week, phase: treatment, anchor: enrolled, at: 0 days, window: [0, 2],
     repeat: {every: 1 week, times: 6, until: treatment_end}, instruments: [mouth]}
"""
    amended(cast.PROTOCOL + weekly)
    form = opened(desk, patient, "week-3")
    ending = reverse("event", args=[patient.pk, "treatment_end"])
    signed_in("administrator").post(ending, {"day": "2027-03-12"})
    shown_again(form.send(**TYPED), "is no longer one of this patient’s visits")


def test_a_dropped_visits_page_opens_no_patient_to_someone_else(desk, patient, signed_in):
    form = opened(desk, patient, "end")
    amended(WITHOUT_END)
    assert form.send(signed_in("elsewhere"), **TYPED).status_code == 404
    assert form.send(signed_in("monitor"), **TYPED).status_code == 403


def test_answers_outlast_an_amendment_that_takes_the_questionnaire_off_the_visit(desk, patient):
    form = opened(desk, patient)
    amended(WITH_GRIX.replace("[mouth, grix]", "[grix]"))
    page = form.send(**TYPED)
    form = shown_again(page, "Baseline no longer asks Mouth")
    assert not any("Baseline" in label for label in places(page))
    form.send(place=place(page, "End"))
    assert saved().visit.timepoint == "end"


def test_answers_wait_on_the_page_while_the_study_lacks_their_questionnaire(desk, patient):
    form = opened(desk, patient)
    amended(cast.PROTOCOL.replace("required: {mouth: [dry]}", "").replace("[mouth]", "[grix]"))
    form = shown_again(form.send(**TYPED), "the study no longer asks Mouth")
    amended(cast.PROTOCOL)
    form.send()
    assert saved().answers == KEYED


def test_answers_replace_those_that_the_patient_finished_only_if_staff_choose(desk, patient, page):
    form = opened(desk, patient)
    theirs = page.finish(**cast.ANSWERS)
    shown = form.send(**TYPED)
    form = shown_again(shown, "Baseline has that questionnaire already")
    shown_again(form.send(), "Choose where to save the answers")
    assert Response.objects.standing().get() == theirs
    form.send(place=place(shown, "will be voided"))
    theirs.refresh_from_db()
    assert (theirs.status, saved().visit) == ("void", theirs.visit)


def test_a_refusal_at_the_place_chosen_voids_and_adds_nothing(desk, patient, page):
    form = opened(desk, patient)
    theirs = page.finish(**cast.ANSWERS)
    shown = form.send(**TYPED)
    for words in ("will be voided", "unscheduled"):
        refused = form_with("day", shown).send(place=place(shown, words), day="2027-03-11")
        assert "This date is in the future" in refused.text
    assert Response.objects.standing().get() == theirs
    assert not Visit.objects.filter(scheduled=False).exists()


def test_answers_are_saved_as_the_version_that_was_keyed(desk, patient):
    form = opened(desk, patient)
    move_to(version(cast.INSTRUMENT.replace("Always", "Not once")))
    page = form.send(**TYPED)
    shown_again(page, "saved as answers to version 1").send(**tick(page))
    assert (saved().version.number, saved().scores["total"]["value"]) == (1, 1.5)


@pytest.mark.parametrize(("days", "is_far"), [(9, False), (10, True)])
def test_a_form_dated_far_outside_its_window_is_saved_once_confirmed(
    signed_in, patient, clock, days, is_far
):
    clock.shift(60 * 24 * 3600)
    typed = TYPED | {"day": f"2027-03-{10 + days}"}
    page = opened(signed_in("coordinator"), patient).send(**typed)
    if is_far:
        form = shown_again(page, "8 days after the window of Baseline", typed)
        shown_again(form.send(day="2027-04-30", **tick(page)), "49 days after", {})
        assert not Response.objects.exists()
        form.send(**tick(page))
    assert saved().visit.answered_on == date(2027, 3, 10 + days)


def test_a_window_that_moved_far_from_the_forms_date_is_told(desk, patient):
    form = opened(desk, patient)
    amended(cast.PROTOCOL.replace(BASELINE, BASELINE.replace("0 days", "30 days")))
    shown_again(form.send(**TYPED), "30 days before the window of Baseline")


def correcting(desk, response):
    return form_with("reason", desk.get(reverse("correct", args=[response.pk])))


def test_a_correction_to_a_response_that_was_voided_becomes_a_new_response(desk, response):
    form = correcting(desk, response)
    responses.void(response=response, reason="Wrong patient?", by=cast.BY)
    page = form.send(**{"item-note": "Keyed", "reason": "Misread"})
    shown_again(page, "has been voided", {"item-note": "Keyed", "item-night": "3"}).send()
    assert saved().answers == cast.ANSWERS | {"note": "Keyed"}


def test_a_correction_replaces_a_colleagues_to_the_same_answer_only_once_confirmed(desk, response):
    form = correcting(desk, response)
    responses.correct(response=response, changes={"dry": 2}, reason="Theirs", by=cast.BY)
    page = form.send(**{"item-dry": "3", "reason": "Mine"})
    assert Response.objects.get().answers["dry"] == 2
    assert "Question 1 was changed to “Often”" in page.text
    form_with("reason", page).send(**tick(page))
    assert Response.objects.get().answers == cast.ANSWERS | {"dry": 3}
