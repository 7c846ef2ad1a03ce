from datetime import date

import pytest

from candor_base.refusal import Refusal
from patients import responses
from patients.models import Patient, Response, Visit
from tests.cast import BY, PROTOCOL, audited, enrol, open_study
from tests.exchange.files import ROWS, bring_in


def test_rows_become_patients_and_scored_responses(study):
    assert bring_in(study, ROWS, "la") == {
        "patients enrolled": 2,
        "responses": 2,
        "missed forms": 1,
    }
    response = Response.objects.get(visit__patient__code="001017")
    patient = response.visit.patient
    assert response.answers == {
        "dry": 1, "sore": 2, "night": 3, "pain": 0, "weight": 70.5, "note": "007",
    }  # fmt: skip
    assert (response.mode, response.scores["total"]["value"]) == ("import", 1.5)
    assert (patient.arm, patient.site.code) == ("Photon", "la")
    assert (response.visit.done, response.visit.answered_on) == (True, date(2027, 1, 4))
    assert patient.visits.get(timepoint="retest").target == date(2027, 1, 11)
    assert Visit.objects.get(patient__code="1017", timepoint="end").status() == "missed"


def test_ids_that_look_alike_stay_apart(study):
    ids = {"001017", "1017", "100000", "1E5", "NA"}
    bring_in(study, "".join(f"{code},baseline,Photon,,1,,,,,\n" for code in ids))
    assert {patient.code for patient in Patient.objects.all()} == ids


def test_importing_again_adds_only_new_rows(study):
    bring_in(study, ROWS)
    assert +bring_in(study, ROWS) == {"rows stored already": 3}
    assert audited("answers imported").count() == 1
    assert bring_in(study, ROWS + "001017,end,,,2,0,,,,\n")["responses"] == 1
    assert Response.objects.count() == 4


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("1017,baseline,Proton,,2,0,,,,", "differs from the response stored"),
        ("1017,retest,Photon,,2,0,,,,", "is in the arm Proton"),
        ("8,baselin,Photon,,2,0,,,,", "did you mean baseline"),
        ("8,baseline,Carbon,,2,0,,,,", "not one of the arms"),
        ("8,baseline,,,2,0,,,,", "needs an arm"),
        ("8,baseline,Photon,2027-03-11,2,0,,,,", "is in the future"),
        ("8" * 65 + ",baseline,Photon,,2,0,,,,", "64 characters"),
    ],
)
def test_a_fault_names_its_row_and_nothing_is_saved(study, row, message):
    bring_in(study, ROWS)
    with pytest.raises(Refusal, match=f"row 3, \\w+: .*{message}"):
        bring_in(study, f"7,baseline,Photon,,1,1,1,,,\n{row}\n")
    assert (Patient.objects.count(), Response.objects.count()) == (2, 3)


def test_a_site_is_needed_only_for_new_patients(study, patient):
    assert bring_in(study, "P1,baseline,,,1,0,,,,\n", site=None)["responses"] == 1
    with pytest.raises(Refusal, match="--site: one of lisbon, la"):
        bring_in(study, ROWS, site=None)


def test_a_blank_row_leaves_the_visits_other_forms_due(db, clock):
    study = open_study(PROTOCOL.replace("instruments: [mouth]", "instruments: [mouth, dry-mouth]"))
    patient = enrol(study, "P1")
    bring_in(study, "P1,baseline,,,,,,,,\n")
    assert patient.visits.due().count() == 1


def test_voiding_a_missed_form_makes_its_visit_due_again(study, patient):
    bring_in(study, "P1,baseline,,,,,,,,\n")
    assert not patient.visits.due()
    responses.void(response=Response.objects.get(), reason="She came after all", by=BY)
    assert patient.visits.due().count() == 1


def test_a_form_handed_out_but_never_answered_gives_way_to_an_import(study, page):
    bring_in(study, "P1,baseline,,,2,0,,,,\n")
    assert Response.objects.standing().get().visit.done
    page.answer(dry=3)
    assert page.response.held.get().answers == {"dry": 3}
