import json
import re

import pytest
from django.urls import reverse

from accounts.models import AuditEntry
from patients.models import Patient
from patients.tasks import rescore_stale
from tests.cast import ANSWERS, BORN, NAME, audited, enrol


@pytest.fixture
def enrolling(study, signed_in):
    form = {
        "code": "007",
        "name": NAME,
        "born": BORN,
        "site": study.sites.get(code="lisbon").pk,
        "language": "pt",
        "arm": "Proton",
        "consent_on": "2027-03-10",
        "event-enrolled": "2027-03-10",
    }
    browser = signed_in("coordinator")
    return lambda **changes: browser.post(reverse("enrol", args=["oral"]), form | changes)


@pytest.fixture
def correct(response, signed_in):
    """Posts the form as it was shown when the response was new, with these changes."""
    browser, address = signed_in("coordinator"), reverse("correct", args=[response.pk])

    def post(reason="Misheard", **changes):
        form = {f"initial-item-{code}": value for code, value in ANSWERS.items()}
        form |= {f"item-{code}": value for code, value in (ANSWERS | changes).items()}
        reply = browser.post(address, form | {"reason": reason})
        response.refresh_from_db()
        return reply

    return post


def test_enrolling_plans_visits_and_keeps_the_name_from_audit_and_address(enrolling):
    reply, patient = enrolling(), Patient.objects.get()
    assert reply.url == f"/patients/{patient.pk}/"
    assert (patient.code, patient.identity.name, patient.visits.count()) == ("007", NAME, 3)
    trail = json.dumps(list(AuditEntry.objects.values()), default=str)
    assert "007" in trail
    assert not any(secret in trail for secret in (*NAME.split(), str(BORN)))


def test_enrolling_too_late_for_a_visit_says_so(enrolling):
    def told(reply):
        return reply.client.get(reply.url).text

    assert "already missed" not in told(enrolling(**{"event-enrolled": "2027-03-08"}))
    late = enrolling(code="8", **{"event-enrolled": "2027-03-07"})
    assert "1 visit is already missed" in told(late)


def test_enrolment_refuses_a_taken_id_a_future_day_and_another_site(study, enrolling):
    enrolling()
    assert list(enrolling().context["form"].errors) == ["code"]
    elsewhere = study.sites.get(code="la").pk
    for field, value in {"consent_on": "2027-03-11", "site": elsewhere}.items():
        assert list(enrolling(code="8", **{field: value}).context["form"].errors) == [field]
    assert Patient.objects.count() == 1


@pytest.mark.parametrize(
    ("who", "found"), [("clinician", 1), ("investigator", 0), ("monitor", 0), ("elsewhere", 0)]
)
def test_only_those_who_may_see_a_name_can_search_by_it(patient, signed_in, who, found):
    reply = signed_in(who).post(reverse("patients", args=["oral"]), {"q": NAME[:5]})
    assert len(reply.context["rows"]) == found


def test_a_correction_is_audited_and_a_worker_scores_it(response, correct):
    correct(dry=3)
    entry = audited("response corrected").get()
    assert (entry.details["before"], entry.details["after"]) == ({"dry": 1}, {"dry": 3})
    assert response.scores is None
    rescore_stale()
    response.refresh_from_db()
    assert response.scores["total"]["value"] == 2.5


def test_a_correction_does_not_undo_a_colleagues(response, correct):
    correct(dry=3)
    correct(pain=0)
    assert response.answers == ANSWERS | {"dry": 3, "pain": 0}


def test_text_that_looks_like_a_number_is_corrected_as_text(response, correct):
    correct(note="0035191234567890123")
    assert response.answers["note"] == "0035191234567890123"


@pytest.mark.slow
@pytest.mark.parametrize(
    "changes", [{}, {"dry": 7}, {"dry": 2, "reason": " "}, {"sore": 0, "night": 1}]
)
def test_a_correction_needs_a_valid_change_and_a_reason(response, correct, changes):
    assert correct(**changes).context["form"].errors
    assert response.answers == ANSWERS


def test_a_voided_response_stays_on_record_and_is_asked_again(patient, tablet, response, signed_in):
    signed_in("coordinator").post(reverse("void", args=[response.pk]), {"reason": "Wrong patient"})
    response.refresh_from_db()
    assert (response.status, response.answers, response.visit.done) == ("void", ANSWERS, False)
    assert tablet.open_for(patient).response.answers == {}


def test_study_ids_that_are_numbers_are_listed_in_the_order_of_numbers(study, signed_in):
    for code in ("B", "10", "A-1", "2"):
        enrol(study, code)
    browser, codes = signed_in("coordinator"), ["2", "10", "A-1", "B"]
    for sort, expected in (("id", codes), ("-id", codes[::-1]), ("site", codes)):
        page = browser.get("/studies/oral/patients/", {"sort": sort}).context["page"]
        assert [patient.code for patient in page] == expected


def test_the_navigation_marks_where_an_inner_page_belongs(study, signed_in):
    def marked(address):
        return re.findall(r'aria-current="\w+">(\w+)', browser.get(address).text)

    browser = signed_in("coordinator")
    assert marked(reverse("patient", args=[enrol(study, "P1").pk])) == ["Studies"]
    assert marked(reverse("intake", args=["oral"])) == ["Studies", "Patients"]
    assert marked(reverse("instrument", args=["grix"]))[0] == "Questionnaires"
    browser = signed_in("investigator")
    for page in ("reports/", "reports/mouth/outcomes/"):
        assert marked(f"/studies/oral/{page}") == ["Studies", "Reports"]
