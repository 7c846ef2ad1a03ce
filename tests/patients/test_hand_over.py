"""A tablet changes hands while it is off the network."""

import re
from datetime import timedelta

import pytest
from django.urls import reverse
from django.utils import timezone
from django.utils.html import strip_tags

from accounts.models import AuditEntry
from patients import attendance, responses
from patients.models import HeldAnswers, Identity, Response
from patients.tablet import sittings
from tests import cast
from tests.cast import BY, Device, Page, enrol
from tests.pages import form_with

EVERY_ITEM = {"dry": 3, "sore": 0, "pain": 80, "weight": None, "note": None}


def words(reply):
    return " ".join(strip_tags(reply.text).split())


@pytest.fixture
def desk(signed_in):
    return signed_in("coordinator")


@pytest.fixture
def second(study):
    return enrol(study, "P2", name="Bruno Barros")


@pytest.fixture
def send(desk, tablet, clock):
    """Staff send a patient to the tablet, which does not hear of it."""

    def post(patient):
        clock.shift(60)
        address = reverse("hand-out", args=[patient.pk])
        reply = desk.post(address, {"tablet": tablet.record.pk}, follow=True)
        clock.shift(5)
        return reply

    return post


@pytest.fixture
def decide(desk):
    def post(choice, held=None, **fields):
        address = reverse("held", args=[(held or HeldAnswers.objects.get()).pk])
        return desk.post(address, {choice: "", "reason": "Asked them", **fields}, follow=True)

    return post


def response_of(patient):
    return Response.objects.get(visit__patient=patient)


def test_staff_are_told_to_hand_it_over_only_once_the_tablet_has_fetched_it(
    second, tablet, desk, send, clock
):
    pages = [reverse("patient", args=[second.pk]), reverse("today"), reverse("tablets")]

    def says(expected):
        for shown in (words(desk.get(address)) for address in pages):
            states = ("Sending…", "Not received: do not give it to the patient", "On Tablet 1")
            assert [state for state in states if state in shown] == [expected]

    assert "Give it to the patient" not in send(second).text
    says("Sending…")
    clock.shift(10)
    tablet.get(reverse("pulse"))  # hearing of a sitting is not showing it
    says("Not received: do not give it to the patient")
    tablet.screen()
    says("On Tablet 1")
    assert "Give it to the patient" in desk.get(pages[0]).text


@pytest.mark.parametrize("route", ["today", "tablets"])
def test_staff_see_when_a_tablet_in_use_was_last_heard(page, desk, clock, route):
    clock.shift(timedelta(minutes=5))
    assert "Last connected 5 minutes ago" in words(desk.get(reverse(route)))
    page.answer(dry=1)
    assert "Last connected now" in words(desk.get(reverse(route)))


def test_a_shared_tablet_names_no_patient_of_another_study(tablet, page, desk, send, clock):
    other = cast.open_study(cast.PROTOCOL.replace("code: oral", "code: next"))
    sittings.send_to_tablet(patient=enrol(other, "Theirs"), tablet=tablet.record, by=BY)
    clock.shift(30)
    page.answer(dry=1)
    held = reverse("held", args=[HeldAnswers.objects.get().pk])
    for address in (reverse("today"), reverse("tablets"), held):
        shown = words(desk.get(address))
        assert "Theirs" not in shown
        assert re.search("[Aa]nother study", shown)
    assert "cannot be moved" in desk.post(held, {"give": "", "reason": "Guess"}).text
    assert HeldAnswers.objects.get().outcome == ""


@pytest.mark.parametrize(
    ("name", "shown"),
    [
        ("Zuleica Quintanilha", "Zuleica P1"),
        ("Quintanilha, Zuleica", "Zuleica P1"),
        ("Mrs Z. Quintanilha", "Quintanilha P1"),
        ("John Smith, Jr.", "John P1"),
        ("陈美玲", "陈美玲 P1"),
        ("", "P1"),
    ],
)
def test_the_questions_say_whose_they_are(page, tablet, name, shown):
    Identity.objects.update(name=name)
    assert f"Questions for {shown} " in words(tablet.screen())


def test_taps_from_before_the_hand_over_count_and_later_ones_are_held(patient, page, second, send):
    before = page.answers(dry=1, sore=0)
    send(second)
    page.deliver([*before, *page.answers(pain=80), page.tap("submit")])
    assert (page.response.status, page.response.answers) == ("draft", {"dry": 1, "sore": 0})
    assert response_of(second).answers == {}
    held = HeldAnswers.objects.get()
    assert (held.answers, held.submitted) == ({"pain": 80}, True)
    assert held.because == "They were tapped after this patient had been taken off Tablet 1."


def test_setting_the_clock_forward_hides_no_hand_over(page, second, send):
    send(second)
    taps = [tap | {"latest": timezone.now().timestamp()} for tap in page.answers(dry=3)]
    page.skew = 3600
    assert page.deliver(taps).answers == {}


def test_held_answers_can_be_given_to_the_next_patient(patient, page, second, send, decide):
    page.answer(dry=3, sore=2)
    send(second)
    page.finish(**EVERY_ITEM)
    decide("give")
    given = response_of(second)
    assert (given.status, given.answers) == ("submitted", EVERY_ITEM)
    assert (page.response.status, page.response.answers) == ("draft", {"dry": 3, "sore": 2})
    assert not second.sittings.live().exists()
    trail = AuditEntry.objects.filter(reason="Asked them").values_list("action", "patient_id")
    assert set(trail) == {("held answers given", patient.pk), ("held answers received", second.pk)}
    assert "They were moved to the next patient." in decide("accept").text
    assert page.response.answers == {"dry": 3, "sore": 2}


def test_a_patient_who_began_half_way_is_given_an_unfinished_form(page, second, send, decide):
    page.answer(dry=1, sore=0)
    send(second)
    page.finish(pain=80, weight=70, note=None)
    assert "P2 has not finished this questionnaire: 2 of 5 answered." in decide("give").text
    assert response_of(second).status == "draft"


def test_given_answers_replace_none_that_the_patient_gave_later(
    page, second, send, tablet, decide, clock
):
    send(second)
    page.answer(dry=3, sore=3)
    clock.shift(60)
    Page(second.sittings.get()).answer(dry=0)
    decide("give")
    assert response_of(second).answers == {"dry": 0, "sore": 3}


def test_nothing_is_given_to_a_patient_who_has_finished(page, second, send, decide, desk):
    send(second)
    page.answer(dry=3, sore=3)
    Page(second.sittings.get()).finish(dry=0)
    assert "The Mouth of P2 has been submitted since." in decide("give").text
    assert (response_of(second).answers["sore"], HeldAnswers.objects.get().outcome) == (None, "")


def test_held_answers_can_be_kept_for_the_patient_whose_form_it_was(page, second, send, decide):
    page.answer(dry=1)
    send(second)
    page.finish(sore=2)
    decide("accept")
    assert (page.response.status, page.response.scores["total"]["value"]) == ("submitted", 1.5)
    assert response_of(second).answers == {}


def test_each_patient_sent_has_their_own_review_and_any_order_of_keeping_gives_the_same(
    study, page, second, send, decide
):
    send(second)
    page.answer(dry=1, sore=1)
    send(third := enrol(study, "P3"))
    page.finish(dry=2)
    earlier, later = HeldAnswers.objects.order_by("pk")
    assert [each.next_sitting.patient for each in (earlier, later)] == [second, third]
    decide("accept", later)
    assert page.response.status == "draft"  # it would lack an answer that the patient gave
    decide("accept", earlier)
    assert (page.response.status, page.response.scores["total"]["value"]) == ("submitted", 1.5)


def test_a_decision_is_not_taken_on_answers_that_staff_have_not_seen(
    page, second, send, desk, decide
):
    send(second)
    page.answer(dry=1)
    seen = desk.get(reverse("held", args=[HeldAnswers.objects.get().pk])).context["seen"]
    assert cast.audited("patient viewed").filter(patient_id=second.pk, details__page__regex="held")
    page.answer(sore=3)
    reply = decide("set-aside", seen=seen)
    assert "More answers have arrived" in reply.text
    assert "Always (3)" in reply.text
    assert HeldAnswers.objects.get().outcome == ""


def test_taps_after_the_patient_moved_to_another_tablet_are_held(study, patient, page, clock):
    Device.paired(study, name="Tablet 2").open_for(patient)
    clock.shift(30)
    assert page.answer(dry=2).answers == {}
    assert HeldAnswers.objects.get().answers == {"dry": 2}


def test_the_next_patients_taps_are_held_even_if_the_form_was_voided(page, second, send, decide):
    responses.void(response=page.answer(dry=3), reason="Wrong form", by=BY)
    send(second)
    page.answer(dry=3)
    decide("give")
    assert response_of(second).answers == {"dry": 3}


def test_a_submit_follows_answers_that_were_held_while_the_patient_was_out_of_the_study(
    patient, page, clock
):
    first, submit = page.answers(dry=1, sore=2), page.tap("submit")
    clock.shift(60)
    day = patient.site.day()
    attendance.record_leaving(patient=patient, because="withdrew", day=day, note="", by=BY)
    page.send(first)
    attendance.reinstate(patient=patient, reason="The wrong patient", by=BY)
    page.send([submit])
    assert page.response.status == "draft"
    assert HeldAnswers.objects.get().submitted


def test_a_plain_form_sent_after_the_hand_over_is_held(page, second, send, tablet, decide):
    shown_at = timezone.now().timestamp()
    send(second)
    form = {"key": page.sitting.key, "response": page.response.pk, "shown_at": shown_at}
    tablet.post(reverse("plain-form"), form | {"item-dry": 3, "send": "with-gaps"})
    assert "may have been before or after" in HeldAnswers.objects.get().because
    assert (page.response.status, page.response.answers) == ("draft", {})
    decide("give")
    assert response_of(second).answers == {"dry": 3}


def test_a_skip_removes_no_given_answer_and_the_open_page_is_told(
    page, second, send, tablet, decide
):
    send(second)
    page.answer(sore=3)
    theirs = Page(second.sittings.get())
    assert "changed_at" not in tablet.get(reverse("pulse")).json()
    decide("give")
    assert tablet.get(reverse("pulse")).json()["changed_at"] == timezone.now().timestamp()
    skip = theirs.tap("answer", item="sore", value=None, is_skip=True)
    assert theirs.deliver([skip]).answers == {"sore": 3}


def test_sending_the_same_patient_again_takes_nobody_off(patient, page, send, tablet):
    send(patient)
    assert page.finish(dry=1).status == "submitted"
    assert not HeldAnswers.objects.exists()
    assert tablet.showing() == "waiting"


def test_a_patient_sent_again_after_another_had_been_sent_was_taken_off(
    patient, second, page, send
):
    send(second)
    send(patient)
    assert page.answer(dry=1).answers == {}


def test_a_page_that_showed_the_tablet_free_takes_nobody_off(second, patient, tablet, desk):
    stale = form_with("tablet", desk.get(reverse("patient", args=[second.pk])))
    tablet.open_for(patient)
    reply = stale.send(tablet=tablet.record.pk, follow=True)
    assert "P2 was not sent: another patient has just been sent to Tablet 1." in reply.text
    assert tablet.record.sittings.live().get().patient == patient
    form_with("tablet", reply).send(tablet=tablet.record.pk)
    assert tablet.record.sittings.live().get().patient == second


def test_staff_are_told_when_the_wrong_person_had_the_tablet(second, send, tablet, desk):
    address = reverse("patient", args=[second.pk])
    assert "this is not me" not in desk.get(address).text
    send(second)
    tablet.confirm(second.sittings.get(), **{"not-me": ""})
    assert "said “No, this is not me”" in desk.get(address).text
