"""Storing an import without holding up the tablets.

Its rows are written in short transactions to a holding study, which no query finds. New patients
wait there whole. A response of a patient who is enrolled already waits at a copy of its visit,
which belongs to a nameless patient and has the real visit's key for its timepoint. Publishing
then takes three statements, though for those patients they rewrite every new response.
"""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any
from uuid import uuid4

from django.db import connection, transaction
from django.utils import timezone

from candor_base.refusal import Refusal
from exchange.imports.clearing import ROWS_A_WRITE, clear, delete_visits
from exchange.imports.planning import Plan
from exchange.models import Staging
from patients import scores
from patients.bulk import Insert, Pace, batches
from patients.models import Patient, Response, Visit
from studies.models import HOLDING, Study

NAMELESS = ""
OUTCOME = ("done", "answered_on", "missed_because")
TAKE_OUTCOMES = f"""
    UPDATE patients_visit SET changed_at = %s, {", ".join(f"{f} = copy.{f}" for f in OUTCOME)}
    FROM patients_visit AS copy
    WHERE copy.patient_id = %s AND patients_visit.id = CAST(copy.timepoint AS bigint)
"""  # noqa: S608
TAKE_RESPONSES = """
    UPDATE patients_response SET changed_at = %s, visit_id = CAST(copy.timepoint AS bigint)
    FROM patients_visit AS copy
    WHERE copy.patient_id = %s AND patients_response.visit_id = copy.id
"""

State = Staging.State


class Stage:
    def __init__(self, study: Study) -> None:
        self.study, self._pace = study, Pace()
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
        scores.set_scores([response for response in made if response.is_counted])
        newcomers = [plan.patient for plan in plans if plan.patient.pk is None]
        for patient in newcomers:
            patient.study = self.holding
        for plan in plans:
            if plan.patient.pk:
                plan.visits = [self._move_to_copy(response) for response in plan.responses]
        self._insert(newcomers)
        self._insert([visit for plan in plans for visit in plan.visits])
        self._insert(made)
        self._copies |= {plan.patient.code: [visit.pk for visit in plan.visits] for plan in plans}

    def discard(self, codes: Iterable[str]) -> None:
        for code in codes:
            if visits := self._copies.pop(code, None):
                with self._pace.write():
                    delete_visits(visits)
                    self.holding.patients.filter(code=code).delete()

    def publish(self) -> None:
        """The caller holds the study and these patients locked, and knows that none has changed."""
        newcomers = self.holding.patients.exclude(code=NAMELESS)
        self._touch(State.PUBLISHED, enrolled=list(newcomers.values_list("pk", flat=True)))
        now = connection.ops.adapt_datetimefield_value(timezone.now())
        with connection.cursor() as cursor:  # the ORM has no UPDATE with a join
            for statement in (TAKE_OUTCOMES, TAKE_RESPONSES):
                cursor.execute(statement, [now, self._nameless.pk])
        newcomers.update(study=self.study)

    def _move_to_copy(self, response: Response) -> Visit:
        outcome = {field: getattr(response.visit, field) for field in OUTCOME}
        key = str(response.visit.pk)
        response.visit = Visit(patient=self._nameless, timepoint=key, instruments=[], **outcome)
        return response.visit

    def _insert(self, rows: list[Any]) -> None:
        for insert in map(Insert, batches(rows, ROWS_A_WRITE)):
            with self._pace.write():
                self._touch(State.FILLING)
                insert.run()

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
