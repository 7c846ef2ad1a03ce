"""A file of simulated answers that `candor import` takes into the head and neck study."""

import csv
import random
from datetime import date, timedelta
from itertools import count, islice
from pathlib import Path

from benchmarks.installing import STUDY
from studies.models import Study

GAPS = 0.015


def write(path: str, responses: int, instrument: str = "qlq-c30") -> None:
    """Patients I1, I2 and so on answer at every timepoint. Reach it through `Installation.call`.

    They are new to the study, unless such a file for its other instrument was imported before.
    """
    study, chance = Study.objects.get(code=STUDY), random.Random(1)  # noqa: S311
    definition, arms = study.version_of[instrument].instrument, study.protocol.arms
    sites = sorted(site.code for site in study.sites.all())
    options = [[each.value for each in definition.kind(code).options] for code in definition.item]
    first = date(2020, 1, 1)
    rows = (
        [
            *(f"I{n}", timepoint, arms[n % len(arms)], sites[n % len(sites)]),
            first + timedelta(days=n % 1000 + 7 * week),
            *("" if chance.random() < GAPS else chance.choice(values) for values in options),
        ]
        for n in count(1)
        for week, timepoint in enumerate(study.protocol.occasions)
    )
    with Path(path).open("w", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(["patient", "timepoint", "arm", "site", "date", *definition.item])
        writer.writerows(islice(rows, responses))
