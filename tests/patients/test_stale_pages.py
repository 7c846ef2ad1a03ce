"""A page that was opened before a colleague changed the record saves nothing unseen."""

import pytest
from django.urls import reverse

from patients.models import Alert
from tests import cast
from tests.pages import form_with
from tests.patients.course import PROTOCOL, correct, day, enrol, key_in
from tests.patients.screens import tick


@pytest.fixture
def study(db, clock):
    return cast.open_study(PROTOCOL)


@pytest.fixture
def patient(study, staff):
    return enrol(study, start=-14)


@pytest.fixture
def desk(signed_in):
    return signed_in("coordinator")


def move(desk, patient, event, to):
    form = form_with("day", desk.get(reverse("event", args=[patient.pk, event])))
    assert form.send(day=day(to).isoformat(), confirmed="", reason="Replanned").status_code == 302


def visit_page(desk, patient, timepoint):
    return desk.get(reverse("visit", args=[patient.visits.get(timepoint=timepoint).pk]))


def test_a_clinician_is_shown_a_figure_that_changed_before_acknowledging_it(patient, signed_in):
    key_in(patient, "baseline", -14, dry=0)
    response = key_in(patient, "week-1", -7, dry=2)
    alert = Alert.objects.get()
    form = form_with("note", signed_in("clinician").get(reverse("acknowledge", args=[alert.pk])))
    correct(response, dry=3)

    page = form.send(note="Mild, no action")
    assert Alert.objects.get(pk=alert.pk).acknowledged_at is None
    assert "It now says: Scored 3.0, from 0.0 at baseline." in page.text
    form_with("note", page).send(**tick(page))
    assert Alert.objects.get(pk=alert.pk).note == "Mild, no action"


def test_a_reason_for_an_old_window_does_not_cancel_a_postponed_visit(patient, desk):
    form = form_with("because", visit_page(desk, patient, "baseline"))
    move(desk, patient, "treatment_start", 20)

    page = form.send(because="other", note="Did not come")
    assert patient.visits.get(timepoint="baseline").missed_because == ""
    assert "This visit has moved since you opened this page." in page.text
    form_with("because", page).send(**tick(page))
    assert patient.visits.get(timepoint="baseline").missed_because == "other"


def test_a_withdrawal_does_not_replace_a_death_that_a_colleague_just_recorded(patient, desk):
    address = reverse("leaving", args=[patient.pk])
    mine, theirs = (form_with("because", desk.get(address)) for _ in range(2))
    assert theirs.send(because="died").status_code == 302

    page = mine.send(because="withdrew")
    patient.refresh_from_db()
    assert patient.left_because == "died"
    assert "The record now says: Died, " in page.text
    form_with("because", page).send(**tick(page))
    patient.refresh_from_db()
    assert patient.left_because == "withdrew"


def test_a_form_for_a_visit_that_was_dropped_says_that_nothing_was_saved(patient, desk):
    form = form_with("because", visit_page(desk, patient, "week-3"))
    move(desk, patient, "treatment_end", -5)
    page = form.send(because="other", note="Away")
    assert page.status_code == 404
    assert "Nothing was saved" in page.text
    assert "moving a date can remove a visit" in page.text


def test_a_page_that_holds_keyed_answers_has_no_link_that_would_lose_them(patient, desk):
    visit = patient.visits.get(timepoint="week-3")
    page = desk.get(reverse("key-in", args=[visit.pk, "mouth", "paper"]))
    assert "?language=" in page.text
    move(desk, patient, "treatment_end", -5)
    page = form_with("day", page).send(**{"item-dry": "2"})
    assert "Everything that you entered is still below" in page.text
    assert "?language=" not in page.text


def test_an_invitations_link_says_whom_it_is_for(study, signed_in):
    page = signed_in("administrator").get(reverse("members", args=[study.code]))
    page = form_with("email", page).send(email="new@example.org", role="monitor")
    assert "Give new@example.org this link" in page.text
