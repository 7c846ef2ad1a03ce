"""What is matched unasked, and what never is."""

import pytest

from candor_base.refusal import Refusal
from patients.models import Patient, Response
from tests.cast import PROTOCOL, enrol, open_study
from tests.exchange.files import HEADER, ROWS, bring_in, import_file, read
from tests.spreadsheets.files import spss

ABOUT = "characteristics: [{code: age}, {code: sex, choices: [Female, Male]}]\nevents:"


def faults(study, text, **choices):
    with pytest.raises(Refusal) as refused:
        import_file(study, text, site="la", **choices)
    return refused.value.lines


def test_every_fault_of_a_file_is_listed_at_once_in_the_order_of_its_rows(study):
    text = HEADER + "A,baseline,Photon,,7,0,,,,\n,end,,,1,0,,,,\nA,Baseline,Proton,soon,1,x,,,,\n"
    assert faults(study, text, columns={"date": "date"}) == [
        "row 2, dry: 7 is not one of 0, 1, 2, 3",
        "row 3, patient: is blank, and every row needs its patient",
        "row 4, sore: x is not one of 0, 1, 2, 3, or the label of one",
        "row 4, date: soon is not a date, such as 2026-03-31",
        "row 4, patient: A already has row 2 at baseline",
        "row 4, arm: A is in Proton here, but in Photon on an earlier row",
    ]


def test_a_disagreement_names_its_column_and_the_stored_answer_stays(study):
    bring_in(study, ROWS)
    text = HEADER + ROWS.replace("1,2,3,0", "1,1,3,0").replace("01-05", "01-06")
    assert faults(study, text, columns={"date": "date"}) == [
        "row 2, sore: differs from the response stored for 001017 at baseline, which has 2 here",
        "row 3, date: differs from the response stored for 1017 at baseline, "
        "which was answered on 2027-01-05",
    ]
    assert Response.objects.get(visit__patient__code="001017").answers["sore"] == 2


@pytest.mark.parametrize(
    ("header", "fault"),
    [
        ("id,Study ID,dry,sore,night", "patient: there is no such column"),
        ("patient,Patient,dry,sore,night", "patient: more than one column has this name"),
        ("patient,Dry mouth,Dry mouth,sore,night", "dry: there is no such column"),
    ],
)
def test_nothing_is_matched_where_two_columns_could_be_meant(study, header, fault):
    assert faults(study, f"{header}\n1,1,1,1,1\n")[0].startswith(fault)


def test_one_column_cannot_stand_for_two_items(study):
    found = faults(study, HEADER + ROWS, columns={"item:dry": "sore", "item:sore": "sore"})
    assert found == ["sore: is matched to both dry and sore"]


@pytest.mark.parametrize(
    ("label", "code"),
    [("End 12", "end-12"), ("end_1", "end-1"), ("end -1", None), ("end 1.2", None)],
)
def test_a_timepoint_is_matched_by_its_letters_and_numbers(db, clock, label, code):
    repeat = "window: [0, 5], repeat: {every: 1 week, times: 12},"
    study = open_study(PROTOCOL.replace("window: [0, 5],", repeat))
    text = f"patient,timepoint,arm,dry,sore,night\nA,{label},Photon,1,0,\n"
    if code:
        assert read(study, text).of_patient == {"A": [(2, code)]}
    else:
        assert "is not a timepoint" in faults(study, text)[0]


def test_a_column_called_time_gives_the_timepoint_only_if_it_holds_timepoints(db, clock):
    study = open_study(
        PROTOCOL.replace("code: baseline", "code: pre").replace("d baseline", "d pre")
    )
    text = "patient,Time,arm,dry,sore,night\nA,end,Photon,1,0,\n"
    assert read(study, text).of_patient == {"A": [(2, "end")]}
    assert faults(study, text.replace("end", "10:30")) == [
        "timepoint: there is no such column; name it with --column timepoint=NAME"
    ]


def test_dates_are_read_unasked_only_for_someone_who_will_see_them(study):
    assert [row.day for row in read(study, HEADER + ROWS).of("001017")] == [None]
    assert "--column 'date=date'" in " ".join(read(study, HEADER + ROWS).notes)
    assert next(read(study, HEADER + ROWS, is_reviewed=True).of("001017")).day.day == 4


def test_characteristics_are_taken_for_new_patients_alone(db, clock):
    study = open_study(PROTOCOL.replace("events:", ABOUT))
    enrol(study, "Old", characteristics={"age": 50})
    text = "patient,timepoint,arm,Age,sex,dry,sore,night\nOld,baseline,,old,Male,1,0,\n"
    text += "New,baseline,Photon,NA,female,1,0,\nNew,end,,61.5,,1,0,\n"
    assert faults(study, text.replace("female", "F")) == [
        "row 3, sex: F is not one of Female, Male"
    ]
    import_file(study, text, site="la")
    assert dict(Patient.objects.values_list("code", "characteristics")) == {
        "Old": {"age": 50},
        "New": {"age": 61.5, "sex": "Female"},
    }


def test_the_value_labels_of_spss_name_timepoints_arms_and_characteristics(db, clock, tmp_path):
    study = open_study(PROTOCOL.replace("events:", ABOUT))
    labels = {"visit": {3: "End"}, "arm": {1: "Proton"}, "sex": {1: "Male"}}
    columns = {"id": ["007"], "visit": [3], "arm": [1], "sex": [1]}
    columns |= {"dry": [1], "sore": [1], "night": [1]}
    import_file(study, spss(tmp_path, columns, variable_value_labels=labels), site="la")
    visit = Response.objects.get().visit
    assert (visit.timepoint, visit.patient.arm) == ("end", "Proton")
    assert visit.patient.characteristics == {"sex": "Male"}


def test_one_numbered_item_that_a_reviewer_matches_brings_the_others(db, clock):
    study = open_study(
        PROTOCOL.replace("required: {mouth: [dry]}", "").replace("[mouth]", "[grix]")
    )
    names = [f"{stem}{n:02}" for stem in ("Xe", "GR_") for n in range(1, 15)]
    text = f"patient,arm,{','.join(names)}\nA,Photon{',1' * 14}{',2' * 14}\n"
    chosen = {"item:q1": "GR_01"}
    rows = read(study, text, columns=chosen, is_reviewed=True)
    assert next(rows.of("A")).answers == {f"q{n}": 2 for n in range(1, 15)}
    assert "Items matched to columns by their numbers: 13." in rows.notes
    assert faults(study, text, columns=chosen)[0].startswith("q2: there is no such column")
    astray = faults(study, text, columns={"item:q1": "GR_02"}, is_reviewed=True)
    assert astray[0].startswith("q2: there is no such column")


def test_a_file_with_no_item_at_all_says_so_once(study):
    assert faults(study, "patient,arm,x\nA,Photon,1\n") == [
        "old.csv has no column for any item of Mouth."
    ]
