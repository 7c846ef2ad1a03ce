from html import unescape
from importlib import reload

import pytest
from django.urls import clear_url_caches
from django.utils.html import strip_tags

from accounts.models import User
from candor.demo import filling, staff, visitors
from candor.demo.scenario import scenario_of
from config import urls
from patients.models import Sitting, Visit
from studies import library
from studies.creation import create_study
from studies.models import Role
from tests import cast


@pytest.fixture
def demo(db, clock, settings):
    def switch(on):
        settings.DEMO = on
        reload(urls)
        clear_url_caches()

    switch(True)
    yield
    switch(False)


@pytest.fixture
def grix(demo):
    study = filling.add_study("grix")
    staff.appoint([study])
    return study


def first_question(device, language):
    """Both clicks."""
    asked = device.post("/demo/answer/", {"language": language}, follow=True)
    device.confirm(asked.context["sitting"])
    assert device.showing() == "questions"
    return asked.context["sitting"]


def test_the_front_page_has_the_same_apostrophes_as_the_rest(grix, client):
    words = unescape(strip_tags(client.get("/demo/").text))
    assert "’" in words
    assert "'" not in words


@pytest.mark.parametrize("address", ["/demo/", "/demo/answer/", "/demo/sign-in/", "/demo/unpair/"])
def test_outside_the_demo_its_routes_do_not_exist(db, client, address):
    assert client.post(address, {"role": "administrator", "language": "pt"}).status_code == 404


def test_a_newcomer_lands_on_every_language_and_role(demo, client):
    page = client.get("/", follow=True).text
    for value in ("en", "es", "pt", "zh-hans", "zh-hant", *Role.values):
        assert f'value="{value}"' in page


@pytest.mark.parametrize(("language", "code"), visitors.STUDY_IN.items())
def test_two_clicks_reach_a_question_even_with_nobody_due(demo, language, code):
    protocol = library.builtin(code).model_copy(update={"sites": scenario_of(code).sites})
    create_study(protocol=protocol, simulated=True, acknowledged=True, by=staff.DEMO)
    sitting = first_question(cast.Device(), language)
    assert (sitting.language, sitting.patient.code) == (language, "SIM-001")


def test_visitors_never_share_a_patient_nor_empty_the_coordinators_list(grix):
    cast.enrol(grix, "sim-038", site="gaivota")
    patients = {first_question(cast.Device(), "pt").patient for _ in range(6)}
    assert len(patients) == Sitting.objects.live().count() == 6
    assert Visit.objects.due().filter(patient__sittings=None).count() >= visitors.KEPT_DUE


def test_each_role_signs_in_with_one_click(grix, client):
    for role in Role:
        page = client.post("/demo/sign-in/", {"role": role}, follow=True)
        assert page.status_code == 200
        assert page.context["user"].memberships.get().role == role


def test_no_other_account_can_be_entered(grix, client):
    User.objects.create(email="colleague@demo.example")
    assert client.post("/demo/sign-in/", {"role": "colleague"}).status_code == 404


def test_an_unknown_language_starts_nothing(grix, client):
    assert client.post("/demo/answer/", {"language": "xx"}).status_code == 404
    assert not Sitting.objects.live()


def test_a_browser_paired_as_a_tablet_can_still_answer_and_be_unpaired(grix):
    device = cast.Device.paired(grix, site="gaivota")
    assert "Unpair this browser" in device.get("/", follow=True).text
    first_question(device, "pt")
    assert "Unpair this browser" not in device.post("/demo/unpair/", follow=True).text
    first_question(device, "pt")
