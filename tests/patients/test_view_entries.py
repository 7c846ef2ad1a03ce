"""Every way of getting a patient's page leaves an audit entry."""

from datetime import timedelta

import pytest
from django.db import transaction
from django.urls import reverse

from tests.cast import audited, enrol
from tests.exchange.api.program import ENROLMENT, Program
from tests.routes import STAFF_ROUTES

REFRESH = {"HX-Request": "true"}
OF_A_PATIENT = {"patient", "visit", "response", "held", "alert"}


def views(patient):
    return audited("patient viewed").filter(patient_id=patient.pk).count()


@pytest.mark.slow
@pytest.mark.parametrize("method", ["GET", "POST", "PUT", "OPTIONS"])
@pytest.mark.parametrize("headers", [{}, REFRESH], ids=["whole", "refresh"])
def test_every_page_of_a_patient_leaves_one_entry(addresses, signed_in, patient, method, headers):
    browser, counts = signed_in("administrator"), {}
    for route, address in addresses.items():
        if OF_A_PATIENT & set(STAFF_ROUTES[route][0].split()):
            with transaction.atomic():
                if browser.generic(method, address, headers=headers).status_code == 200:
                    counts[route] = views(patient)
                transaction.set_rollback(True)
    assert {"patient", "history", "response", "acknowledge"} <= counts.keys()
    assert counts == dict.fromkeys(counts, 1)


def test_a_page_that_refreshes_itself_leaves_an_entry_every_five_minutes(signed_in, patient, clock):
    browser, page = signed_in("clinician"), reverse("patient", args=[patient.pk])
    browser.get(page)
    for _ in range(22):
        clock.shift(timedelta(seconds=30))
        browser.get(page, headers=REFRESH)
    assert views(patient) == 3


def test_one_entry_covers_no_other_reader_page_or_patient(study, signed_in, patient):
    other = enrol(study, "P2")
    for who, route, whose in [
        ("clinician", "patient", patient),
        ("monitor", "patient", patient),
        ("clinician", "history", patient),
        ("clinician", "patient", other),
    ]:
        before = views(whose)
        signed_in(who).get(reverse(route, args=[whose.pk]), headers=REFRESH)
        assert views(whose) == before + 1


def test_the_api_records_each_read_whatever_its_headers(staff, patient):
    program = Program.of(staff["monitor"])
    for _ in range(2):
        assert program.get(f"/api/v1/patients/{patient.pk}/", headers=REFRESH).status_code == 200
    assert views(patient) == 2


def test_a_repeated_api_write_that_returns_the_record_is_recorded_as_a_view(study, staff):
    program = Program.of(staff["coordinator"])
    program.ask("POST", "studies/oral/patients/", ENROLMENT, key="once")
    before = views(patient := study.patients.get())
    assert program.ask("POST", "studies/oral/patients/", ENROLMENT, key="once").status_code == 201
    assert views(patient) == before + 1
