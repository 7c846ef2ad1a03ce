"""Comparing what Candor holds and shows with what the model says that it should."""

from collections import Counter
from datetime import timedelta

import pytest
from django.urls import reverse

from analytics.study_report import report_on
from patients.compliance import compliance
from patients.models import Alert, Patient, Response, Visit
from patients.worklist import Worklist
from tests.stateful import records_model as model
from tests.stateful.records_facts import MOUTH, WEIGHT


def check_visits(facts):
    stored = list(Visit.objects.select_related("patient__site"))
    for person in facts.people:
        expected = model.visits(facts, person)
        own = {visit.timepoint: visit for visit in stored if visit.patient.code == person.code}
        assert expected.keys() <= own.keys()
        for timepoint, visit in own.items():
            place, due = (person.code, timepoint), expected.get(timepoint)
            assert visit.status() == (due.status if due else "cancelled"), place
            assert visit.answered_on == model.answered_on(person, timepoint), place
            if due and due.status == "done":
                outside = model.is_outside_window(facts, person, timepoint)
                assert outside in (None, visit.outside_window), place
                assert (WEIGHT in visit.instruments) == (timepoint in person.weighed_at), place
            elif due:
                window = (due.days[0], due.target, due.days[-1]) if due.days else (None,) * 3
                assert (visit.opens, visit.target, visit.closes) == window, place
                assert visit.missed_because == due.because, place
            if due and due.status in ("upcoming", "open"):
                asks = model.asks_weight(facts, person, timepoint)
                assert (WEIGHT in visit.instruments) == asks, place


def check_scores(facts):
    forms = {form.key: form for person in facts.people for form in person.forms}
    stored = Response.objects.in_bulk()
    assert {key: each.status for key, each in stored.items()} == {
        key: form.status for key, form in forms.items()
    }
    for key, form in forms.items():
        if form.instrument == MOUTH and form.status in ("submitted", "partial"):
            assert stored[key].scores["total"]["value"] == pytest.approx(model.score(facts, form))


def check_alerts(facts, acknowledged, notes):
    """`acknowledged` has the alerts that should not be open, and `notes` all that were written."""
    stored, expected = list(Alert.objects.all()), model.alerts(facts)
    standing = [((a.response_id, a.about), a.finding) for a in stored if not a.taken_back]
    assert sorted(standing) == sorted(expected.items())
    shown = set(Alert.objects.open().values_list("response", "about"))
    assert shown == expected.keys() - acknowledged
    assert sorted(alert.note for alert in stored if alert.note) == sorted(notes)
    assert all(alert.taken_back_because for alert in stored if alert.taken_back)


def check_today(facts, study):
    work = Worklist(Patient.objects.all(), [study], list(study.sites.all()))
    places = {pk: (code, at) for pk, code, at in _places()}
    shown = {
        "due": [places[key] for key in [*work.part_way(), *work.closing(), *work.due()]],
        "closing": [places[key] for key in work.closing()],
        "missed": [places[key] for key in work.missed()],
        "staff forms": [places[key] for key in work.staff_forms()],
    }
    expected = {name: [] for name in shown}
    for person, timepoint, due in _all_visits(facts):
        today = facts.today(person)
        is_recent = due.status == "done" and (today - person.form(timepoint).day).days <= 7
        lacks_weight = timepoint in person.weighed_at and not person.form(timepoint, WEIGHT)
        for name, is_listed in {
            "due": due.status == "open",
            "closing": due.status == "open" and due.days[-1] <= today + timedelta(1),
            "missed": due.status == "missed" and not due.because,
            "staff forms": is_recent and lacks_weight,
        }.items():
            expected[name] += [(person.code, timepoint)] * is_listed
    assert {name: sorted(rows) for name, rows in shown.items()} == {
        name: sorted(rows) for name, rows in expected.items()
    }
    needed = {patient.code for patient, _ in work.dates(work.dates_needed())}
    assert needed == {person.code for person in facts.people if _needs_a_date(facts, person)}


def check_calendar(facts, browser):
    weeks = browser.get(reverse("calendar")).context["weeks"]
    cells = dict(cell for week in weeks for cell in week)
    shown = [(v.patient.code, v.timepoint, day) for day, visits in cells.items() for v in visits]
    expected = [
        (person.code, timepoint, day)
        for person, timepoint, due in _all_visits(facts)
        if due.status in ("open", "upcoming")
        and (day := max(due.target, facts.today(person))) <= max(cells)
    ]
    assert sorted(shown) == sorted(expected)


def check_compliance(facts, study):
    shown = Counter()
    for timepoint, tally in compliance(study, study.patients.all()).by_timepoint.items():
        shown[timepoint, "done"], shown[timepoint, "open"] = tally.done, tally.still_open
        shown[timepoint, "missed"] = tally.missed.total()
        shown[timepoint, "left"] = tally.left.total()
    counted = [(timepoint, due.counts_as) for _, timepoint, due in _all_visits(facts)]
    assert +shown == Counter(each for each in counted if each[1])


def check_report(facts, study):
    """It counts as Compliance does, except that a form left unfinished has been answered."""
    dataset, expected = report_on(study, MOUTH).dataset, {}
    for person, timepoint, due in _all_visits(facts):
        states = {"missed": "missed", "left": person.left_because}
        state = states.get(due.counts_as, "not due")
        is_answered = model.answered_on(person, timepoint)
        expected[person.code, timepoint] = "completed" if is_answered else state
    forms = dataset.attendance[["patient", "timepoint", "state"]].itertuples(index=False)
    assert {(patient, timepoint): state for patient, timepoint, state in forms} == expected
    due = Counter(at for (_, at), state in expected.items() if state in ("completed", "missed"))
    assert dataset.expected == due


def _places():
    return Visit.objects.values_list("pk", "patient__code", "timepoint")


def _all_visits(facts):
    for person in facts.people:
        for timepoint, due in model.visits(facts, person).items():
            yield person, timepoint, due


def _needs_a_date(facts, person):
    own = model.visits(facts, person)
    waits = any(due.status == "waiting" for at, due in own.items() if at != "retest")
    planned = [day for name, day in person.events.items() if name not in person.confirmed]
    return not person.left_on and (waits or any(day <= facts.today(person) for day in planned))
