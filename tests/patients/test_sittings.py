from datetime import timedelta

import pytest
from django.urls import reverse

from candor_base.refusal import Refusal
from patients.models import Sitting
from patients.models.sittings import SITTING_LIFETIME
from patients.tablet import pairing, sittings
from tests.cast import BORN, BY, NAME, Device, Page, enrol


def test_a_code_works_once_however_it_is_typed(patient):
    code, phone = sittings.issue_code(patient=patient, by=BY), Device()
    assert NAME in phone.enter(code.lower().replace("-", " ")).text
    assert NAME not in Device().enter(code).text
    assert Page(Sitting.objects.get()).finish(dry=1).mode == "own device"
    assert phone.showing() == "waiting"


def test_a_code_expires_and_a_new_one_replaces_it(patient, clock):
    replaced, code = (sittings.issue_code(patient=patient, by=BY) for _ in range(2))
    assert Device().enter(replaced).context["refused"]
    clock.shift(SITTING_LIFETIME)
    assert Device().enter(code).context["refused"]


def test_a_pairing_code_works_once_and_expires(patient, clock):
    used, late = (pairing.add_tablet(site=patient.site, name=name, by=BY) for name in "AB")
    assert Device().enter(used).context["tablet"].name == "A"
    assert Device().enter(used).context["refused"]
    clock.shift(pairing.CODE_LIFETIME)
    assert Device().enter(late).context["refused"]


def test_starting_on_this_device_signs_staff_out(patient, signed_in):
    browser = signed_in("coordinator")
    shown = browser.post(reverse("hand-out", args=[patient.pk]), {"here": ""}, follow=True)
    assert "Is this you?" in shown.text
    assert "no-store" in shown["Cache-Control"]
    assert browser.get(reverse("today")).url.startswith(reverse("sign-in"))


def test_the_wrong_person_ends_the_sitting(patient, tablet):
    sitting = sittings.send_to_tablet(patient=patient, tablet=tablet.record, by=BY)
    tablet.confirm(sitting, **{"not-me": ""})
    assert tablet.showing() == "waiting"


def test_a_page_about_one_patient_cannot_confirm_the_next(study, page, tablet):
    sittings.send_to_tablet(patient=enrol(study, "P2"), tablet=tablet.record, by=BY)
    tablet.confirm(page.sitting)
    assert tablet.showing() == "confirm"


def test_an_idle_tablet_asks_for_the_year_of_birth_and_resumes(page, tablet, clock, settings):
    page.answer(dry=2)
    clock.shift(settings.TABLET_LOCK_AFTER)
    locked = tablet.screen().text
    assert not any(secret in locked for secret in (f">{BORN.year}<", page.sitting.key))
    tablet.confirm(page.sitting, year=BORN.year + 1)
    assert tablet.showing() == "resume"
    tablet.confirm(page.sitting, year=BORN.year)
    assert 'name="item-dry" value="2" checked' in tablet.screen().text


def test_wrong_years_end_the_sitting_and_staff_can_resume_it(
    patient, page, tablet, clock, settings
):
    page.answer(dry=2)
    clock.shift(settings.TABLET_LOCK_AFTER)
    for year in ("", "1900", "nineteen"):
        tablet.confirm(page.sitting, year=year)
    assert tablet.showing() == "waiting"
    assert tablet.open_for(patient).response.answers == {"dry": 2}


def test_a_slow_but_active_patient_is_never_cut_off(page, tablet, clock, settings):
    for _ in range(10):
        clock.shift(settings.TABLET_LOCK_AFTER - 1)
        page.send([page.tap("active")])
    assert tablet.showing() == "questions"


def test_nothing_is_handed_out_at_another_site_without_consent_or_when_not_due(
    study, patient, tablet, clock
):
    with pytest.raises(Refusal, match="this patient is at Los Angeles"):
        tablet.open_for(enrol(study, "P2", site="la"))
    clock.shift(timedelta(days=3))
    with pytest.raises(Refusal, match="no questionnaire due"):
        tablet.open_for(patient)
    study.patients.update(consent_on=None)
    with pytest.raises(Refusal, match="no consent"):
        tablet.open_for(patient)
    assert not Sitting.objects.exists()
