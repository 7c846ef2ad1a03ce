"""Today, the calendar and compliance."""

import html
import re
from datetime import date

import pytest
from django.urls import reverse

from analytics.study_report import report_on
from patients import attendance
from patients.compliance import compliance
from tests import cast
from tests.cast import BY
from tests.exchange.files import bring_in, import_file
from tests.patients.screens import lists


def enrolled(study, code, on, **details):
    events = {"enrolled": date(2027, 3, on), "treatment_end": date(2027, 6, 1)}
    return cast.enrol(study, code, events=events | details.pop("events", {}), **details)


def leave(patient, because, on):
    attendance.record_leaving(
        patient=patient, because=because, day=date(2027, 3, on), note="", by=BY
    )


@pytest.fixture
def clinic(study, tablet):
    enrolled(study, "due", 10, name="Ana Sousa")
    enrolled(study, "closing", 8)
    enrolled(study, "missed", 7)
    ill = enrolled(study, "explained", 7).visits.get(timepoint="baseline")
    attendance.record_missed(visit=ill, because="too ill", note="", by=BY)
    leave(enrolled(study, "died", 5, consent_on=date(2027, 3, 5)), "died", on=6)
    leave(enrolled(study, "withdrew", 10), "withdrew", on=10)
    enrolled(study, "far", 7, site="la")
    tablet.open_for(enrolled(study, "finished", 10)).finish(dry=1, pain=5)
    tablet.open_for(enrolled(study, "begun", 10)).answer(dry=1, sore=None)


def test_today_puts_each_patient_of_the_site_on_the_right_list(clinic, signed_in):
    reply = signed_in("coordinator").get("/today/")
    assert lists(reply) == {
        "part_way": ["begun"],
        "just_finished": ["finished"],
        "closing": ["closing"],
        "due": ["due"],
        "missed": ["missed"],
    }
    for words in (
        "Answering on Tablet 1",
        "1 of 5 answered",
        "Skipped question 2<",
        "Skipped questions 2, 5, 6",
    ):
        assert words in reply.text


def test_a_date_is_needed_while_it_is_absent_or_planned_and_past(study, signed_in, clock):
    cast.enrol(study, "absent")
    enrolled(study, "planned", 10, events={"treatment_end": date(2027, 3, 12)})
    assert lists(signed_in("coordinator").get("/today/"))["dates_needed"] == ["absent"]
    clock.shift(2 * 86400)
    reply = signed_in("coordinator").get("/today/")
    assert lists(reply)["dates_needed"] == ["absent", "planned"]
    assert "Confirm treatment end, planned for 12 Mar" in reply.text


def test_a_staff_form_stays_on_the_list_until_it_is_filled_in(db, clock):
    source = cast.PROTOCOL.replace("[mouth]}", "[mouth, body-weight]}", 1)
    study = cast.open_study(source)
    browser = cast.browser_of(cast.appoint(study)["coordinator"])
    visit = cast.Device.paired(study).open_for(enrolled(study, "P1", 10)).finish(dry=1).visit
    assert lists(browser.get("/today/"))["staff_forms"] == ["P1"]
    weight = {"day": "2027-03-10", "language": "en", "item-weight": "61.2"}
    browser.post(f"/visits/{visit.pk}/body-weight/paper/", weight)
    assert "staff_forms" not in lists(browser.get("/today/"))


def test_today_searches_by_name_and_remembers_the_site_but_not_the_search(study, clinic, signed_in):
    browser = signed_in("administrator")
    assert lists(browser.post("/today/", {"q": "sousa"})) == {"due": ["due"]}
    browser.post("/today/", {"site": study.sites.get(code="la").pk, "q": "nobody"})
    assert lists(browser.get("/today/")) == {"missed": ["far"]}


def test_a_list_is_counted_whole_though_only_its_first_rows_are_shown(study, signed_in):
    codes = [enrolled(study, f"P{number}", 7).code for number in range(9)]
    browser = signed_in("coordinator")
    for query, shown in [("", codes[:8]), ("?only=missed", codes), ("?only=due", None)]:
        reply = browser.get(f"/today/{query}")
        assert lists(reply).get("missed") == shown
        assert "<strong>9</strong> Missed" in reply.text


def test_each_site_has_its_own_today(study, signed_in, clock):
    for site in ("lisbon", "la"):
        for day in (8, 10, 11):
            enrolled(study, f"{site} {day}", day, site=site)
    clock.shift(14 * 3600)  # the 11th in Lisbon, and still the 10th in Los Angeles
    assert lists(signed_in("administrator").get("/today/")) == {
        "closing": ["la 8", "lisbon 10"],
        "due": ["la 10", "lisbon 11"],
        "missed": ["lisbon 8"],
        "dates_needed": ["lisbon 11"],  # its date was a plan, and that day has come
    }


def test_the_calendar_has_visits_on_their_target_day_and_late_ones_today(clinic, signed_in):
    weeks = signed_in("coordinator").get("/calendar/").context["weeks"]
    shown = {
        day: [v.patient.code for v in visits] for week in weeks for day, visits in week if visits
    }
    assert shown == {
        date(2027, 3, 10): ["begun", "closing", "due"],
        date(2027, 3, 17): ["finished"],
    }


def test_compliance_is_given_among_those_still_expected_and_among_all_enrolled(
    study, clinic, signed_in
):
    found = compliance(study, study.patients.all())
    baseline = found.by_timepoint["baseline"]
    assert (baseline.done, baseline.still_open, baseline.expected, baseline.enrolled) == (
        1,
        3,
        4,
        5,
    )
    assert (baseline.percent_of_expected, baseline.percent_of_enrolled) == (25, 20)
    assert baseline.reasons == [("No reason recorded", 2), ("Too ill", 1), ("Died", 1)]
    assert found.by_site["Los Angeles"].expected == 1
    own_site = signed_in("coordinator").get("/studies/oral/compliance/").context["overall"]
    assert own_site.expected == 3


def test_compliance_counts_the_visits_that_an_import_has_no_row_for(study):
    bring_in(study, "A,baseline,Photon,,1,0,,,,\nA,end,,,1,0,,,,\nB,baseline,Photon,,1,0,,,,\n")
    cast.enrol(study, "awaiting a date")
    found = compliance(study, study.patients.all()).by_timepoint
    assert list(found) == ["baseline", "end"]
    assert found["end"].percent_of_expected == 50
    assert found["end"].reasons == [("No row in the import", 1)]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("at_end", "of_weight", "expected"),
    [
        pytest.param("A,end,,,1,0,,,,\n", "", 2, id="answered"),
        pytest.param("A,end,,,,,,,,\n", "", 2, id="only-a-blank-row"),
        pytest.param("", "A,end,60\n", 2, id="only-another-instrument"),
        pytest.param("", "", 0, id="nobody-has-reached-it"),
    ],
)
def test_compliance_and_reports_expect_the_same_of_an_import(
    db, clock, at_end, of_weight, expected
):
    end = "[0, 5],\n     instruments: [mouth"
    study = cast.open_study(cast.PROTOCOL.replace(end, f"{end}, body-weight"))
    bring_in(study, "A,baseline,Photon,,1,0,,,,\nB,baseline,Photon,,1,0,,,,\n" + at_end)
    if of_weight:
        import_file(study, "patient,timepoint,weight\n" + of_weight, "body-weight", site="lisbon")
    found = compliance(study, study.patients.all()).by_timepoint
    assert (found["end"].expected if "end" in found else 0) == expected
    assert report_on(study, "mouth").dataset.expected.get("end", 0) == expected


@pytest.mark.slow
@pytest.mark.parametrize("route", ["study", "compliance"])
def test_each_count_links_to_as_many_rows_as_it_counts(clinic, study, signed_in, route):
    browser = signed_in("coordinator")
    page = browser.get(reverse(route, args=[study.code])).text
    counts = re.findall(r'href="([^"]+/(?:visits|patients)/[^"]*)">[^<\d]*(\d+)</a>', page)
    assert len({count for _, count in counts}) > 1
    for link, count in counts:
        assert browser.get(html.unescape(link)).context["page"].paginator.count == int(count), link
