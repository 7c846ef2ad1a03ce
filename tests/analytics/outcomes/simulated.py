"""Simulated trials on a scale from 0 to 100, with gaps, drop-out, deaths and covariates."""

import numpy as np
import pandas as pd

from analytics.outcomes.engine import analyse
from analytics.outcomes.followed import Followed
from analytics.outcomes.repeated_measures import RepeatedMeasures
from analytics.outcomes.sample import Sample
from analytics.plan import Plan
from questionnaires.definition import Instrument
from tests.analytics.samples import read

DEFINITION = """
code: line
version: 1
title: Line
languages: [en]
responses:
  line: {number: {min: 0, max: 100}}
items:
  - {code: q, response: line, text: Health}
scales:
  - {code: well, title: Well, items: [q], score: mean, higher_is: better, meaningful_change: 10}
  - {code: ill, title: Ill, items: [q], score: mean, higher_is: worse, meaningful_change: 10}
"""
LINE = Instrument.from_yaml(DEFINITION, name="line.yaml")


def trial(patients=40, arms="AB", later=4, seed=1):
    """Return a row for each score. RandomState's numbers never change, so R's figures hold."""
    random, rows = np.random.RandomState(seed), []
    for patient in range(patients):
        arm, site = patient % len(arms), random.choice(["east", "north", "west"])
        age, level, noise = random.randint(40, 80), random.normal(45, 7), 0
        last = random.randint(later + 1) if random.rand() < 0.35 else later
        death = 30 * last + 15 if random.rand() < (0.5 if last < later else 0.05) else np.nan
        for time in range(last + 1):
            noise = 0.5 * noise + random.normal(0, 11 if time == 2 else 6)
            score = level + noise + time * (4 * arm - 2) + (age - 60) / 5 + 4 * (site == "west")
            day = 30 * time + 5 * random.randint(-1, 2) * (time > 0)
            if time == 0 or random.rand() > 0.1:
                q = np.clip(round(score), 0, 100)
                rows.append((f"P{patient}", arms[arm], f"t{time}", day, age, site, death, q))
    names = ["patient", "arm", "timepoint", "day", "age", "site", "death", "q"]
    return pd.DataFrame(rows, columns=names)


def written(**arms):
    """Make a trial of courses such as `50 40 . 30 +95`: scores 30 days apart, and a death's day.

    A point is no row, and `40@35` is a score on day 35.
    """
    rows = []
    for arm, courses in arms.items():
        for number, course in enumerate(courses):
            scores, _, death = course.partition("+")
            for time, cell in enumerate(scores.split()):
                q, is_dated, day = cell.partition("@")
                if q != ".":
                    day = day if is_dated else 30 * time
                    rows.append((f"{arm}{number}", arm, f"t{time}", day, death, q))
    return pd.DataFrame(rows, columns=["patient", "arm", "timepoint", "day", "death", "q"])


def sample(rows, **plan):
    timepoints = sorted(set(rows["timepoint"]))
    plan = {"day": "day", "death_day": "death", "timepoints": timepoints} | plan
    return Sample(read(rows.to_csv(index=False), LINE, **plan), Plan.from_data(plan, name="plan"))


def results(rows, **plan):
    found = sample(rows, **plan)
    return analyse(found.dataset, found.plan)


def model(rows, covariance="unstructured", **plan):
    return RepeatedMeasures(Followed.of(sample(rows, **plan), LINE.scale["well"]), covariance)
