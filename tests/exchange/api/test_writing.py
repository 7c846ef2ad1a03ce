import pytest

from accounts.models import Receipt
from patients.models import Identity, Patient, Response
from tests.cast import NAME, audited
from tests.exchange.api.program import ENROLMENT, SUBMISSION, faults

PATIENTS = "studies/oral/patients/"


def submissions(patient):
    return f"visits/{patient.visits.get(timepoint='baseline').pk}/responses/"


def test_a_hospital_system_enrols_sets_a_date_and_submits(hospital):
    patient = hospital.ask("POST", PATIENTS, ENROLMENT | {"name": NAME}).json()
    assert (patient["code"], patient["site"], Identity.objects.get().name) == (
        "007",
        "lisbon",
        NAME,
    )
    hospital.ask("PUT", f"patients/{patient['id']}/events/treatment_end/", {"day": "2027-05-01"})
    visits = {v["timepoint"]: v for v in hospital.every("studies/oral/visits/", patient="007")}
    assert (visits["end"]["opens"], visits["end"]["closes"]) == ("2027-05-01", "2027-05-06")
    assert [visit["status"] for visit in visits.values()] == ["open", "waiting", "upcoming"]
    reply = hospital.ask("POST", f"visits/{visits['baseline']['id']}/responses/", SUBMISSION)
    assert reply.status_code == 201
    assert reply.json()["answers"] == SUBMISSION["answers"] | {"note": None}
    assert reply.json()["scores"]["total"]["value"] == 0.5
    assert audited("response submitted").get().actor == "coordinator@example.org"


def test_a_write_sent_again_with_its_key_is_carried_out_once(hospital, patient):
    for path, body in ((PATIENTS, ENROLMENT | {"name": NAME}), (submissions(patient), SUBMISSION)):
        first, again = (hospital.ask("POST", path, body, key=path) for _ in range(2))
        assert (first.status_code, again.status_code, again.json()) == (201, 201, first.json())
        assert hospital.ask("POST", path, body).status_code in (400, 409)
        assert hospital.ask("POST", path, body | {"language": "en"}, key=path).status_code == 409
    assert (Patient.objects.count(), Response.objects.count()) == (2, 1)
    assert NAME not in str(Receipt.objects.values())


def test_a_late_repeat_does_not_undo_a_newer_date(hospital, patient):
    path = f"patients/{patient.pk}/events/treatment_end/"
    hospital.ask("PUT", path, {"day": "2027-05-01"}, key="a")
    assert "reason" in faults(hospital.ask("PUT", path, {"day": "2027-05-08"}, key="b"))
    hospital.ask("PUT", path, {"day": "2027-05-08", "reason": "Machine down"}, key="b")
    assert hospital.ask("PUT", path, {"day": "2027-05-01"}, key="a").json()["day"] == "2027-05-08"


@pytest.mark.parametrize(
    ("change", "place", "message"),
    [
        ({"arm": "Neutron"}, "arm", "Neutron is not one of"),
        ({"site": "la"}, "site", "should be one of lisbon"),
        ({"consent_on": "03/04/2026"}, "consent_on", "YYYY-MM-DD"),
        ({"consent_on": "2027-03-11"}, "consent_on", "is in the future"),
        ({"langauge": "en"}, "langauge", "did you mean language?"),
        ({"events": {"surgery": "2027-01-01"}}, "events.surgery", "not recorded in this study"),
        ({"characteristics": {"age": 60}}, "characteristics.age", "not recorded in this study"),
        ({"code": "a\0b"}, "code", "Null characters"),
    ],
)
def test_a_faulty_enrolment_is_refused_with_its_place(hospital, change, place, message):
    assert message in faults(hospital.ask("POST", PATIENTS, ENROLMENT | change))[place]
    assert not Patient.objects.exists()


@pytest.mark.parametrize(
    ("change", "place", "message"),
    [
        ({"answers": {"dry": 5}}, "answers.dry", "5 is not one of 0, 1, 2, 3"),
        ({"answers": {"dry": True}}, "answers.dry", "should be a number"),
        ({"answers": {"dry": 1, "wet": 1}}, "answers.wet", "is not an item"),
        ({"answers": {"sore": 0, "night": 1}}, "answers.night", "is not asked"),
        ({"version": 2}, "version", "should be 1"),
        ({"language": "es"}, "language", "should be one of en, pt"),
        ({"instrument": "grix"}, "instrument", "should be one of mouth"),
        ({"day": "2027-03-01"}, "day", "had not yet consented"),
    ],
)
def test_a_faulty_response_is_refused_with_its_place(hospital, patient, change, place, message):
    assert message in faults(hospital.ask("POST", submissions(patient), SUBMISSION | change))[place]
    assert not Response.objects.exists()


@pytest.mark.parametrize(
    ("method", "path", "body", "code"),
    [
        ("POST", PATIENTS, "{not json", "invalid"),
        ("POST", PATIENTS, "[1]", "invalid"),
        ("POST", PATIENTS, "[" * 100_000, "invalid"),
        ("POST", PATIENTS, '{"code": "' + "x" * 3_000_000 + '"}', "too_large"),
        ("DELETE", PATIENTS, "", "method_not_allowed"),
        ("GET", "studies/oral/patients", None, "not_found"),
        ("GET", "patients/99999999999999999999999/", None, "not_found"),
        ("GET", "studies/%00/", None, "not_found"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_every_error_has_the_one_shape(hospital, method, path, body, code):
    assert hospital.ask(method, path, body).json()["code"] == code
