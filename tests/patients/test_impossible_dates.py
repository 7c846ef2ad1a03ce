"""Dates that cannot be so are refused, by whichever way and in whichever order they come."""

from datetime import date, timedelta

import pytest
from django.urls import reverse

from accounts import api_tokens
from candor_base.refusal import Refusal
from patients import details
from patients.bulk_enrolment.sheet import read_sheet
from patients.models import HeldAnswers, Identity, Patient
from patients.tablet import held
from tests import cast
from tests.cast import BORN, BY
from tests.exchange.files import bring_in
from tests.patients.course import PROTOCOL, day, enrol, key_in, leave, move, void
from tests.patients.screens import details_form

BEFORE_BIRTH = date(1950, 1, 1)


@pytest.fixture
def study(db, clock):
    return cast.open_study(PROTOCOL)


@pytest.fixture
def patient(study):
    """Consented 60 days ago, and answered 14 days ago."""
    patient = enrol(study, start=-30, born=BORN)
    key_in(patient, "week-2", -14)
    return patient


def edit(patient, **wanted):
    details.edit(
        patient=patient, seen=details.current_details(patient), wanted=wanted, reason="", by=BY
    )


def places(write, *arguments, **options):
    with pytest.raises(Refusal) as refused:
        write(*arguments, **options)
    return [fault.place for fault in refused.value.faults]


@pytest.mark.parametrize("because", ["died", "withdrew"])
@pytest.mark.parametrize(
    ("on", "words"),
    [
        (BEFORE_BIRTH, "This is before the date of birth."),
        (day(-61), "This is before consent (9 Jan 2027)."),
        (day(-15), "This is before the last answers on record (24 Feb 2027)."),
    ],
    ids=["birth", "consent", "answers"],
)
def test_leaving_too_early_is_refused_at_its_field(patient, signed_in, because, on, words):
    address = reverse("leaving", args=[patient.pk])
    reply = signed_in("coordinator").post(address, {"because": because, "day": on})
    assert Patient.objects.get().left_on is None
    (message,) = reply.context["form"].errors["day"]
    assert message.startswith(words)
    assert "1954" not in message


def test_a_death_on_the_day_of_the_last_answers_or_before_voided_ones_is_saved(patient):
    void(key_in(patient, "week-3", -7))
    leave(patient, -14)
    assert Patient.objects.get().left_on == day(-14)


@pytest.mark.parametrize(
    ("field", "value", "words"),
    [
        ("consent_on", BEFORE_BIRTH, "This is before the date of birth."),
        ("consent_on", day(-13), "This is after the first answers on record (24 Feb 2027)."),
        ("born", day(-59), "This is after consent (9 Jan 2027)."),
    ],
)
def test_an_impossible_edit_is_refused_at_its_field(patient, signed_in, field, value, words):
    browser, before = signed_in("coordinator"), details.current_details(patient)
    typed = details_form(browser, patient) | {field: value}
    reply = browser.post(reverse("edit-patient", args=[patient.pk]), typed)
    assert details.current_details(Patient.objects.get()) == before
    assert reply.context["form"].errors[field][0].startswith(words)


def test_consent_cannot_be_moved_past_a_death_or_into_the_future(study):
    patient = enrol(study)
    assert places(edit, patient, consent_on=day(1)) == ["consent_on"]
    leave(patient, -30)
    assert places(edit, patient, consent_on=day(-29)) == ["consent_on"]


def test_answers_count_on_their_day_at_the_site(study, clock):
    patient = enrol(study, start=0, site="la")
    clock.shift(timedelta(hours=14))  # the 11th in UTC, and still the 10th in Los Angeles
    key_in(patient, "baseline", 0)
    assert places(leave, patient, -1) == ["day"]
    leave(patient, 0)


def test_treatment_cannot_be_before_birth_or_have_happened_after_death(study):
    patient = enrol(study, born=BORN, start=-30)
    assert places(move, patient, "start", -30_000) == ["day"]
    assert places(leave, patient, -31) == ["day"]
    leave(patient, -20)
    assert places(move, patient, "end", -19, confirmed=True) == ["day"]
    move(patient, "end", -19)  # a plan that was not carried out


def test_enrolment_refuses_impossible_dates_whoever_calls_it(study):
    assert places(enrol, study, born=BORN, consent_on=BEFORE_BIRTH) == ["consent_on"]
    assert places(enrol, study, consent_on=day(1)) == ["consent_on"]
    assert places(enrol, study, born=BORN, start=-30_000) == ["event-treatment_start"]
    assert places(enrol, study, start=5, end=4) == ["event-treatment_end"]
    assert not Patient.objects.exists()


def test_the_page_and_the_api_refuse_consent_before_birth(study, staff, signed_in, client):
    given = {"code": "P1", "language": "en", "arm": "Photon"}
    given |= {"born": "1990-01-01", "consent_on": "1980-01-01"}
    typed = given | {"site": study.sites.get(code="lisbon").pk, "event-enrolled": day(0)}
    page = signed_in("coordinator").post(reverse("enrol", args=["oral"]), typed)
    token = api_tokens.issue(name="R", days=1, by=staff["coordinator"])
    reply = client.post(
        "/api/v1/studies/oral/patients/",
        given,
        "application/json",
        headers={"Authorization": f"Bearer {token}"},
    )
    assert not Patient.objects.exists()
    assert list(page.context["form"].errors) == ["consent_on"]
    assert (reply.status_code, "consent_on" in reply.text) == (400, True)


def test_a_sheet_names_the_row_with_consent_before_birth(study):
    sheet = b"patient,arm,born,consent_on\n1,Photon,1950-01-01,2020-01-01\n"
    sheet += b"2,Photon,2021-01-01,2020-01-01\n"
    with pytest.raises(Refusal) as refused:
        read_sheet(sheet, name="list.csv", study=study, sites=study.sites.all()[:1])
    assert refused.value.lines == [
        "row 3, consent_on: is before the date of birth. Check both dates."
    ]


def test_imported_answers_may_precede_consent_but_not_birth_and_not_follow_death(study, patient):
    leave(patient, -10)
    with pytest.raises(Refusal, match=r"row 2, date: 2027-03-01 is after the patient’s death"):
        bring_in(study, "P1,week-3,,2027-03-01,1,0,,,,\n")
    with pytest.raises(Refusal, match=r"row 2, date: 1950-01-01 is before the patient’s date of"):
        bring_in(study, "P1,week-3,,1950-01-01,1,0,,,,\n")
    bring_in(study, "P1,baseline,,2026-01-01,1,0,,,,\n")
    edit(patient, consent_on=day(-50))


def test_held_answers_that_were_tapped_after_a_death_cannot_be_kept(study, tablet):
    patient = enrol(study, start=1)
    page = tablet.open_for(patient)
    leave(patient, -1)
    page.finish(dry=1)
    with pytest.raises(Refusal, match="given after the patient’s death"):
        held.accept(held=HeldAnswers.objects.get(), reason="Checked", by=BY)
    assert (page.response.answers, HeldAnswers.objects.get().outcome) == ({}, "")


def test_an_import_knows_what_day_it_is_at_the_patients_site(study, clock):
    clock.shift(timedelta(hours=14))
    with pytest.raises(Refusal, match="is in the future"):
        bring_in(study, "A,baseline,Photon,2027-03-11,1,0,,,,\n", site="la")


def test_a_record_stored_with_impossible_dates_can_be_edited_and_mended(patient):
    Patient.objects.update(consent_on=day(-2), left_on=day(-40), left_because="died")
    Identity.objects.update(born=day(-1))
    patient.refresh_from_db()
    edit(patient, name="Ana Sousa", born=day(-1), consent_on=day(-2))
    move(patient, "end", 5)
    edit(patient, born=BORN)
    edit(patient, consent_on=day(-60))
    leave(patient, -5)
    assert (patient.consent_on, patient.left_on) == (day(-60), day(-5))
