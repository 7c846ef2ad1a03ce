"""Bringing many patients' visits and alerts up to date, one short transaction for each."""

from collections.abc import Collection

from django.db import transaction

from patients import alerts, scheduling, scores
from patients.bulk import Pace
from patients.models import Patient, Recheck, RescoringBatch

BATCH = 200
"""After this many patients the task is queued again, so that mail and scores need not wait."""

CAUSES: dict[str, alerts.Cause] = {
    Recheck.Cause.AMENDMENT: alerts.AMENDED,
    Recheck.Cause.RESCORING: alerts.RESCORED,
    Recheck.Cause.UPGRADE: alerts.UPGRADED,
}


def queue_rechecks(patients: Collection[int], cause: Recheck.Cause) -> None:
    """Have a worker recheck the patients with these keys, once this transaction is committed."""
    Recheck.objects.bulk_create((Recheck(patient_id=key, cause=cause) for key in patients), 400)
    scores.wake_scorer()


def recheck_batch() -> None:
    # Half-way through a rescoring, a score and its baseline may not be comparable.
    rescoring = RescoringBatch.objects.filter(done=False).values("rule__study")
    waiting = Recheck.objects.exclude(patient__study__in=rescoring).select_related("patient")
    batch, pace = list(waiting.order_by("pk")[:BATCH]), Pace()
    for each in batch:
        with pace.write():
            each.patient.lock()
            is_mine, _ = Recheck.objects.filter(pk=each.pk).delete()
            if is_mine:
                recheck(patient=each.patient, cause=CAUSES[each.cause])
    if len(batch) == BATCH:
        scores.wake_scorer()


@transaction.atomic
def recheck(*, patient: Patient, cause: alerts.Cause) -> None:
    """Update a patient's visits and alerts to match their record."""
    patient.lock()
    begun = patient.visits.filter(done=False, responses__isnull=False).distinct()
    completed = [visit for visit in begun if scheduling.update_completion(visit)]
    changes = list(scheduling.changes(patient))
    scheduling.save_changes(changes)
    alerts.check_patient(patient, cause)
    if changes or completed:
        patient.study.mark_changed()
