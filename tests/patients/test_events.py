"""Treatment that ends before it starts is a slip, by whichever way it comes."""

from datetime import date

import pytest

from candor_base.refusal import Refusal
from patients.bulk_enrolment.sheet import read_sheet
from patients.events import move_event
from patients.forms.enrolment import EnrolmentForm
from tests.cast import BY, PROTOCOL, enrol, open_study

START, END = date(2027, 4, 1), date(2027, 5, 20)
CLASH = "reatment end (20 May 2026) would be before treatment start (1 Apr 2027)"


@pytest.fixture
def study(db):
    return open_study(PROTOCOL.replace("events: [", "events: [treatment_start, "))


def test_the_enrolment_form_marks_an_end_before_the_start(study):
    typed = {"event-treatment_start": "2027-04-01", "event-treatment_end": "2026-05-20"}
    form = EnrolmentForm(typed, study=study, sites=study.sites.all())
    assert form.errors["event-treatment_end"] == [f"T{CLASH}."]


def test_a_sheet_names_the_row_with_an_end_before_the_start(study):
    sheet = (
        b"patient,language,arm,consent_on,treatment_start,treatment_end\n"
        b"1,en,Photon,2020-01-01,2027-04-01,2027-04-01\n"
        b"2,en,Photon,2020-01-01,2027-04-01,2026-05-20\n"
    )
    with pytest.raises(Refusal) as refused:
        read_sheet(sheet, name="list.csv", study=study, sites=study.sites.all()[:1])
    assert refused.value.lines == [f"row 3, treatment_end: t{CLASH}"]


@pytest.mark.parametrize(
    ("event", "day"), [("treatment_end", date(2027, 3, 31)), ("treatment_start", date(2027, 5, 21))]
)
def test_neither_date_is_moved_past_the_other(study, event, day):
    patient = enrol(study, "1", events={"treatment_start": START, "treatment_end": END})
    with pytest.raises(Refusal, match="move the other first"):
        move_event(patient=patient, event=event, day=day, by=BY)
    assert patient.visits.get(timepoint="end").target == END
    assert patient.events.get(name="treatment_start").day == START
