"""Storing an import without holding up the tablets.

Its rows are written in short transactions to a holding study, which no query finds. New patients
wait there whole. A response of a patient who is enrolled already waits at a copy of its visit,
which belongs to a nameless patient and has the real visit's key for its timepoint. Publishing
then takes three statements, whatever the size of the file.
"""

import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any
from uuid import uuid4

from django.db import transaction
from django.db.models import BigIntegerField, CharField, OuterRef, QuerySet, Subquery
from django.db.models.functions import Cast
from django.utils import timezone

from exchange.imports.planning import Plan
from exchange.jobs import LEASE
from exchange.models import Staging
from patients import scores
from patients.models import Patient, Response, Visit
from patients.scheduling import reschedule
from spreadsheets.faults import Refusal
from studies.models import HOLDING, Study

NAMELESS = ""
OUTCOME = ("done", "answered_on", "missed_because")
DELETED_AT_A_TIME = 400
PAUSE = 0.02
"""Seconds between writes that would follow at once: SQLite keeps no queue of waiting writers."""

State = Staging.State


class Stage:
    def __init__(self, study: Study) -> None:
        self.study = study
        self._copies: dict[str, list[int]] = {}
        with transaction.atomic():
            self.holding = Study(code=HOLDING + uuid4().hex, protocol_source=study.protocol_source)
            self.holding.save()
            self.staging = Staging.objects.create(holding=self.holding)
            site = study.sites.all()[0]
            self._nameless = Patient.objects.create(study=self.holding, site=site, code=NAMELESS)

    def add(self, plans: Iterable[Plan]) -> None:
        plans = [plan for plan in plans if plan.responses]
        made = [response for plan in plans for response in plan.responses]
        scores.fill_in([response for response in made if response.is_counted])
        newcomers = [plan.patient for plan in plans if plan.patient.pk is None]
        for patient in newcomers:
            patient.study = self.holding
        for plan in plans:
            if plan.patient.pk:
                plan.visits = [self._move_to_copy(response) for response in plan.responses]
        if not plans:
            return
        with transaction.atomic():
            self._touch(State.FILLING)
            Patient.objects.bulk_create(newcomers)
            Visit.objects.bulk_create(visit for plan in plans for visit in plan.visits)
            Response.objects.bulk_create(made)
        self._copies |= {plan.patient.code: [visit.pk for visit in plan.visits] for plan in plans}

    def discard(self, codes: Iterable[str]) -> None:
        for code in codes:
            if visits := self._copies.pop(code, None):
                with transaction.atomic():
                    _delete_visits(visits)
                    self.holding.patients.filter(code=code).delete()

    def publish(self) -> None:
        """The caller holds the study's patients locked, and knows that none has changed."""
        self._touch(State.PUBLISHED)
        copies = self._nameless.visits.all()
        copy = copies.filter(timepoint=Cast(OuterRef("pk"), CharField()))
        Visit.objects.filter(pk__in=_originals(copies)).update(
            **{field: Subquery(copy.values(field)) for field in OUTCOME}
        )
        original = _originals(Visit.objects.filter(pk=OuterRef("visit")))
        Response.objects.filter(visit__in=copies).update(visit=Subquery(original))
        self.holding.patients.exclude(code=NAMELESS).update(study=self.study)

    def _move_to_copy(self, response: Response) -> Visit:
        outcome = {field: getattr(response.visit, field) for field in OUTCOME}
        key = str(response.visit.pk)
        response.visit = Visit(patient=self._nameless, timepoint=key, instruments=[], **outcome)
        return response.visit

    def _touch(self, state: str) -> None:
        filling = Staging.objects.filter(pk=self.staging.pk, state=State.FILLING)
        if not filling.update(state=state, touched_at=timezone.now()):
            raise Refusal("Nothing was imported, as the import stood still for too long.")


@contextmanager
def staged(study: Study) -> Iterator[Stage]:
    stage = Stage(study)
    try:
        yield stage
    finally:
        clear(stage.staging.pk)


def sweep() -> list[int]:
    """The stagings whose import has died, to be cleared. Each is given out once in a lease."""
    silent = Staging.objects.filter(touched_at__lte=timezone.now() - LEASE)
    if found := list(silent.values_list("pk", flat=True)):
        silent.filter(pk__in=found, state=State.FILLING).update(state=State.ABANDONED)
        silent.filter(pk__in=found).update(touched_at=timezone.now())
    return found


def clear(pk: int) -> None:
    """Delete whatever was not published, and let visits follow what was."""
    mine = Staging.objects.filter(pk=pk)
    mine.filter(state=State.FILLING).update(state=State.ABANDONED)
    if (staging := mine.first()) is None:
        return
    visits, patients = (
        Visit.objects.filter(patient__study=staging.holding),
        staging.holding.patients,
    )
    while batch := list(visits.values_list("pk", flat=True)[:DELETED_AT_A_TIME]):
        if staging.state == State.PUBLISHED:
            _place_followers(staging.holding, Visit.objects.filter(pk__in=batch))
        _delete_visits(batch)
        time.sleep(PAUSE * (len(batch) == DELETED_AT_A_TIME))
    while batch := list(patients.values_list("pk", flat=True)[:DELETED_AT_A_TIME]):
        patients.filter(pk__in=batch).delete()
        time.sleep(PAUSE * (len(batch) == DELETED_AT_A_TIME))
    staging.holding.delete()


def _originals(copies: QuerySet[Visit]) -> QuerySet[Visit, Any]:
    return copies.values_list(Cast("timepoint", BigIntegerField()))


def _place_followers(holding: Study, copies: QuerySet[Visit]) -> None:
    """Move the visits that hang on the day on which an imported one was answered."""
    followed = {point.follows for point in holding.protocol.timepoints if point.follows}
    dated = _originals(copies.exclude(answered_on=None))
    moved = Visit.objects.filter(pk__in=dated, timepoint__in=followed).values("patient")
    for patient in Patient.objects.filter(pk__in=moved):
        with transaction.atomic():
            patient.lock()
            reschedule(patient)
        time.sleep(PAUSE / 4)


@transaction.atomic
def _delete_visits(keys: list[int]) -> None:
    Response.objects.filter(visit__in=keys).delete()
    Visit.objects.filter(pk__in=keys).delete()
