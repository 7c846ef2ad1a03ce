"""What follows a staged import, published or not. A sweep finishes it if its process dies."""

from collections.abc import Sequence
from typing import Any

from django.db.models import BigIntegerField, Q, QuerySet
from django.db.models.functions import Cast
from django.utils import timezone

from exchange.models import LEASES, Staging
from patients import alerts, rechecks
from patients.bulk import Pace, batches
from patients.models import Patient, Response, Visit
from studies.models import Amendment, Study

ROWS_A_WRITE = 100

State = Staging.State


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
    pace = Pace()
    _stamp(staging.enrolled, pace)
    visits = _keys(Visit.objects.filter(patient__study=staging.holding))
    for batch in batches(visits, ROWS_A_WRITE):
        if staging.state == State.PUBLISHED:
            _follow_up(staging.holding, Visit.objects.filter(pk__in=batch), pace)
        with pace.write():
            delete_visits(batch)
    for batch in batches(_keys(staging.holding.patients.all()), ROWS_A_WRITE // 2):
        with pace.write():
            Patient.objects.filter(pk__in=batch).delete()
    staging.holding.delete()


def originals(copies: QuerySet[Visit]) -> QuerySet[Visit, Any]:
    """The keys of the visits that these stand in for."""
    return copies.values_list(Cast("timepoint", BigIntegerField()))


def delete_visits(keys: Sequence[int]) -> None:
    Response.objects.filter(visit__in=keys).only("pk").delete()
    Visit.objects.filter(pk__in=keys).only("pk").delete()


def _stamp(newcomers: list[int], pace: Pace) -> None:
    """Their rows bear the time of staging, which whoever asks for changes may have passed."""
    for some in batches(newcomers, ROWS_A_WRITE):
        for batch in batches(_keys(Visit.objects.filter(patient__in=some)), 2 * ROWS_A_WRITE):
            with pace.write():
                Visit.objects.filter(pk__in=batch).update(changed_at=timezone.now())
                Response.objects.filter(visit__in=batch).update(changed_at=timezone.now())


def _follow_up(holding: Study, copies: QuerySet[Visit], pace: Pace) -> None:
    """Update the visits and alerts that depend on the imported responses."""
    protocol = holding.protocol
    wanted = {point.follows for point in protocol.timepoints if point.follows}
    if any(rule.worse_by for rule in protocol.alerts):
        wanted |= {c for c, o in protocol.occasions.items() if o.timepoint.phase == "baseline"}
    bears = Q(timepoint__in=wanted) | Q(dropped=True) | Q(waits_until__isnull=False)
    # Whether a visit was in its window depends on the protocol of the day that it was answered.
    amended = Amendment.objects.values("study")
    bears |= Q(patient__study__in=amended, opens__isnull=False, answered_on__isnull=False)
    touched = Visit.objects.filter(bears, pk__in=originals(copies)).values("patient")
    for patient in Patient.objects.filter(pk__in=touched):
        with pace.write():
            rechecks.recheck(patient=patient, cause=alerts.IMPORTED)


def _keys(rows: QuerySet[Any]) -> list[int]:
    return list(rows.values_list("pk", flat=True))
