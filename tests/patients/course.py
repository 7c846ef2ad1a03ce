"""A study with weekly visits and alert rules, and short ways to write to its records."""

from datetime import date, timedelta

from patients import attendance, entry, responses
from patients.events import move_event
from patients.tasks import rescore_stale
from tests import cast
from tests.cast import BY
from tests.patients import amendments

TODAY = date(2027, 3, 10)
"""Where the `clock` fixture stands."""

PROTOCOL = """
code: oral
title: A course of radiotherapy
languages: [en]
sites:
  - {code: lisbon, name: Lisbon, time_zone: Europe/Lisbon}
  - {code: la, name: Los Angeles, time_zone: America/Los_Angeles}
arms: [Photon, Proton]
events: [treatment_start, treatment_end]
timepoints:
  - {code: baseline, phase: baseline, anchor: treatment_start, at: 0 days, window: [-3, 0],
     instruments: [mouth]}
  - {code: retest, phase: follow-up, anchor: answered baseline, at: 3 days, window: [0, 1],
     instruments: [mouth]}
  - {code: week, phase: treatment, anchor: treatment_start, at: 1 week, window: [-1, 1],
     repeat: {every: 1 week, times: 3, until: treatment_end}, instruments: [mouth]}
  - {code: after, phase: follow-up, anchor: treatment_end, at: 30 days, window: [-5, 5],
     instruments: [mouth]}
alerts:
  - {instrument: mouth, item: pain, over: 80}
  - {instrument: mouth, scale: total, over: 2.2}
  - {instrument: mouth, scale: total, worse_by: 1.5}
"""


def day(number):
    """So many days after today."""
    return TODAY + timedelta(number)


def enrol(study, code="P1", *, start=None, end=None, **details):
    """A patient who consented 60 days ago. `start` and `end` are days from today."""
    days = {"treatment_start": start, "treatment_end": end}
    events = {name: day(number) for name, number in days.items() if number is not None}
    return cast.enrol(study, code, events=events, **{"consent_on": day(-60)} | details)


def visit(patient, timepoint):
    return patient.visits.get(timepoint=timepoint)


def key_in(patient, timepoint, on, code="mouth", **answers):
    given = {"mode": "paper", "language": "en", "had_help": False, "by": BY}
    at = visit(patient, timepoint)
    return entry.enter(visit=at, code=code, answers=answers or {"dry": 0}, day=day(on), **given)


def correct(response, **changes):
    responses.correct(response=response, changes=changes, reason="Misread", by=BY)
    rescore_stale()


def void(response):
    responses.void(response=response, reason="Another patient’s form", by=BY)


def move(patient, event, to, **more):
    move_event(patient=patient, event=f"treatment_{event}", day=day(to), by=BY, **more)


def miss(patient, timepoint, because="too ill"):
    attendance.record_missed(visit=visit(patient, timepoint), because=because, note="", by=BY)


def leave(patient, on, because="died"):
    attendance.record_leaving(patient=patient, because=because, day=day(on), note="", by=BY)


def amended(source):
    """Amend the study, and let the worker do what follows."""
    amendments.amended(source)
    rescore_stale()
