"""Storing an import without holding up the tablets.

Its rows are written in short transactions to a holding study, which no query finds. New patients
wait there whole. A response of a patient who is enrolled already waits at a copy of its visit,
which belongs to a nameless patient and has the real visit's key for its timepoint. Publishing
then takes three statements, whatever the size of the file.
"""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any
from uuid import uuid4

from django.db import transaction
from django.db.models import CharField, OuterRef, Subquery
from django.db.models.functions import Cast
from django.utils import timezone

from exchange.imports.clearing import clear, delete_visits, in_short_writes, originals
from exchange.imports.planning import Plan
from exchange.models import Staging
from patients import scores
from patients.models import Patient, Response, Visit
from spreadsheets.faults import Refusal
from studies.models import HOLDING, Study

NAMELESS = ""
OUTCOME = ("done", "answered_on", "missed_because")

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
        self._insert(Patient, newcomers)
        self._insert(Visit, [visit for plan in plans for visit in plan.visits])
        self._insert(Response, made)
        self._copies |= {plan.patient.code: [visit.pk for visit in plan.visits] for plan in plans}

    def discard(self, codes: Iterable[str]) -> None:
        for code in codes:
            if visits := self._copies.pop(code, None):
                with transaction.atomic():
                    delete_visits(visits)
                    self.holding.patients.filter(code=code).delete()

    def publish(self) -> None:
        """The caller holds the study's patients locked, and knows that none has changed."""
        newcomers = self.holding.patients.exclude(code=NAMELESS)
        self._touch(State.PUBLISHED, enrolled=list(newcomers.values_list("pk", flat=True)))
        copies = self._nameless.visits.all()
        copy = copies.filter(timepoint=Cast(OuterRef("pk"), CharField()))
        Visit.objects.filter(pk__in=originals(copies)).update(
            **{field: Subquery(copy.values(field)) for field in OUTCOME}
        )
        original = originals(Visit.objects.filter(pk=OuterRef("visit")))
        Response.objects.filter(visit__in=copies).update(visit=Subquery(original))
        newcomers.update(study=self.study)

    def _move_to_copy(self, response: Response) -> Visit:
        outcome = {field: getattr(response.visit, field) for field in OUTCOME}
        key = str(response.visit.pk)
        response.visit = Visit(patient=self._nameless, timepoint=key, instruments=[], **outcome)
        return response.visit

    def _insert(self, model: type[Patient | Visit | Response], rows: list[Any]) -> None:
        for batch in in_short_writes(rows):
            with transaction.atomic():
                self._touch(State.FILLING)
                model.objects.bulk_create(batch)

    def _touch(self, state: str, **fields: Any) -> None:
        filling = Staging.objects.filter(pk=self.staging.pk, state=State.FILLING)
        if not filling.update(state=state, touched_at=timezone.now(), **fields):
            raise Refusal("Nothing was imported, as the import stood still for too long.")


@contextmanager
def staged(study: Study) -> Iterator[Stage]:
    stage = Stage(study)
    try:
        yield stage
    finally:
        clear(stage.staging.pk)
