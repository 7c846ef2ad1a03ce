"""A small trial, written as each patient's course: a score a timepoint, and a point for no row."""

from datetime import UTC, datetime

from analytics.outcomes.engine import analyse
from analytics.plan import Plan
from analytics.report import html
from analytics.report.front_matter import About
from analytics.report.outcomes import describe
from questionnaires.definition import Instrument
from tests.analytics.samples import read

DEFINITION = """
code: ache
version: 1
title: Ache
languages: [en]
responses:
  digit: {number: {min: 0, max: 9}}
items:
  - {code: a, response: digit, text: Pain}
scales:
  - code: pain
    title: Pain
    items: [a]
    score: mean
    higher_is: worse
    meaningful_change: 2
    threshold: {over: 5}
    bands: [{label: Mild, under: 4}, {label: Moderate, under: 7}, {label: Severe}]
"""
ARMS = {
    "A": "3565 2344 5787 46.. 1233 68.. 4556 2.42 .455 7... 3676",
    "B": "3321 5443 2212 6655 43.. 1201 765. 4.33 5656 32_2",
}
"""An underscore is a blank form."""


def file(arms=ARMS):
    courses = [(arm, course) for arm, some in arms.items() for course in some.split()]
    rows = [
        f"P{patient},t{time},{arm},{'xy'[patient % 2]},{30 * time},{score.strip('_')}"
        for time in range(max(len(course) for _, course in courses))
        for patient, (arm, course) in enumerate(courses)
        for score in course[time : time + 1].strip(".")
    ]
    return "\n".join(["patient,timepoint,arm,site,day,a", *rows])


def dataset(arms=ARMS, higher_is="worse", text=None, **plan):
    definition = Instrument.from_yaml(DEFINITION.replace("worse", higher_is), name="ache.yaml")
    return read(text or file(arms), definition, **plan)


def report(data, **plan):
    plan = Plan.from_data(plan, name="plan")
    results = analyse(data, plan)
    about = About("Trial", "answers.csv", datetime(2026, 3, 4, tzinfo=UTC), stand_in=False)
    return describe(data, plan, results, about), results


def results(arms=ARMS, **plan):
    return analyse(dataset(arms, **plan), Plan.from_data(plan, name="plan"))


def text(data, **plan):
    return html.fragment(report(data, **plan)[0])
