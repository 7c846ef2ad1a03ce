"""What follows a staged import, published or not. A sweep finishes it if its process dies."""

import time
from collections.abc import Iterator
from typing import Any, TypeVar

from django.db import connection, transaction
from django.db.models import BigIntegerField, QuerySet
from django.db.models.functions import Cast
from django.utils import timezone

from exchange.jobs import LEASES
from exchange.models import Staging
from patients.models import Patient, Response, Visit
from patients.scheduling import reschedule
from studies.models import Study

ROWS_A_WRITE = 150
PAUSE = 0.01
"""Seconds between writes that would follow at once: SQLite keeps no queue of waiting writers."""

State = Staging.State
T = TypeVar("T")


def in_short_writes(rows: list[T], size: int = ROWS_A_WRITE) -> Iterator[list[T]]:
    for start in range(0, len(rows), size):
        if start and not connection.in_atomic_block:
            time.sleep(PAUSE)
        yield rows[start : start + size]


def sweep() -> list[int]:
    """The stagings whose import has died, to be cleared. Each is given out once in a lease."""
    silent = Staging.objects.filter(touched_at__lte=timezone.now() - LEASES[-1])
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
    _stamp(staging.enrolled)
    for batch in in_short_writes(_keys(Visit.objects.filter(patient__study=staging.holding))):
        if staging.state == State.PUBLISHED:
            _place_followers(staging.holding, Visit.objects.filter(pk__in=batch))
        delete_visits(batch)
    for batch in in_short_writes(_keys(staging.holding.patients.all())):
        Patient.objects.filter(pk__in=batch).delete()
    staging.holding.delete()


def originals(copies: QuerySet[Visit]) -> QuerySet[Visit, Any]:
    """The keys of the visits that these stand in for."""
    return copies.values_list(Cast("timepoint", BigIntegerField()))


@transaction.atomic
def delete_visits(keys: list[int]) -> None:
    Response.objects.filter(visit__in=keys).delete()
    Visit.objects.filter(pk__in=keys).delete()


def _stamp(newcomers: list[int]) -> None:
    """Their rows bear the time of staging, which whoever asks for changes may have passed."""
    for start in range(0, len(newcomers), ROWS_A_WRITE):
        visits = Visit.objects.filter(patient__in=newcomers[start : start + ROWS_A_WRITE])
        for batch in in_short_writes(_keys(visits), 4 * ROWS_A_WRITE):
            Visit.objects.filter(pk__in=batch).update(changed_at=timezone.now())
            Response.objects.filter(visit__in=batch).update(changed_at=timezone.now())


def _place_followers(holding: Study, copies: QuerySet[Visit]) -> None:
    """Move the visits that hang on the day on which an imported one was answered."""
    followed = {point.follows for point in holding.protocol.timepoints if point.follows}
    dated = originals(copies.exclude(answered_on=None))
    moved = Visit.objects.filter(pk__in=dated, timepoint__in=followed).values("patient")
    for (patient,) in in_short_writes(list(Patient.objects.filter(pk__in=moved)), 1):
        with transaction.atomic():
            patient.lock()
            reschedule(patient)


def _keys(rows: QuerySet[Any]) -> list[int]:
    return list(rows.values_list("pk", flat=True))
