from datetime import date

import pytest
from django.urls import reverse

from candor_base.refusal import Refusal
from patients.amendment.applying import amend
from patients.amendment.impact import Impact
from patients.events import move_event
from patients.models import Visit
from patients.scheduling import reschedule
from studies.catalogue import Catalogue
from studies.models import Site, Study
from studies.outline import Outline, differences
from tests.cast import BY, PROTOCOL, audited, enrol, open_study
from tests.patients.amendments import (
    BASELINE,
    LATE,
    WITH_GRIX,
    WITHOUT_END,
    amended,
    read,
    reviewing,
)
from tests.studies.editing import Editor


def visits(patient):
    return {visit["timepoint"]: visit for visit in patient.visits.order_by("pk").values()}


def test_the_preview_saves_nothing_and_is_what_then_happens(study, patient, response):
    other = enrol(study, "P2")
    source = WITHOUT_END.replace(BASELINE, "at: 1 day, window: [0, 2], instruments: [grix]") + LATE
    before = visits(patient), visits(other)
    impact = Impact(study, read(source))
    assert [
        (line.visit, line.effect, [p.code for p in line.patients]) for line in impact.lines()
    ] == [
        ("Baseline", "Moved", ["P2"]),
        ("Baseline", "Questionnaires changed", ["P2"]),
        ("End", "Removed", ["P1", "P2"]),
        ("Late", "Added", ["P1", "P2"]),
    ]
    assert impact.finished == 1
    assert (visits(patient), visits(other)) == before

    amended(source)
    after = visits(other)
    assert list(after) == ["baseline", "retest", "late"]
    assert after["baseline"]["target"] == date(2027, 3, 11)
    assert after["baseline"]["instruments"] == ["grix"]
    assert visits(patient)["baseline"] == before[0]["baseline"]
    entry = audited("protocol amended").get()
    assert (entry.reason, entry.details["before"]) == ("Why", read(PROTOCOL).to_data())
    assert entry.details["after"] == read(source).to_data()
    assert audited("visits amended").count() == 2


def test_a_finished_visit_is_flagged_by_a_moved_date_but_never_by_an_amendment(patient, response):
    amended(PROTOCOL.replace(BASELINE, BASELINE.replace("0 days", "30 days")))
    patient.lock()
    reschedule(patient)
    assert not patient.visits.get(timepoint="baseline").outside_window
    for day, is_outside in ((date(2027, 3, 9), False), (date(2027, 3, 1), True)):
        move_event(patient=patient, event="enrolled", day=day, by=BY)
        assert patient.visits.get(timepoint="baseline").outside_window == is_outside


def test_a_visit_finished_at_a_dropped_timepoint_stays_on_its_pages(patient, response, signed_in):
    amended(PROTOCOL[: PROTOCOL.index("  - {code: baseline")] + LATE)
    assert list(visits(patient)) == ["baseline", "late"]
    assert Study.objects.get().occasion("baseline").timepoint.phase == "baseline"
    browser = signed_in("administrator")
    for route, pk in (("patient", patient.pk), ("response", response.pk)):
        assert "Baseline" in browser.get(reverse(route, args=[pk])).text


def test_a_begun_visit_keeps_its_answers_and_is_not_dropped(patient, page):
    page.answer(dry=1)
    amended(PROTOCOL.replace(BASELINE, BASELINE.replace("[mouth]", "[grix]")))
    assert visits(patient)["baseline"]["instruments"] == ["mouth", "grix"]
    with pytest.raises(Refusal, match="GRIX must stay"):
        amended(PROTOCOL[: PROTOCOL.index("  - {code: baseline")] + LATE)


def test_a_visit_is_done_once_all_that_it_still_asks_is_answered(patient, response):
    amended(WITH_GRIX)
    Visit.objects.filter(timepoint="baseline").update(done=False, instruments=["mouth", "grix"])
    amended(PROTOCOL)
    assert visits(patient)["baseline"]["done"]
    assert list(Study.objects.get().version_of) == ["mouth"]


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (PROTOCOL.replace("Photon, ", ""), "arm Photon must stay: it is on record for 1 patient"),
        (PROTOCOL.replace("code: lisbon", "code: porto"), "site lisbon cannot be removed"),
        (PROTOCOL.replace("[mouth]", "[grix]").replace("mouth: [dry]", ""), "Mouth must stay"),
        (PROTOCOL.replace("[en, pt]", "[pt]"), "English must stay"),
        (PROTOCOL.replace("code: oral", "code: aural"), "cannot be changed from oral"),
        (PROTOCOL, "Nothing in the protocol has changed"),
    ],
    ids=["arm", "site", "instrument", "language", "code", "nothing"],
)
def test_what_would_orphan_a_record_is_refused(study, response, source, message):
    with pytest.raises(Refusal, match=message):
        amended(source)
    assert Study.objects.get().protocol_source == study.protocol_source


def test_an_arm_with_patients_is_renamed_in_the_steps_that_the_refusal_gives(study, signed_in):
    patient, renamed = enrol(study, "P1"), PROTOCOL.replace("Photon", "X-ray")
    with pytest.raises(Refusal, match=r"first add an arm with the new name.*under Edit details"):
        amended(renamed)
    amended(PROTOCOL.replace("Photon, ", "Photon, X-ray, "))
    desk, address = signed_in("coordinator"), reverse("edit-patient", args=[patient.pk])
    shown = {name: each[0] for name, each in Editor(desk, desk.get(address)).values.items()}
    desk.post(address, shown | {"arm": "X-ray", "reason": "The arm is renamed"})
    amended(renamed)
    study = Study.objects.get()
    assert (study.protocol.arms, study.patients.get().arm) == (("X-ray", "Proton"), "X-ray")


def test_a_characteristic_cohort_or_event_in_use_must_stay(study):
    stage = "characteristics: [{code: stage, choices: [I, II]}]\n"
    cohort = "cohorts: [{code: ward, who: chosen}]\n"
    amended(PROTOCOL + stage + cohort)
    given = {"characteristics": {"stage": "II"}, "events": {"treatment_end": date(2027, 5, 1)}}
    enrol(Study.objects.get(), "P1", cohorts=["ward"], **given)
    with pytest.raises(Refusal) as refused:
        amended(WITHOUT_END.replace("[treatment_end]", "[]") + stage.replace("II", "IIa"))
    places = [fault.place for fault in refused.value.faults]
    assert places == ["cohorts", "events", "characteristics > stage > choices"]


def test_enrolled_patients_join_a_new_cohort_only_if_it_is_for_everyone(patient):
    cohorts = "cohorts: [{code: all, who: everyone}, {code: some, who: random, share: 1}]\n"
    source = PROTOCOL + LATE.replace("[mouth]", "[mouth], cohorts: [all]") + cohorts
    joins, stays_out = Impact(patient.study, read(source)).notes()
    assert "Everyone who is enrolled joins" in joins
    assert "Nobody who is enrolled already joins" in stays_out
    amended(source)
    patient.refresh_from_db()
    assert (patient.cohorts, "late" in visits(patient)) == (["all"], True)


def test_a_visit_added_in_the_past_is_said_to_count_as_missed(patient):
    (line,) = Impact(patient.study, read(PROTOCOL + LATE.replace("1 year", "-1 year"))).lines()
    assert "counts as missed" in line.effect


def test_a_shared_site_is_changed_only_by_someone_who_manages_each_study(staff):
    other = open_study(
        PROTOCOL.replace("code: oral", "code: other").replace("code: la", "code: sf")
    )
    renamed = PROTOCOL.replace("name: Lisbon", "name: Lisboa")
    with pytest.raises(Refusal, match="shared with a study that you do not manage"):
        amended(renamed, by=staff["administrator"])
    joined = "  - {code: sf, name: Los Angeles, time_zone: America/Los_Angeles}\narms:"
    with pytest.raises(Refusal, match="a study that you do not manage"):
        amended(PROTOCOL.replace("arms:", joined), by=staff["administrator"])
    amended(PROTOCOL.replace("name: Los Angeles", "name: LA"), by=staff["administrator"])
    amended(renamed, by=staff["operator"])
    assert Site.objects.get(code="lisbon").name == "Lisboa"
    assert other.protocol_with_sites().sites[0].name == "Lisboa"
    assert audited("site changed").get().study_id == other.pk


@pytest.mark.slow
def test_an_uploaded_amendment_is_reviewed_and_needs_a_reason(study, patient, signed_in):
    review = reviewing(signed_in("administrator"), study)
    assert "1 year after enrolment" in review.page.text
    assert ">P1<" in review.page.text
    assert list(review.apply("").faults) == ["reason"]
    assert "late" not in visits(patient)
    assert "Longer follow-up" in review.apply("Longer follow-up").page.text
    assert "late" in visits(patient)


def test_a_manager_with_no_role_sees_counts_but_no_study_ids(study, patient, signed_in):
    page = reviewing(signed_in("operator"), study).page
    assert page.context["impact"].counts()["added"] == 1
    assert ">P1<" not in page.text


def test_an_amendment_is_refused_if_a_colleague_amended_meanwhile(study, signed_in):
    review, edition = reviewing(signed_in("administrator"), study), study.edition()
    amended(WITH_GRIX)
    assert "A colleague has amended" in review.apply("Longer follow-up").page.text
    with pytest.raises(Refusal, match="A colleague has amended"):
        amend(study=study, protocol=read(PROTOCOL + LATE), edition=edition, reason="Why", by=BY)
    assert "late" not in Study.objects.get().protocol.occasions


def test_a_review_is_shown_again_if_it_no_longer_says_who_is_touched(study, signed_in):
    review = reviewing(signed_in("administrator"), study)
    patient = enrol(study, "P1")
    assert "Check it again" in review.apply("Longer follow-up").page.text
    review.apply("Longer follow-up")
    assert "late" in visits(patient)


def test_a_timepoint_with_a_new_code_is_told_from_the_old_one(study, patient):
    recoded = read(PROTOCOL.replace("code: end,", "code: last, title: End,"))
    impact = Impact(study, recoded)
    lines = [(line.visit, line.effect) for line in impact.lines()]
    assert lines == [("End (end)", "Removed"), ("End (last)", "Added")]
    assert "To keep it, give it the code end." in next(impact.notes())
    instruments = Catalogue(study.versions.all())
    found = differences(Outline(study.protocol, instruments), Outline(recoded, instruments))
    assert [each.subject for each in found] == ["Timepoint: End (last)", "Timepoint: End (end)"]
