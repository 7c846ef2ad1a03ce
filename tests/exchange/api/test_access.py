"""Every operation, as everyone. Who may use one comes from the page that it mirrors."""

import pytest
from django.core.management import call_command
from django.db import transaction

from accounts.models import ApiToken
from analytics.planning import changing
from tests.analytics.reporting import computed
from tests.cast import BORN, BY, NAME
from tests.exchange.api.program import ROOT, Program, schema
from tests.exchange.exporting import finished_export
from tests.routes import STAFF_ROUTES

PAGES = {
    "list_instruments": "studies",
    "get_instrument": "studies",
    "list_studies": "studies",
    "get_study": "study",
    "list_patients": "patients",
    "enrol_patient": "enrol",
    "get_patient": "patient",
    "list_events": "patients",
    "set_event": "event",
    "list_visits": "patients",
    "submit_response": "key-in",
    "list_responses": "patients",
    "get_response": "response",
    "list_scores": "patients",
    "list_results": "reports",
    "get_report": "download-report",
    "list_exports": "export",
    "request_export": "export",
    "get_export": "download-export",
    "get_export_file": "download-export",
}


@pytest.fixture
def operations(study, staff, patient, response):
    computed(study)
    parts = {"study": "oral", "code": "mouth", "version": 1, "name": "treatment_end"}
    parts |= {"instrument": "mouth", "report": "validation", "extension": "csv"}
    ids = {"patients": patient.pk, "visits": response.visit_id, "responses": response.pk}
    ids["studies"] = finished_export(study, staff["investigator"]).pk
    return {
        operation["operationId"]: (
            method.upper(),
            path.format(**parts, id=ids.get(path.split("/")[3])),
        )
        for path, methods in schema()["paths"].items()
        for method, operation in methods.items()
    }


@pytest.mark.slow
def test_each_operation_opens_to_the_roles_of_its_page_alone(operations, staff, neighbour):
    assert operations.keys() == PAGES.keys()
    for who, user in (staff | {"neighbour": neighbour}).items():
        client = Program.of(user)
        for name, (method, path) in operations.items():
            with transaction.atomic():
                reply = client.ask(method, path)
                transaction.set_rollback(True)
            is_allowed = who in STAFF_ROUTES[PAGES[name]][1]
            expected = (200,) if method == "GET" else (400,)  # a write is sent with no body
            assert reply.status_code in (expected if is_allowed else (403, 404)), (name, who)
            assert not any(word.encode() in reply.getvalue() for word in (*NAME.split(), str(BORN)))


def test_without_a_token_nothing_opens_not_even_to_a_session_or_a_tablet(
    operations, signed_in, outsiders
):
    for browser in (signed_in("administrator"), *outsiders):
        client = Program()
        client.cookies = browser.cookies
        for method, path in operations.values():
            reply = client.ask(method, path)
            assert (reply.status_code, reply["WWW-Authenticate"]) == (401, "Bearer")


@pytest.mark.parametrize("kind", ["patients", "events", "visits", "responses", "scores"])
def test_a_list_holds_only_the_members_sites(response, program, kind):
    assert program("coordinator").every(f"studies/oral/{kind}/")
    assert program("elsewhere").every(f"studies/oral/{kind}/") == []


def test_a_token_is_shown_once_stored_hashed_and_can_be_revoked(staff, signed_in):
    browser = signed_in("investigator")
    secret = browser.post("/account/tokens/", {"name": "R", "days": 30}).context["secret"]
    client = Program(headers={"Authorization": f"Bearer {secret}"})
    assert client.read("studies/oral/")["instruments"] == {"mouth": 1}
    assert secret not in str(ApiToken.objects.values()) + browser.get("/account/tokens/").text
    browser.post(f"/account/tokens/{ApiToken.objects.get().pk}/revoke/")
    assert client.ask("GET", "studies/").status_code == 401


def test_a_token_ends_with_its_time_its_owners_role_or_its_owners_account(staff, program, clock):
    expired = program("monitor")
    clock.shift(31 * 24 * 3600)
    unseated, closed = program("investigator"), program("clinician")
    staff["investigator"].memberships.all().delete()
    staff["clinician"].is_active = False
    staff["clinician"].save()
    replies = [each.ask("GET", "studies/oral/") for each in (expired, unseated, closed)]
    assert [reply.status_code for reply in replies] == [401, 404, 401]


def test_a_blinded_study_gives_no_arm(study, patient, hospital):
    assert hospital.read(f"patients/{patient.pk}/")["arm"] == "Photon"
    changing.set_blinding(study=study, blinded=True, reason="By protocol", by=BY)
    assert hospital.every("studies/oral/patients/")[0]["arm"] is None


def test_the_schema_is_valid_and_its_page_is_public(db, client, tmp_path):
    call_command("spectacular", "--validate", "--fail-on-warn", "--file", tmp_path / "schema")
    page = client.get(ROOT).text
    assert all(path in page for path in schema()["paths"])
    assert "//" not in page
