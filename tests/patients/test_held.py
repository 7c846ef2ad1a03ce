from datetime import timedelta

import pytest
from django.urls import reverse
from django.utils import timezone

from patients.models import HeldAnswers
from patients.tablet import pairing
from patients.tasks import rescore_stale
from tests.cast import BY, Device, Page, audited


@pytest.fixture
def decide(signed_in):
    def post(choice):
        address = reverse("held", args=[HeldAnswers.objects.get().pk])
        return signed_in("coordinator").post(address, {choice: "", "reason": "Checked"})

    return post


def test_answers_from_a_revoked_tablet_count_only_once_accepted(page, tablet, clock, decide):
    given, taps = timezone.now(), [*page.answers(dry=1, sore=3), page.tap("submit")]
    pairing.revoke(tablet=tablet.record, by=BY)
    assert tablet.showing() == "waiting"
    clock.shift(timedelta(days=9))
    assert page.send(taps).json() == {"received": 3, "is_live": False}
    assert (page.response.status, page.response.answers) == ("draft", {})
    decide("accept")
    assert (page.response.status, page.response.answered_at) == ("submitted", given)
    assert page.response.scores["total"]["value"] == 2


def test_answers_after_leaving_can_be_set_aside_once_and_stay_on_record(page, patient, decide):
    patient.left_on = patient.site.day()
    patient.save()
    page.finish(dry=2)
    decide("set-aside")
    assert "They were rejected." in decide("accept").text
    assert (page.response.answers, HeldAnswers.objects.get().answers) == ({}, {"dry": 2})
    assert audited("held answers set aside").get().reason == "Checked"


def test_a_different_answer_after_submission_becomes_a_correction(page, response, decide):
    again = Page(page.sitting, "after-back")
    again.finish(dry=1)
    assert not HeldAnswers.objects.exists()
    assert again.finish(dry=3).answers["dry"] == 1
    decide("accept")
    rescore_stale()
    assert page.response.scores["total"]["value"] == 2.5


def test_accepting_old_answers_does_not_backdate_newer_ones(
    study, patient, tablet, page, clock, decide
):
    pairing.revoke(tablet=tablet.record, by=BY)
    page.answer(dry=1)
    clock.shift(timedelta(days=1))
    Device.paired(study, name="Tablet 2").open_for(patient).answer(sore=2)
    decide("accept")
    assert page.response.answers == {"dry": 1, "sore": 2}
    assert page.response.answered_at == timezone.now()
