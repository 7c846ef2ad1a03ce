from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from threading import Barrier

import pytest
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import timezone

from patients.models import HeldAnswers, Response
from patients.tablet.taps import Delivery
from patients.tasks import close_windows
from tests.cast import ANSWERS, Device, Page, audited, enrol


def test_submitting_scores_the_response_and_ends_the_sitting(page, tablet, study):
    study.refresh_from_db()
    revision = study.revision
    response = page.finish(**ANSWERS)
    study.refresh_from_db()
    assert (response.status, response.answers) == ("submitted", ANSWERS)
    assert response.scores["total"]["value"] == 1.5
    assert response.visit.done
    assert study.revision > revision
    assert tablet.showing() == "waiting"


def test_a_resent_tap_is_taken_once_and_undoes_nothing(page):
    first = [page.tap("answer", item="dry", value=1, seconds=4)]
    second = [page.tap("answer", item="dry", value=2, seconds=3)]
    replies = [page.send(taps).json()["received"] for taps in (first * 2, first + second, first)]
    assert replies == [1, 2, 2]
    assert (page.response.answers, page.response.seconds) == ({"dry": 2}, 7)


def test_a_receipt_says_whether_the_sitting_goes_on(study, tablet, page):
    assert page.send(page.answers(dry=1)).json() == {"received": 1, "is_live": True}
    tablet.open_for(enrol(study, "P2"))
    assert page.send(page.answers(sore=2)).json() == {"received": 2, "is_live": False}


def test_a_tap_takes_four_statements_and_a_pulse_two(page, tablet, django_assert_num_queries):
    delivery = Delivery(key=page.sitting.key, page="p", sent_at=0, taps=page.answers(dry=1))
    lock, savepoint = connection.vendor == "postgresql", 2  # of the test's own transaction
    with django_assert_num_queries(4 + lock + savepoint):
        Client().post(reverse("taps"), delivery.model_dump_json(), "application/json")
    with django_assert_num_queries(2):
        assert tablet.get(reverse("pulse")).json() == {"sitting": page.sitting.pk}


@pytest.mark.parametrize("idle", [600, 2000])
def test_taps_and_pulses_leave_a_staff_session_on_the_device_alone(page, signed_in, clock, idle):
    browser = signed_in("coordinator")
    browser.get(reverse("today"))
    clock.shift(idle)
    delivery = Delivery(key=page.sitting.key, page="p", sent_at=0, taps=page.answers(dry=1))
    with CaptureQueriesContext(connection) as queries:
        tap = browser.post(reverse("taps"), delivery.model_dump_json(), "application/json")
        pulse = browser.get(reverse("pulse"))
    assert [(each.status_code, each.cookies) for each in (tap, pulse)] == [(200, {})] * 2
    assert not [query for query in queries if "django_session" in query["sql"]]


def test_a_tap_needs_no_csrf_token_and_a_form_in_its_place_is_refused(page):
    browser = Client(enforce_csrf_checks=True)
    delivery = Delivery(key=page.sitting.key, page="p", sent_at=0, taps=page.answers(dry=1))
    reply = browser.post(reverse("taps"), delivery.model_dump_json(), "application/json")
    assert (reply.status_code, reply.json()["received"]) == (200, 1)
    assert browser.post(reverse("taps"), {"key": page.sitting.key}).status_code == 400


def test_taps_and_pulses_are_private_and_for_this_host_alone(page, tablet, settings):
    for reply in (page.send([]), tablet.get(reverse("pulse"))):
        assert "no-store" in reply["Cache-Control"]
        assert "frame-ancestors 'none'" in reply["Content-Security-Policy"]
    settings.ALLOWED_HOSTS = ["candor.example.org"]
    assert [page.send([]).status_code, tablet.get(reverse("pulse")).status_code] == [400, 400]


def test_taps_are_taken_in_the_order_of_their_numbers(page):
    page.send([*page.answers(dry=1), *page.answers(dry=3), page.tap("submit")][::-1])
    assert (page.response.status, page.response.answers["dry"]) == ("submitted", 3)


def test_each_page_load_numbers_its_own_taps(page):
    page.answer(dry=1, sore=1)
    assert Page(page.sitting, "reloaded").answer(sore=2).answers == {"dry": 1, "sore": 2}


@pytest.mark.parametrize("skew", [-10 * 365 * 86400, 86400])
def test_a_wrong_tablet_clock_does_not_change_when_answers_were_given(page, clock, skew):
    page = Page(page.sitting, skew=skew)
    clock.shift(60)
    given, taps = timezone.now(), [*page.answers(dry=1), page.tap("submit")]
    clock.shift(600)
    page.send(taps)
    assert (page.response.answered_at, page.response.received_at) == (given, timezone.now())


@pytest.mark.parametrize("jump", [-1e9, 1e9])
def test_a_clock_that_jumps_puts_no_answer_outside_its_sitting(page, clock, jump):
    taps = page.answers(dry=1)
    clock.shift(60)
    page.skew = jump
    page.send(taps)
    assert page.sitting.started_at <= page.response.answered_at <= timezone.now()


def test_an_untouched_slider_is_missing_and_its_low_end_is_zero(study, tablet, page):
    assert page.finish(dry=1).answers["pain"] is None
    assert tablet.open_for(enrol(study, "P2")).finish(dry=1, pain=0).answers["pain"] == 0


def test_an_answer_hidden_by_a_later_change_is_not_shown_or_scored(page):
    page.answer(sore=2, night=3)
    response = page.finish(sore=0)
    assert "night" not in response.answers
    assert response.scores["nights"]["value"] is None


def test_changing_language_keeps_the_answers(page):
    page.send([*page.answers(dry=1), page.tap("language", language="pt")])
    response = page.finish(sore=0)
    assert (response.language, response.answers["dry"]) == ("pt", 1)


def test_a_draft_is_kept_as_partial_once_its_window_has_closed(page, clock):
    page.answer(dry=1, sore=3)
    clock.shift(timedelta(days=2))
    close_windows()
    assert page.response.status == "draft"
    clock.shift(timedelta(days=1))
    close_windows()
    close_windows()
    assert (page.response.status, page.response.scores["total"]["value"]) == ("partial", 2)
    assert page.response.visit.status() == "missed"
    assert audited("response kept unfinished").count() == 1


def test_a_form_never_touched_does_not_become_a_response(page, clock):
    clock.shift(timedelta(days=5))
    close_windows()
    assert not Response.objects.counted().exists()


def test_taps_that_arrive_after_the_window_closed_keep_their_time(page, clock):
    page.answer(dry=1)
    given, late, submit = timezone.now(), page.answers(sore=3), page.tap("submit")
    clock.shift(timedelta(days=9))
    close_windows()
    page.send(late)
    assert (page.response.status, page.response.scores["total"]["value"]) == ("partial", 2)
    page.send([submit])
    response = page.response
    assert (response.status, response.answered_at) == ("submitted", given)
    assert response.visit.done
    assert not response.visit.outside_window


def test_a_late_tap_fills_a_gap_but_undoes_no_newer_answer(study, patient, page, clock):
    late = page.answers(dry=1, pain=20)
    clock.shift(600)
    Device.paired(study, name="Tablet 2").open_for(patient).answer(dry=3)
    page.send(late)
    assert page.response.answers == {"dry": 3, "pain": 20}


def test_an_old_page_cannot_write_to_the_next_patient(study, tablet, page):
    page.answer(dry=1)
    following = tablet.open_for(enrol(study, "P2"))
    stray = page.tap("answer", item="dry", value=3, response=following.response.pk)
    assert page.send([stray]).status_code == 400
    page.answer(sore=2)
    assert (page.response.answers, following.response.answers) == ({"dry": 1, "sore": 2}, {})
    assert " checked" not in tablet.screen().text


@pytest.mark.parametrize(
    ("item", "value"), [("dry", 9), ("weight", 70.55), ("pain", "much"), ("no\0such", 1)]
)
def test_what_is_no_answer_is_held_and_holds_up_nothing(page, item, value):
    assert page.answer(**{item: value}, sore=1).answers == {"sore": 1}
    assert list(HeldAnswers.objects.get().answers.values()) == [value]


def test_a_delivery_that_is_malformed_or_has_no_sitting_is_refused(page):
    assert page.send([{"number": 0}]).status_code == 400
    page.sitting.key = "unknown"
    assert page.send(page.answers(dry=1)).status_code == 404


@pytest.mark.django_db(transaction=True)
def test_submit_sent_twice_at_once_and_again_makes_one_response(page):
    page.answer(**ANSWERS)
    pages = [page, page, Page(page.sitting, "after-back")]
    submit, together = page.tap("submit"), Barrier(len(pages))

    def send(each):
        together.wait()
        try:
            return each.send([submit]).status_code
        finally:
            connection.close()

    with ThreadPoolExecutor(len(pages)) as threads:
        assert list(threads.map(send, pages)) == [200, 200, 200]
    assert Response.objects.get().status == "submitted"
    assert audited("response submitted").count() == audited("sitting ended").count() == 1
    assert not HeldAnswers.objects.exists()
