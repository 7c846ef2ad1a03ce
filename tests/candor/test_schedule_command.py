import subprocess
import sys

import pytest

from candor_base.refusal import Refusal
from studies.models import Study
from tests.candor.commands import candor

PATIENTS = """patient,enrolled,Treatment start,cohorts,answered_baseline,left
007,2027-03-01,,inpatients; Not yet treated,2027-03-02,
NA,2027-03-01,2027-03-20,untreated,,2027-03-10
"""


@pytest.fixture
def schedule(tmp_path):
    def run(patients, *options, protocol="qol-npc"):
        (tmp_path / "patients.csv").write_text(patients)
        return candor("schedule", protocol, tmp_path / "patients.csv", *options)

    return run


def test_cohorts_answered_days_and_leaving_come_from_columns(schedule):
    assert schedule(PATIENTS, "--on", "2027-03-05").stdout.splitlines() == [
        "patient,timepoint,opens,target,closes,status",
        "007,baseline,2027-03-01,2027-03-01,2027-03-04,done",
        "007,retest,2027-03-04,2027-03-04,2027-03-05,open",
        "007,day-50,,,,waiting",
        "NA,baseline,2027-03-01,2027-03-01,2027-03-04,missed",
        "NA,day-50,2027-05-07,2027-05-09,2027-05-11,cancelled",
    ]


def test_a_visit_is_not_done_before_the_day_of_its_answer(schedule):
    assert schedule(PATIENTS, "--on", "2027-03-01").stdout.splitlines()[1].endswith(",open")


def test_an_ambiguous_date_is_refused_until_its_order_is_given(schedule):
    patients = "patient,enrolled\n1,03/04/2027\n"
    with pytest.raises(Refusal, match=r"row 2, enrolled: 03/04/2027 .* --dates"):
        schedule(patients)
    result = schedule(patients, "--dates", "mdy")
    assert "1,baseline,2027-03-04" in result.stdout
    assert "no column treatment_start" in result.stderr


def test_faults_are_listed_together_by_row(schedule):
    patients = "patient,arm,treatment_start\n1,Surgery,2027-03-01\n1,Transplant,soon\n"
    with pytest.raises(Refusal) as refused:
        schedule(patients, protocol="omqol")
    places = [fault.place for fault in refused.value.faults]
    assert places == ["row 2, arm", "row 3, patient", "row 3, treatment_start"]


def test_a_misspelt_event_is_not_taken_for_a_date_still_to_come(schedule):
    with pytest.raises(Refusal, match="did you mean treatmnt_start"):
        schedule("patient,enrolled,treatmnt_start\n1,2027-03-01,2027-03-02\n")


@pytest.mark.slow
def test_it_loads_no_django(tmp_path):
    (tmp_path / "p.csv").write_text(PATIENTS)
    script = "import sys; sys.modules['django'] = None; from candor.cli.main import main; main()"
    command = [sys.executable, "-c", script, "schedule", "qol-npc", tmp_path / "p.csv"]
    assert b"007,retest" in subprocess.run(command, capture_output=True, check=True).stdout


def test_a_study_is_created_from_a_templates_code(db):
    assert "Created the study grix" in candor("study", "create", "grix").stdout
    assert Study.objects.get().code == "grix"


def test_stand_in_wording_is_acknowledged_only_with_the_flag(db):
    assert "acknowledge it on the study's page" in candor("study", "create", "grix").stderr
    candor("study", "create", "qol-npc", "--acknowledge-stand-ins")
    assert [study.code for study in Study.objects.all() if study.unacknowledged] == ["grix"]
