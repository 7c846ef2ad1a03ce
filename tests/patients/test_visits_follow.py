"""Visits follow the record, in whatever order it was entered."""

from datetime import timedelta

import pytest
from django.urls import reverse

from analytics import jobs
from analytics.models import Analysis
from analytics.study_report import report_on
from patients.compliance import compliance
from patients.models import Response
from patients.tablet.sittings import forms_due
from patients.tasks import close_windows
from studies.models import Study
from tests import cast
from tests.exchange.files import bring_in
from tests.patients.course import (
    PROTOCOL,
    amended,
    day,
    enrol,
    key_in,
    leave,
    miss,
    move,
    visit,
    void,
)
from tests.patients.screens import lists

AFTER = PROTOCOL[PROTOCOL.index("  - {code: after") : PROTOCOL.index("alerts:")]


@pytest.fixture
def study(db, clock):
    return cast.open_study(PROTOCOL)


def asking(*instruments):
    """The protocol with these questionnaires at baseline."""
    return PROTOCOL.replace("[mouth]", f"[{', '.join(instruments)}]", 1)


def counted(study):
    """The visits in Compliance's rate of all enrolled, by timepoint."""
    found = compliance(study, study.patients.all()).by_timepoint
    return {code: tally.enrolled for code, tally in found.items() if tally.enrolled}


def reported(study):
    forms = report_on(Study.objects.get(pk=study.pk), "mouth").dataset.attendance
    return dict(zip(forms["timepoint"], forms["state"], strict=True))


def missed(patient):
    return [each.timepoint for each in patient.visits.order_by("pk") if each.status() == "missed"]


def test_visits_after_an_early_end_are_not_missed_for_a_voided_form_or_a_reason(
    study, clock, signed_in
):
    patient = enrol(study, start=-14)
    key_in(patient, "baseline", -14)
    key_in(patient, "retest", -11)
    key_in(patient, "week-1", -7)
    voided = key_in(patient, "week-2", 0)
    void(voided)
    miss(patient, "week-3")
    move(patient, "end", -5, confirmed=True)
    clock.shift(timedelta(10))
    assert missed(patient) == []
    assert list(counted(study)) == ["baseline", "retest", "week-1"]
    assert list(reported(study)) == ["baseline", "retest", "week-1", "after"]
    browser = signed_in("coordinator")
    assert lists(browser.get("/today/")) == {}
    page = browser.get(reverse("patient", args=[patient.pk])).text
    assert page.count("Not needed") == 2
    assert reverse("response", args=[voided.pk]) in page


def test_a_visit_goes_when_its_last_answers_are_voided_and_returns_with_its_reason(study):
    patient = enrol(study, start=-30)
    miss(patient, "week-3")
    response = key_in(patient, "week-2", -16)
    move(patient, "end", -20)
    assert visit(patient, "week-2").done
    void(response)
    assert missed(patient) == ["baseline", "week-1"]
    move(patient, "end", 0)
    assert missed(patient) == ["baseline", "week-1", "week-2", "week-3"]
    assert visit(patient, "week-3").missed_because == "too ill"


def test_answers_that_reach_a_dropped_visit_late_bring_it_back(study, tablet, clock):
    patient = enrol(study, start=-14)
    page = tablet.open_for(patient)
    move(patient, "end", -5)
    assert forms_due(patient) == {}
    page.answer(dry=2)
    clock.shift(timedelta(2))
    close_windows()
    assert Response.objects.get().status == "partial"
    assert visit(patient, "week-2").target == day(0)


def test_a_missed_baseline_is_asked_again_when_treatment_is_postponed(study, clock, signed_in):
    patient = enrol(study, start=0)
    miss(patient, "baseline")
    move(patient, "start", 10)
    assert visit(patient, "baseline").status() == "upcoming"
    clock.shift(timedelta(8))
    assert forms_due(patient)["mouth"].timepoint == "baseline"
    assert visit(patient, "retest").status() == "waiting"
    address = reverse("visit", args=[visit(patient, "baseline").pk])
    assert "was recorded as missed (Too ill)" in signed_in("coordinator").get(address).text
    move(patient, "start", 0)
    assert visit(patient, "baseline").missed_because == "too ill"


def test_a_reason_stays_when_a_past_date_is_corrected(study):
    patient = enrol(study, start=-20)
    miss(patient, "baseline")
    move(patient, "start", -15)
    baseline = visit(patient, "baseline")
    assert (baseline.missed_because, baseline.closes) == ("too ill", day(-15))


def test_a_reason_returns_when_a_form_keyed_in_by_mistake_is_voided(study):
    patient = enrol(study, start=-20)
    miss(patient, "baseline")
    void(key_in(patient, "baseline", -20))
    assert visit(patient, "baseline").missed_because == "too ill"


@pytest.mark.parametrize("is_explained", [True, False])
def test_a_retest_after_a_missed_visit_is_not_needed_until_that_is_keyed_in(
    study, clock, signed_in, is_explained
):
    patient = enrol(study, start=0, end=30)
    address = reverse("patient", args=[patient.pk])
    if is_explained:
        miss(patient, "baseline")
    else:
        clock.shift(timedelta(1))
    page = signed_in("coordinator").get(address).text
    assert "Needs a date" not in page
    assert "Baseline was not answered" in page
    assert visit(patient, "retest").status() == "cancelled"
    assert "retest" not in reported(study)
    key_in(patient, "baseline", 0)
    assert visit(patient, "retest").status() == "upcoming"


def test_a_death_with_no_dates_adds_each_visit_when_it_would_have_closed(study, clock):
    leave(enrol(study), 0)
    assert counted(study) == {}
    assert set(reported(study).values()) == {"not due"}
    clock.shift(timedelta(9))
    assert list(counted(study)) == ["baseline", "retest", "week-1"]
    died = [code for code, state in reported(study).items() if state == "died"]
    assert died == ["baseline", "retest", "week-1"]
    clock.shift(timedelta(27))
    assert sum(counted(study).values()) == 6


def test_results_go_stale_when_such_a_visit_would_have_closed(study, clock):
    leave(enrol(study), 0)
    study.refresh_from_db()
    jobs.analyses_of(study)
    Analysis.objects.update(revision=study.revision, computed_at=study.changed_at)
    clock.shift(timedelta(9))
    jobs.age_results()
    assert Study.objects.get().revision > study.revision


def test_a_visit_after_a_death_is_cancelled_though_a_reason_was_given_in_advance(study):
    patient = enrol(study, start=0)
    miss(patient, "week-2")
    leave(patient, 0)
    assert visit(patient, "week-2").status() == "cancelled"
    assert counted(study) == {}


def test_today_asks_for_the_staff_forms_that_a_visit_has(study, signed_in):
    key_in(enrol(study, "before", start=0, end=30), "baseline", 0)
    later = enrol(study, "after", start=0, end=30)
    amended(asking("mouth", "body-weight"))
    key_in(later, "baseline", 0)
    assert lists(signed_in("coordinator").get("/today/"))["staff_forms"] == ["after"]


def test_a_visit_that_is_asked_again_has_the_questionnaires_of_an_amendment_meanwhile(study):
    patient = enrol(study, start=0)
    miss(patient, "baseline")
    amended(asking("mouth", "body-weight"))
    miss(patient, "baseline", because="")
    assert visit(patient, "baseline").instruments == ["mouth", "body-weight"]


def test_a_begun_visit_after_an_early_end_follows_an_amendment(study, tablet):
    patient = enrol(study, start=-14)
    tablet.open_for(patient).answer(dry=1)
    move(patient, "end", -5)
    weekly = "treatment_end}, instruments: [mouth"
    amended(PROTOCOL.replace(weekly, f"{weekly}, body-weight"))
    assert visit(patient, "week-2").instruments == ["mouth", "body-weight"]


def test_an_amendment_drops_a_visit_explained_in_advance_and_keeps_one_that_is_over(study):
    over, ahead = enrol(study, "over", start=-55, end=-40), enrol(study, "ahead", start=0, end=20)
    for patient in (over, ahead):
        miss(patient, "after")
    amended(PROTOCOL.replace(AFTER, ""))
    move(over, "start", -54)
    assert "after" in missed(over)
    assert "after" not in missed(ahead)


def test_a_paper_form_is_judged_by_the_protocol_of_its_day_whenever_it_is_keyed_in(study):
    early, late, imported = (enrol(study, c, start=-10) for c in ("early", "late", "imported"))
    key_in(early, "baseline", -13)
    amended(PROTOCOL.replace("[-3, 0]", "[-1, 0]"))
    key_in(late, "baseline", -13)
    bring_in(Study.objects.get(), f"imported,baseline,,{day(-13)},0,,,,,\n")
    assert not any(visit(each, "baseline").outside_window for each in (early, late, imported))


def calendar(reply):
    cells = [cell for week in reply.context["weeks"] for cell in week]
    return {(v.patient.code, v.timepoint): on for on, visits in cells for v in visits}


def test_the_calendar_of_all_sites_uses_each_patients_own_date(study, clock, signed_in):
    for site in ("lisbon", "la"):
        enrol(study, f"{site} closing", start=0, site=site)
        enrol(study, f"{site} late", start=-7, site=site)
    clock.shift(timedelta(hours=14))  # the 11th in Lisbon, and still the 10th in Los Angeles
    reply = signed_in("administrator").get("/calendar/")
    assert {key: on for key, on in calendar(reply).items() if on <= day(1)} == {
        ("la closing", "baseline"): day(0),
        ("la late", "week-1"): day(0),
        ("lisbon late", "week-1"): day(1),
    }
    assert "10 Mar, today in Los Angeles" in reply.text
    assert "11 Mar, today in Lisbon" in reply.text
    one_site = {"site": study.sites.get(code="lisbon").pk}
    assert signed_in("administrator").post("/calendar/", one_site).context["today"] == day(1)


def test_the_enrolment_form_says_where_its_date_is_not_todays(study, clock, signed_in):
    address = reverse("enrol", args=[study.code])
    assert "a day later" not in signed_in("administrator").get(address).text
    clock.shift(timedelta(hours=14))
    assert "it is a day later in Lisbon." in signed_in("administrator").get(address).text


def test_the_calendar_shows_a_visit_on_a_day_when_it_can_be_answered(db, clock):
    study = cast.open_study(PROTOCOL.replace("[-3, 0]", "[-3, -1]"))
    enrol(study, start=5)
    reply = cast.browser_of(cast.appoint(study)["coordinator"]).get("/calendar/")
    assert calendar(reply)["P1", "baseline"] == day(4)
