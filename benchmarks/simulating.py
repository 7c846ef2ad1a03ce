"""A simulated trial: the head and neck template, recruiting steadily for five years up to today.

So one of ten times the size has ten times the patients due, as well as ten times the past.
"""

import gc
from collections.abc import Iterator
from datetime import timedelta

import numpy as np
from django.db import connection, transaction

from accounts import audit
from accounts.audit import chain
from accounts.models import AuditEntry
from benchmarks.installing import STUDY
from candor.demo import filling, people, staff
from candor.demo.history import History, Record
from candor.demo.journeys import Journey, Planner
from candor.demo.scenario import Gaps, Scenario, scenario_of
from patients.models import Response, Sitting
from studies import library
from studies.creation import create_study
from studies.models import Study

RECRUITING = timedelta(days=5 * 365)
GAPS = Gaps(item=0.015, visit=0.02, leaving=0.03)
"""Few enough that a patient has about 20 responses."""


class SteadyPlanner(Planner):
    def journeys(self) -> list[Journey]:
        found = [
            self.journey(person, int(self.rng.integers(RECRUITING.days)))
            for pathway in self.scenario.pathways
            for person in people.draw(self.protocol, self.scenario, pathway, self.rng)
        ]
        return sorted(found, key=lambda journey: journey.enrolled)


def open_study() -> str:
    """Create the study with the demo's staff and no patients, and return its code."""
    protocol = library.builtin(STUDY).model_copy(update={"sites": scenario_of(STUDY).sites})
    study = create_study(protocol=protocol, simulated=True, acknowledged=True, by=staff.DEMO)
    staff.appoint([study])
    return study.code


def fill(patients: int) -> int:
    """Simulate a trial of this many patients, and return the number of responses."""
    gc.disable()  # millions of objects, all of them kept
    study, scenario = Study.objects.get(code=open_study()), _scenario(patients)
    calendar, answers = np.random.default_rng(1).spawn(2)
    today = {site.code: site.day() for site in study.sites.all()}
    journeys = SteadyPlanner(study.protocol, scenario, today, calendar).journeys()
    history = History(study, scenario, journeys, answers)
    with transaction.atomic():
        history.save()
        _add_sittings(history.records)
        AuditEntry.objects.bulk_create(_trail(history.records), 1000)
    _vacuum()
    filling.raise_alerts(study)
    chain.seal()
    _vacuum()
    return Response.objects.count()


def _vacuum() -> None:
    if connection.vendor == "postgresql":  # as autovacuum would have, over the years
        connection.cursor().execute("VACUUM ANALYZE")


def _scenario(patients: int) -> Scenario:
    usual = scenario_of(STUDY)
    each_arm = {"patients": patients // len(usual.pathways)}
    pathways = tuple(pathway.model_copy(update=each_arm) for pathway in usual.pathways)
    return usual.model_copy(update={"pathways": pathways, "gaps": GAPS})


def _add_sittings(records: list[Record]) -> None:
    given = [response for record in records for response in record.responses]
    sittings = {
        each.visit: Sitting(
            patient=each.visit.patient,
            key=f"past-{each.pk}",
            language=each.language,
            **dict.fromkeys(["started_at", "active_at", "ended_at"], each.answered_at),
        )
        for each in given
    }
    Sitting.objects.bulk_create(sittings.values(), 1000)
    link = Sitting.responses.through
    links = (link(sitting=sittings[each.visit], response=each) for each in given)
    link.objects.bulk_create(links, 1000)


def _trail(records: list[Record]) -> Iterator[AuditEntry]:
    for record in records:
        yield audit.entry(staff.DEMO, "patient enrolled", record.patient)
        for response in record.responses:
            yield audit.entry(audit.PATIENT, "response submitted", response, after=response.answers)
