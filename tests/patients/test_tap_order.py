"""Taps that arrive late, twice, damaged, or with some missing."""

import itertools
import json

import pytest
from django.db import transaction
from django.test import Client
from django.urls import reverse
from django.utils import timezone

from patients.models import Alert, HeldAnswers, Response
from tests import cast
from tests.cast import Device, Page
from tests.pages import form_with

SKIPPED = dict.fromkeys(["pain", "weight", "note"])


@pytest.fixture
def study(db, clock):
    return cast.open_study(cast.PROTOCOL + "alerts: [{instrument: mouth, item: dry, answers: [3]}]")


def timed(taps):
    """As today's page makes them."""
    now = timezone.now().timestamp()
    return [tap | {"earliest": now, "latest": now} for tap in taps]


def test_nothing_is_acknowledged_or_submitted_across_a_gap(page):
    early = page.answers(dry=1, sore=0)
    late = [*page.answers(pain=40), page.tap("submit")]
    for _ in range(2):
        receipt = page.send(late).json()
        assert (receipt["received"], page.response.status) == (0, "draft")
    assert (receipt["ahead"], page.response.answers) == ([3, 4], {"pain": 40})
    assert page.send(early).json() == {"received": 4, "is_live": False}
    assert page.response.status == "submitted"
    assert page.response.answers == SKIPPED | {"dry": 1, "sore": 0, "pain": 40}


@pytest.mark.slow
def test_every_order_of_a_pages_taps_gives_the_same_response(page):
    taps = [*page.answers(dry=3), *page.answers(dry=1), page.tap("language", language="pt")]
    taps = [tap | {"seconds": 2} for tap in [*taps, page.tap("submit")]]
    for order in itertools.permutations(taps):
        with transaction.atomic():
            for tap in (*order[:2], *order):
                page.send([tap])
            stored = page.response
            assert (stored.status, stored.answers["dry"]) == ("submitted", 1)
            assert (stored.language, stored.seconds) == ("pt", 6)
            assert not Alert.objects.open().exists()
            assert not HeldAnswers.objects.exists()
            transaction.set_rollback(True)


@pytest.mark.parametrize("make", [list, timed])
def test_an_answer_from_a_tablet_whose_clock_was_set_back_undoes_no_newer_one(
    study, patient, page, clock, make
):
    older = make(page.answers(dry=0))
    clock.shift(600)
    Device.paired(study, name="Tablet 2").open_for(patient).answer(dry=3)
    clock.shift(600)
    page.skew = -3600
    assert page.deliver(older).answers == {"dry": 3}
    assert Alert.objects.open().count() == 1


@pytest.mark.parametrize("make", [list, timed])
@pytest.mark.parametrize("skew", [0, -3600])
def test_an_answer_from_an_earlier_page_undoes_no_newer_one(page, clock, make, skew):
    page.deliver(make(page.answers(sore=0)))
    older = make(page.answers(dry=0))
    clock.shift(60)
    reloaded = Page(page.sitting, "reloaded")
    reloaded.deliver(make(reloaded.answers(dry=3)))
    clock.shift(60)
    page.skew = skew
    assert page.deliver(older).answers == {"sore": 0, "dry": 3}
    assert Alert.objects.open().count() == 1
    is_in_doubt = skew and make is list
    assert [held.answers for held in HeldAnswers.objects.all()] == [{"dry": 0}] * bool(is_in_doubt)


def test_a_patient_who_goes_back_to_an_earlier_tab_can_change_an_answer(page, clock):
    other = Page(page.sitting, "other-tab")
    for tab, dry in [(page, 0), (other, 1), (page, 2)]:
        clock.shift(5)
        assert tab.deliver(timed(tab.answers(dry=dry))).answers == {"dry": dry}


def test_a_clock_set_forward_on_an_earlier_page_undoes_no_newer_answer(page, clock):
    older = [tap | {"latest": tap["latest"] + 600} for tap in timed(page.answers(dry=0))]
    clock.shift(30)
    reloaded = Page(page.sitting, "reloaded")
    newer = timed(reloaded.answers(dry=3))
    clock.shift(30)
    page.deliver(older)
    assert reloaded.deliver(newer).answers == {"dry": 3}


def test_a_draft_of_the_first_release_takes_later_taps_and_no_older_ones(
    study, patient, page, clock
):
    older = page.answers(dry=0)
    clock.shift(60)
    resumed = Device.paired(study, name="Tablet 2").open_for(patient)
    stamp = [timezone.now().timestamp(), resumed.sitting.pk]
    Response.objects.update(answers={"dry": 1, "sore": 1}, given_at={"dry": stamp, "sore": stamp})
    resumed.sitting.received, resumed.made = {"first": 2}, 2
    resumed.sitting.save(update_fields=["received"])
    page.deliver(older)
    assert resumed.answer(sore=0).answers == {"dry": 1, "sore": 0}


@pytest.mark.parametrize("arrives", ["before the submit", "after the submit"])
def test_what_the_patient_reviewed_is_submitted_and_what_they_never_saw_is_held(
    study, patient, page, clock, arrives
):
    page.deliver(timed(page.answers(dry=1, sore=0)))
    clock.shift(5)
    unseen = timed(page.answers(sore=2, night=3))
    clock.shift(60)
    resumed = Device.paired(study, name="Tablet 2").open_for(patient)
    reviewed = SKIPPED | {"dry": "1", "sore": "0"}
    steps = [(page, unseen), (resumed, timed([resumed.tap("submit", reviewed=reviewed)]))]
    for sender, taps in steps if arrives == "before the submit" else steps[::-1]:
        sender.deliver(taps)
    assert (page.response.status, page.response.answers) == (
        "submitted",
        SKIPPED | {"dry": 1, "sore": 0},
    )
    assert HeldAnswers.objects.get().answers == {"sore": 2, "night": 3}


@pytest.mark.parametrize("reviewed", [{"dry": 1, "sore": 0}, None])
def test_a_late_submit_does_not_close_a_form_that_has_been_changed_since(
    study, patient, page, clock, reviewed
):
    late = [*page.answers(dry=1, sore=0), page.tap("submit", reviewed=reviewed)]
    clock.shift(60)
    resumed = Device.paired(study, name="Tablet 2").open_for(patient)
    resumed.deliver(timed(resumed.answers(sore=2)))
    assert (page.deliver(late).status, page.response.answers) == ("draft", {"dry": 1, "sore": 2})
    assert HeldAnswers.objects.get().submitted


def test_a_reloaded_page_of_the_first_release_submits_nothing_without_a_required_answer(page):
    page.answer(sore=0)
    late = page.answers(dry=1)
    assert Page(page.sitting, "reloaded").finish(pain=5).status == "draft"
    assert page.deliver(late).answers == {"sore": 0, "pain": 5, "dry": 1}


def post_raw(page, taps):
    body = json.dumps({"key": page.sitting.key, "page": "first", "sent_at": 0, "taps": taps})
    return Client().post(reverse("taps"), body, "application/json")


def test_half_a_character_is_replaced_and_the_rest_is_kept(page):
    assert post_raw(page, page.answers(note="Fine \ud83d", dry=1)).json()["received"] == 2
    assert page.response.answers == {"note": "Fine \ufffd", "dry": 1}


@pytest.mark.parametrize(
    ("damage", "stored", "held"),
    [
        ({"seconds": None}, {"sore": 2}, None),
        ({"seconds": -1, "at": "noon"}, {"sore": 2}, None),
        ({"value": [2]}, {}, {"sore": "[2]"}),
        ({"value": float("nan")}, {}, {"sore": "NaN"}),
        ({"item": "s" * 65}, {}, {"": 2}),
        ({"kind": "shrug"}, {}, None),
        ({"response": 0}, {}, None),
    ],
)
def test_no_damaged_tap_jams_those_behind_it(page, damage, stored, held):
    taps = [page.tap("answer", item="sore", value=2) | damage, *page.answers(dry=1)]
    post_raw(page, taps)
    assert post_raw(page, taps).json()["received"] == 2
    assert page.response.answers == stored | {"dry": 1}
    assert [each.answers for each in HeldAnswers.objects.all()] == ([held] if held else [])


def test_a_plain_form_left_open_erases_no_answer_that_it_never_showed(study, patient, page, clock):
    late = page.answers(pain=20)
    clock.shift(60)
    other = Device.paired(study, name="Tablet 2")
    other.open_for(patient)
    form = form_with("key", other.screen())
    page.deliver(late)
    form.send(leave="", **{"item-dry": 1})
    assert page.response.answers == {"pain": 20, "dry": 1}
