"""Days and deaths that come by import, in any order."""

from datetime import date

import pytest
from django.urls import reverse

from candor_base.refusal import Refusal
from exchange.imports import preview
from patients import attendance
from patients.compliance import compliance
from patients.home import links
from patients.models import Patient, Response, Visit
from tests.cast import BY, PROTOCOL, audited, browser_of, open_study
from tests.exchange.deaths import HEADER, IN_DATES, IN_DAYS, ROWS, bring, widened
from tests.exchange.exporting import exported
from tests.exchange.files import checked_upload, import_file, read


def notes_on(study, text, **choices):
    return read(study, widened(text), **choices).notes


def deaths(study):
    dead = study.patients.filter(left_because="died")
    return {code: (on, day) for code, on, day in dead.values_list("code", "left_on", "death_day")}


def days(study):
    given = Response.objects.filter(visit__patient__study=study).order_by("pk")
    return list(given.values_list("day", flat=True))


def test_days_and_deaths_are_stored_as_given_and_no_date_is_made(study):
    assert bring(study)["deaths"] == 2
    assert deaths(study) == {"B": (None, 20), "C": (None, 300)}
    assert days(study) == [0, 8, 41.5, 0, None, -2]
    assert not Visit.objects.exclude(answered_on=None, target=None).exists()


def test_the_same_file_again_adds_nothing(study):
    bring(study)
    assert bring(study) == {"rows stored already": 6, "deaths stored already": 2}
    assert audited("answers imported").count() == 1


def test_days_and_deaths_are_added_to_an_earlier_import(study):
    bring(study, columns={})
    assert not any(patient.is_survival_known for patient in Patient.objects.all())
    assert bring(study) == {
        "rows stored already": 6,
        "days added": 5,
        "deaths": 2,
        "patients recorded as alive": 1,
    }
    assert days(study) == [0, 8, 41.5, 0, None, -2]
    assert audited("patient left").count() == 2
    assert all(patient.is_survival_known for patient in Patient.objects.all())
    bring(study, "B,baseline,Proton,,,1,0\n")
    assert (deaths(study)["B"], days(study)[3]) == ((None, 20), 0)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("C,end,,40,301,1,0", "row 2, death: differs from .* C, which says “Died on day 300”"),
        ("A,retest,,9,,2,0", "row 2, days: differs from .* A at retest, on day 8"),
        ("D,baseline,Photon,0,soon,1,0", "row 2, death: soon is not a number of days"),
        ("D,baseline,Photon,0,1,1,0\nE,baseline,Photon,0,0,1,0", "only 0 and 1"),
    ],
)
def test_a_day_or_death_that_does_not_fit_is_refused_with_its_row(study, rows, message):
    bring(study)
    with pytest.raises(Refusal, match=message):
        bring(study, rows + "\n")
    assert Patient.objects.count() == 3


def test_another_questionnaire_has_its_own_days_and_the_same_death(db, clock):
    study = open_study(
        PROTOCOL.replace("instruments: [mouth]", "instruments: [mouth, body-weight]")
    )
    bring(study)
    item = next(iter(study.version_of["body-weight"].instrument.item))
    weights = f"patient,timepoint,days,death,{item}\n" + "C,baseline,1,{},70\n"
    with pytest.raises(Refusal, match="row 2, death: differs"):
        import_file(study, weights.format(299), "body-weight", columns=IN_DAYS)
    tally = import_file(study, weights.format(300), "body-weight", columns=IN_DAYS)
    assert (tally, days(study)[-2:]) == ({"responses": 1, "deaths stored already": 1}, [-2, 1])


def test_of_two_deaths_in_a_file_the_earliest_is_taken_with_a_note(study):
    rows = "A,baseline,Photon,0,60,1,0\nA,end,,40,50,1,0\n"
    assert "these rows do: 2. The earliest" in notes_on(study, HEADER + rows, columns=IN_DAYS)[-1]
    bring(study, rows)
    assert deaths(study) == {"A": (None, 50)}


def test_a_death_on_a_row_that_is_left_out_is_kept(study):
    bring(study, "A,baseline,Photon,0,,1,0\nA,exit,,x,30,,\n", timepoints={"exit": ""})
    assert deaths(study) == {"A": (None, 30)}


def test_a_death_with_no_day_comes_from_yes_and_no(study):
    bring(study, "A,baseline,Photon,,no,1,0\nB,baseline,Photon,,Yes,1,0\n", {"died": "death"})
    assert deaths(study) == {"B": (None, None)}


@pytest.mark.parametrize(
    ("columns", "first", "death", "late"),
    [(IN_DAYS, "0", "5", "9"), (IN_DATES, "2027-01-04", "2027-01-09", "2027-01-13")],
)
def test_answers_after_a_death_are_kept_with_a_note(study, columns, first, death, late):
    bring(study, f"A,baseline,Photon,{first},{death},1,0\n", columns)
    later = f"A,end,,{late},,1,0\n"
    assert "these rows: 2. Those" in notes_on(study, HEADER + later, columns=columns)[-1]
    assert bring(study, later, columns)["responses"] == 1


@pytest.mark.parametrize("name", ["death", "DOD", "Died", "DateOfDeath", "vital_status", "DTHDT"])
def test_a_column_of_deaths_that_is_not_matched_gets_a_note(study, name):
    notes = notes_on(study, HEADER.replace("death", name) + ROWS)
    assert any(f"{name} may hold deaths, and was not imported" in note for note in notes)


def test_other_columns_get_no_such_note(study):
    assert "deaths" not in str(notes_on(study, HEADER.replace("death", "studied") + ROWS))
    assert "deaths" not in str(notes_on(study, HEADER + ROWS, columns=IN_DAYS))


@pytest.mark.parametrize(
    ("because", "columns", "death", "message"),
    [
        ("died", IN_DATES, "2027-03-09", "which says “Died on 10 Mar 2027”"),
        ("died", IN_DAYS, "4", "which says “Died on 10 Mar 2027”"),
        ("withdrew", IN_DAYS, "4", "having withdrawn on 10 Mar 2027"),
        ("", IN_DATES, "2027-03-01", "This is before consent"),
        ("", IN_DATES, "2027-03-11", "2027-03-11 is in the future"),
    ],
)
def test_a_death_never_overrules_what_staff_recorded(
    study, patient, because, columns, death, message
):
    if because:
        day = date(2027, 3, 10)
        attendance.record_leaving(patient=patient, because=because, day=day, note="", by=BY)
    with pytest.raises(Refusal, match=f"row 2, death: .*{message}"):
        bring(study, f"P1,end,,,{death},,\n", columns)


def test_nothing_more_is_asked_of_a_patient_whose_death_has_no_date(study, patient):
    assert Visit.objects.due().exists()
    bring(study, "P1,end,,,2,,\n")
    assert not Visit.objects.due().exists()
    assert Visit.objects.get(timepoint="baseline").status() == "cancelled"
    with pytest.raises(Refusal, match="has left the study"):
        links.issue(patient=patient, by=BY)
    with pytest.raises(Refusal, match="had left the study"):
        attendance.add_visit(
            patient=patient, day=date(2027, 3, 10), days=1, instruments=["mouth"], reason="", by=BY
        )


def test_compliance_counts_a_death_from_its_day(study):
    bring(study)
    tallies = compliance(study, study.patients.all()).by_timepoint
    assert dict(tallies["retest"].reasons) == {"Blank in an import": 1, "No row in the import": 1}
    assert dict(tallies["end"].reasons) == {"Died": 1, "No row in the import": 1}


@pytest.mark.slow
def test_staff_see_correct_and_undo_an_imported_death(study, staff):
    bring(study)
    browser, pk = browser_of(staff["coordinator"]), study.patients.get(code="C").pk
    assert "Died on day 300" in browser.get(reverse("patient", args=[pk])).text
    page = reverse("leaving", args=[pk])
    form = browser.get(page).context["form"]
    seen = {field.name: field.value() or "" for field in form}
    browser.post(page, seen | {"death_day": "30"})
    assert deaths(study)["C"] == (None, 30)
    browser.post(reverse("reinstate", args=[pk]), {"reason": "Another patient’s"})
    assert "C" not in deaths(study)
    with pytest.raises(Refusal, match="row 7, death: staff have removed a death"):
        bring(study)


def test_the_browser_offers_the_roles_and_previews_them(study, staff):
    text = widened(HEADER + ROWS)
    job = checked_upload(study, staff["coordinator"], text)
    assert {"day", "death_day", "death_date"} < {role["role"] for role in job.findings["roles"]}
    assert any("match it to a row about death below" in note for note in job.findings["notes"])
    shown = preview.of_rows(read(study, text, columns=IN_DAYS))["preview"]
    assert (shown["header"][4:6], shown["lines"][3][4:6]) == (["Day", "Death"], ["0", "Day 20"])


@pytest.mark.parametrize("in_days", [False, True])
def test_an_export_carries_days_and_deaths_into_another_study(study, in_days):
    bring(study)
    bring(study, "D,baseline,Photon,,,1,0\n", {})
    other, file = open_study(PROTOCOL.replace("oral", "other")), exported(study, days=in_days)
    import_file(other, file, "mouth")
    assert (deaths(other), days(other)) == (deaths(study), days(study))
    assert [p.code for p in other.patients.all() if not p.is_survival_known] == ["D"]
    again = import_file(study, file, "mouth")
    assert set(again) == {"rows stored already", "deaths stored already"}
