"""Filling an empty database with the simulated studies."""

import numpy as np
from django.db import transaction
from django.utils import timezone

from accounts import audit
from candor.demo.history import History, Record
from candor.demo.journeys import Planner
from candor.demo.scenario import scenario_of
from candor.demo.staff import DEMO
from patients import alerts
from patients.models import Response, Sitting
from patients.tablet import receiving, sittings
from patients.tablet.taps import Delivery, Tap
from studies import library
from studies.creation import create_study
from studies.models import Study

SEED = 1


def fill() -> list[Study]:
    return [add_study(code) for code in library.codes()]


@transaction.atomic
def add_study(code: str, seed: int = SEED) -> Study:
    """Create a study from a template, with simulated patients whose dates count back from today."""
    scenario = scenario_of(code)
    protocol = library.builtin(code).model_copy(update={"sites": scenario.sites})
    study = create_study(protocol=protocol, simulated=True, acknowledged=True, by=DEMO)
    calendar, answers = np.random.default_rng([seed, *code.encode()]).spawn(2)
    today = {site.code: site.day() for site in study.sites.all()}
    journeys = Planner(protocol, scenario, today, calendar).journeys()
    history = History(study, scenario, journeys, answers)
    history.save()
    audit.record(DEMO, "simulated patients added", study, patients=len(journeys), seed=seed)
    _stop_part_way(history, next(each for each in history.records if each.journey.is_due()))
    study.mark_changed()
    return study


def raise_alerts(study: Study) -> None:
    """Raise the alerts of the latest responses. Call it after the study has its clinicians."""
    latest = Response.objects.counted().filter(visit__patient__study=study).order_by("-answered_at")
    with transaction.atomic():
        for response in latest[: 40 if study.protocol.alerts else 0]:
            alerts.check(response)


def _stop_part_way(history: History, record: Record) -> None:
    """Leave a patient's first form half answered on a tablet."""
    sittings.start_here(patient=record.patient, tablet=None, by=DEMO)
    sitting = Sitting.objects.get(patient=record.patient)
    sitting.mode = history.scenario.mode
    sitting.save(update_fields=["mode"])
    sittings.confirm(sitting=sitting, language=sitting.language, year=None)
    first = sitting.parts()[0]
    answers = list(history.answers_today(record, first.instrument_code).items())
    half = answers[: (len(answers) + 1) // 2]
    now, pace = timezone.now().timestamp(), history.scenario.seconds_an_item
    taps = [
        Tap(number=n, at=now, kind="answer", response=first.pk, item=item, value=code, seconds=pace)
        for n, (item, code) in enumerate(half, 1)
    ]
    taps.append(Tap(number=len(taps) + 1, at=now, kind="leave"))
    receiving.receive(Delivery(key=sitting.key, page="demo", sent_at=now, taps=taps))
