"""From a study's records to a dataset."""

from datetime import date, timedelta

import pytest

from analytics.planning.plan import StudyPlan
from analytics.study_report import report_on
from patients import attendance, entry
from patients.events import move_event
from patients.models import Response
from questionnaires.versions import publish
from tests import cast
from tests.analytics.reporting import rows
from tests.cast import BY, INSTRUMENT, PROTOCOL, enrol
from tests.exchange.files import bring_in


def move_to(study, *changes):
    source = INSTRUMENT.replace("version: 1", "version: 2")
    for old, new in changes:
        assert old in source
        source = source.replace(old, new)
    version = publish(instrument=cast.instrument(source), by=BY)
    study.versions.set([version])
    study.forget()
    return version


def scored(study):
    dataset = report_on(study, "mouth").dataset
    return dataset.scores.count().to_dict()


@pytest.fixture
def old(study):
    """Three responses to version 1, with a score on both scales."""
    bring_in(study, "".join(f"{n},baseline,Photon,,1,2,3,,,\n" for n in range(3)))


@pytest.mark.parametrize(
    ("change", "total", "nights"),
    [
        pytest.param(("en: Mouth,", "en: Your mouth,"), 3, 3, id="a-new-title"),
        pytest.param(("pt: Boca seca}", "pt: Boca seca, es: Boca seca}"), 3, 3, id="a-translation"),
        pytest.param(("en: Dry mouth", "en: Thirst"), 0, 3, id="a-reworded-item"),
        pytest.param(("en: At night", "en: By day"), 3, 0, id="another-reworded-item"),
        pytest.param(("sore > 0", "sore > 1"), 3, 0, id="a-new-condition"),
        pytest.param(("sore], score: mean", "sore], score: sum"), 0, 3, id="a-new-rule"),
        pytest.param(("[dry, sore]", "[sore]"), 0, 3, id="a-dropped-item"),
        pytest.param(("en: Sore mouth", "en: Ulcers"), 0, 0, id="the-item-that-opens-another"),
        pytest.param(("en: Seldom", "en: Sometimes"), 0, 0, id="a-relabelled-option"),
    ],
)
def test_versions_are_pooled_only_where_the_scale_is_unchanged(study, old, change, total, nights):
    if "es:" in change[1]:
        move_to(study, change, ("[en, pt]", "[en, pt, es]"))
    else:
        move_to(study, change)
    assert scored(study) == {"total": total, "nights": nights}
    (note,) = report_on(study, "mouth").about.notes
    assert "3 responses to version 1" in note
    assert ("left out" in note.lower()) == (0 in (total, nights))


def test_a_changed_item_is_not_counted_as_skipped_by_those_who_had_the_old_one(study, old):
    move_to(study, ("en: Dry mouth", "en: Thirst"))
    bring_in(study, "9,baseline,Photon,,2,2,3,,,\n")
    found = report_on(study, "mouth").results.of("items", "baseline", term="dry")
    assert (found["n"], found["asked"], found["missing_pct"]) == (1, 1, 0)


def test_responses_rescored_under_a_corrected_rule_are_pooled(study, old):
    Response.objects.update(scored_with=move_to(study, ("sore], score: mean", "sore], score: sum")))
    assert list(report_on(study, "mouth").dataset.scores["total"]) == [3, 3, 3]


def test_stand_in_wording_is_pooled_when_the_plan_asks(study):
    bring_in(study, rows(2), wording="stand-in")
    bring_in(study, "7,baseline,Photon,,0,0,,,,\n")
    assert scored(study)["total"] == 1
    study.plan = {"pool_stand_in": True}
    about = report_on(study, "mouth").about
    assert (scored(study)["total"], about.stand_in) == (3, True)
    assert "As the plan asks, 2 responses" in about.notes[0]


def answer(patient, timepoint, code="mouth", **answers):
    visit = patient.visits.get(timepoint=timepoint)
    how = {"mode": "paper", "day": patient.site.day(), "language": "en", "had_help": False}
    return entry.enter(visit=visit, code=code, answers=answers, **how, by=BY)


def test_an_unscheduled_visit_counts_at_no_timepoint(study, patient):
    when = {"day": patient.site.day(), "days": 1}
    visit = attendance.add_visit(patient=patient, **when, instruments=["mouth"], reason="", by=BY)
    answer(patient, visit.timepoint, dry=3)
    report = report_on(study, "mouth")
    assert report.dataset.rows.empty
    assert report.about.notes == ("Left out: 1 response at unscheduled visits.",)


def test_days_phases_and_other_instruments_scores_are_those_of_the_same_visit(db, clock):
    source = PROTOCOL.replace("[treatment_end]", "[treatment_start, treatment_end]")
    source = source.replace("instruments: [mouth]", "instruments: [mouth, who-mucositis]")
    source += "characteristics: [{code: age}]\n"
    source += "analysis: {groups: [phase], comparators: [age, who-mucositis.who_grade]}\n"
    study = cast.open_study(source)
    (grade,) = study.version_of["who-mucositis"].instrument.item
    clock.move_to("2027-03-11T07:30:00Z")  # still the 10th in Los Angeles
    patient = enrol(study, "P1", site="la", characteristics={"age": 61})
    for event, day in (("treatment_start", 11), ("treatment_end", 19)):
        move_event(patient=patient, event=event, day=date(2027, 3, day), by=BY)
    for timepoint, wait, level in (("baseline", 0, 0), ("retest", 6.5, None), ("end", 4, 3)):
        clock.shift(timedelta(days=wait))
        answer(patient, timepoint, dry=1)
        if level is not None:
            answer(patient, timepoint, "who-mucositis", **{grade: level})
    dataset = report_on(study, "mouth").dataset
    assert list(dataset.rows["day"]) == [0, 7, 11]
    assert list(dataset.variable("phase")) == ["before", "during", "after"]
    assert list(dataset.variable("who-mucositis.who_grade").fillna(-1)) == [0, -1, 3]
    assert list(dataset.variable("age")) == [61, 61, 61]
    assert list(dataset.characteristics.columns) == ["arm", "site", "age"]


def test_each_form_asked_is_completed_missed_cancelled_or_not_due(study, clock):
    done, ill, silent, dead = (enrol(study, code) for code in ("done", "ill", "silent", "dead"))
    answer(done, "baseline", dry=1)
    visit = ill.visits.get(timepoint="baseline")
    attendance.record_missed(visit=visit, because="too ill", note="", by=BY)
    attendance.record_leaving(patient=dead, because="died", day=dead.site.day(), note="", by=BY)
    clock.shift(timedelta(days=4))
    enrol(study, "new")
    dataset = report_on(study, "mouth").dataset
    forms = dataset.attendance.query("timepoint == 'baseline'").set_index("patient")
    assert (forms["state"] + ": " + forms["reason"]).to_dict() == {
        "done": "completed: ",
        "ill": "missed: Too ill",
        silent.code: "missed: No reason recorded",
        "dead": "died: ",
        "new": "not due: ",
    }
    assert dataset.expected == {"baseline": 3}


def test_with_no_plan_the_protocol_suggests_one(study):
    plan = StudyPlan.of(study)
    assert plan.retest == (("baseline", "retest"),)
    assert plan.change == (("baseline", "end"),)
    assert plan.groups == ("arm",)


def test_the_report_names_what_the_plan_asks_for_and_the_study_lacks(study, old):
    study.plan = {"groups": ["arms"], "change": [["baseline", "week-9"]]}
    assert report_on(study, "mouth").about.notes == (
        "In the plan, week-9 is not a timepoint of this study.",
        "In the plan, arms is not recorded in this study (did you mean arm?).",
    )


def test_a_patient_who_never_answered_counts_in_the_group_compared(study, response, clock):
    enrol(study, "silent", site="la")
    clock.shift(timedelta(days=4))
    study.plan = {"compare": "site"}
    forms = report_on(study, "mouth", "outcomes").dataset.attendance
    missed = forms[forms["state"] == "missed"]
    assert list(missed["site"]) == ["la"]
