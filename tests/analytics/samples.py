"""A small instrument and its answers, which the tests of analytics share."""

from datetime import UTC, datetime

import numpy as np
import pytest

from analytics.answerfile import read_dataset
from analytics.plan import Plan
from analytics.psychometrics.engine import analyse
from analytics.report.validation import About, describe
from questionnaires.definition import Instrument

DEFINITION = """
code: mouth
version: 1
title: Sore mouth
languages: [en]
responses:
  amount:
    options:
      - {value: 1, label: Never}
      - {value: 2, label: Seldom}
      - {value: 3, label: Often}
      - {value: 4, label: Always}
      - {value: 8, label: Does not apply, scored: false}
items:
  - {code: a, response: amount, text: Pain}
  - {code: b, response: amount, text: Dryness}
  - {code: c, response: amount, text: Burning}
  - {code: d, response: amount, text: Comfort}
scales:
  - {code: sore, title: Soreness, items: [a, b, c, d], reverse: [d], score: sum, higher_is: worse}
"""
PATTERNS = "1124 2213 3221 4431 2333 1214 3442 4322 2124 3342 1113 4441 2.23 .... 2282"


def instrument(*changes):
    text = DEFINITION
    for old, new in changes:
        text = text.replace(old, new)
    return Instrument.from_yaml(text, name="mouth.yaml")


def answers(patterns=PATTERNS, timepoints=("baseline",)):
    """A row for each pattern, such as 2.23: a digit an item, and a point for no answer."""
    rows = [
        f"P{patient},{timepoint},{','.join(pattern).replace('.', '')}"
        for timepoint in timepoints
        for patient, pattern in enumerate(patterns.split())
    ]
    return "\n".join(["patient,timepoint,a,b,c,d", *rows])


def read(text, definition=None, dates=None, **plan):
    plan = Plan.from_data(plan, name="plan")
    return read_dataset(
        definition or instrument(), text.encode(), name="answers.csv", plan=plan, dates=dates
    )


def results(patterns=PATTERNS, definition=None):
    return analyse(read(answers(patterns), definition), Plan())


def report(dataset, plan=None, **about):
    plan = plan or Plan()
    facts = {"title": "Trial", "source": "answers.csv", "stand_in": False} | about
    found = analyse(dataset, plan)
    cut = datetime(2026, 3, 4, 9, 30, tzinfo=UTC)
    return describe(dataset, plan, found, About(data_cut=cut, **facts)), found


def cycled(patients):
    return " ".join(np.resize(PATTERNS.split()[:12], patients))


ONE_ITEM = instrument(("[a, b, c, d], reverse: [d]", "[a]"))


def run(text, **plan):
    return report(read(text, ONE_ITEM, **plan), Plan.from_data(plan, name="plan"))


def has(found, **expected):
    assert {name: found[name] for name in expected} == pytest.approx(expected, abs=1e-7)
