from datetime import date

import pytest

from candor_base.refusal import Refusal
from patients.models import Patient, Response
from tests.cast import ANSWERS, PROTOCOL, instrument, open_study
from tests.exchange.exporting import study_of
from tests.exchange.files import import_file

RAW = """\
record_id,redcap_event_name,redcap_data_access_group,first_name,age,sex,intake_complete,\
mouth_timestamp,dry,sore,night,pain,weight,note,mouth_complete
007,screening_arm_1,la,Ann,61,1,2,,,,,,,,
007,baseline_arm_1,la,,,,,2027-01-04 10:15:00,1,2,3,40,70.5,Fine,2
007,end_arm_1,la,,,,,,,,,,,,0
8,screening_arm_2,lisbon,Bo,70,0,2,,,,,,,,
8,baseline_arm_2,lisbon,,,,,[not completed],0,0,,,,,0
9,screening_arm_2,lisbon,Cy,55,0,2,,,,,,,,
"""
LABELLED = """\
Record ID,Event Name,Data Access Group,First name,Age,Sex,Complete?,\
Survey Timestamp,<b>Dry mouth</b>,Sore mouth:,At night,Pain,Weight,Anything else?,Complete?
007,Screening (Arm 1: Photon),Los Angeles,Ann,61,Male,Complete,,,,,,,,
007,Baseline (Arm 1: Photon),Los Angeles,,,,,2027-01-04 10:15:00,Seldom,Often,Always,40,70.5,Fine,\
Complete
007,End (Arm 1: Photon),Los Angeles,,,,,,,,,,,,Incomplete
8,Screening (Arm 2: Proton),Lisbon,Bo,70,Female,Complete,,,,,,,,
8,Baseline (Arm 2: Proton),Lisbon,,,,,[not completed],Never,Never,,,,,Incomplete
9,Screening (Arm 2: Proton),Lisbon,Cy,55,Female,Complete,,,,,,,,
"""
ABOUT = "characteristics: [{code: age}, {code: sex, choices: [Female, Male]}]\nevents:"
TICKS = """
code: ticks
version: 1
title: Ticks
languages: [en]
responses:
  count: {options: [{value: 1, label: "0"}, {value: 2, label: "1"}, {value: 3, label: "2"}]}
  box: {options: [{value: 0, label: No}, {value: 1, label: Yes}]}
items:
  - {code: falls, response: count, text: Falls}
  - {code: aid___1, response: box, text: "Aids: Stick"}
"""


@pytest.fixture
def study(db, clock):
    return open_study(PROTOCOL.replace("events:", ABOUT))


@pytest.mark.parametrize(
    ("text", "arms", "about"),
    [(RAW, {"arm 1": "Photon", "arm 2": "Proton"}, {}), (LABELLED, {}, {"sex": "Male"})],
)
def test_events_are_timepoints_and_other_forms_are_passed_over(study, text, arms, about):
    tally = import_file(study, text, arms=arms)
    assert tally == {"patients enrolled": 2, "responses": 2, "rows passed over": 4}
    first, second = Response.objects.order_by("visit__patient__code")
    assert first.answers == ANSWERS | {"note": "Fine"}
    assert (first.visit.timepoint, first.visit.answered_on) == ("baseline", date(2027, 1, 4))
    assert (second.answers["dry"], second.answered_at) == (0, None)
    patient = Patient.objects.get(code="007")
    assert (patient.arm, patient.site.code) == ("Photon", "la")
    assert patient.characteristics == {"age": 61, **about}


def test_the_number_of_an_arm_is_never_taken_for_its_place_in_the_protocol(study):
    with pytest.raises(Refusal, match=r"row 2, redcap_event_name: arm 1 .* --arm"):
        import_file(study, RAW)


def test_an_event_with_answers_is_matched_or_left_out_by_the_user(study):
    text = LABELLED.replace("Baseline (Arm 2", "Intake (Arm 2")
    with pytest.raises(Refusal, match=r"row 6, Event Name: Intake \(Arm 2: Proton\) is not a"):
        import_file(study, text)
    assert import_file(study, text, timepoints={"Intake (Arm 2: Proton)": ""})["responses"] == 1
    import_file(study, text, timepoints={"Intake (Arm 2: Proton)": "end"})
    assert Response.objects.get(visit__patient__code="8").visit.timepoint == "end"


@pytest.mark.parametrize(
    "text",
    [
        "id,falls,aid___1,ticks_complete\nA,2,1,2\nB,,0,0\nC,,0,2\n",
        "id,falls,aid___1,ticks_complete\nA,1,Checked,Complete\nB,,Unchecked,Incomplete\n"
        "C,,Unchecked,Complete\n",
        "ID,Falls,Aids (choice=Stick),Complete?\nA,1,Checked,Complete\nB,,Unchecked,Incomplete\n"
        "C,,Unchecked,Complete\n",
    ],
)
def test_a_label_that_is_a_number_is_no_code_and_an_unopened_form_is_no_answer(db, text):
    import_file(study_of(instrument(TICKS)), text)
    assert dict(Response.objects.values_list("visit__patient__code", "answers")) == {
        "A": {"falls": 2, "aid___1": 1},
        "C": {"falls": None, "aid___1": 0},
    }


def test_the_instances_of_a_repeating_form_are_the_turns_of_a_repeated_timepoint(db, clock):
    repeat = "window: [0, 5], repeat: {every: 1 week, times: 3},"
    study = open_study(PROTOCOL.replace("window: [0, 5],", repeat))
    text = (
        "record_id,redcap_event_name,redcap_repeat_instrument,redcap_repeat_instance,arm,"
        "dry,sore,night,mouth_complete\n"
        "1,end_arm_1,,,Photon,,,,\n1,end_arm_1,mouth,1,,1,0,,2\n1,end_arm_1,mouth,3,,3,0,,2\n"
    )
    import_file(study, text, site="la")
    found = Response.objects.values_list("visit__timepoint", "answers__dry")
    assert dict(found) == {"end-1": 1, "end-3": 3}


def test_row_numbers_that_r_has_added_are_not_study_ids(db):
    import_file(study_of(instrument(TICKS)), '"",pid,falls,aid___1,ticks_complete\n1,A,2,1,2\n')
    assert Patient.objects.get().code == "A"


def test_letter_case_and_the_order_of_columns_do_not_hide_the_event_or_the_date(study):
    text = (
        "MOUTH_COMPLETE,DRY,SORE,NIGHT,ARM,Mouth Timestamp,REDCAP_EVENT_NAME,RECORD_ID\n"
        "2,1,0,,Photon,2027-01-04 10:15:00,end_arm_1,007\n"
    )
    import_file(study, text, site="la")
    visit = Response.objects.get().visit
    assert (visit.patient.code, visit.timepoint, visit.answered_on.day) == ("007", "end", 4)
