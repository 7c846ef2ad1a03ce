"""Cutting a rescoring into batches, which workers claim one at a time."""

import os
import socket

from django.db import transaction
from django.db.models import Max, Q, QuerySet
from django.utils import timezone

from candor_base.jobs.leases import LEASE
from patients.bulk import Insert, batches
from patients.models import Rescoring, RescoringBatch, Response
from patients.models.responses import ResponseQuerySet

BATCH = 100
ROWS_A_STATEMENT = 1000


def responses_under(rule: Rescoring) -> ResponseQuerySet:
    standing = Response.objects.standing()
    return standing.filter(version=rule.answered_id, visit__patient__study=rule.study_id)


def cut() -> None:
    """Put in a batch each response that is under a rule and in none yet."""
    last = Response.objects.aggregate(last=Max("pk"))["last"] or 0
    for rule in Rescoring.objects.filter(batched_to__lt=last):
        uncut = responses_under(rule).filter(pk__gt=rule.batched_to, pk__lte=last).order_by("pk")
        keys = list(uncut.values_list("pk", flat=True))
        made = [RescoringBatch(rule=rule, first=b[0], last=b[-1]) for b in batches(keys, BATCH)]
        inserts = list(map(Insert, batches(made, ROWS_A_STATEMENT)))
        with transaction.atomic():
            # Unless another worker has cut it, or the study has moved again.
            if Rescoring.objects.filter(pk=rule.pk, batched_to=rule.batched_to).update(
                batched_to=last
            ):
                for insert in inserts:
                    insert.run()


def free() -> QuerySet[RescoringBatch]:
    """Those that nobody has claimed, or whose worker has died."""
    unheld = Q(claimed_at=None) | Q(claimed_at__lte=timezone.now() - LEASE)
    return RescoringBatch.objects.filter(unheld, done=False)


def claim() -> RescoringBatch | None:
    """It comes with its rule as that stood when the batch was cut: a move deletes the batches."""
    worker = f"{socket.gethostname()} {os.getpid()}"
    while batch := free().select_related("rule").order_by("pk").first():
        if free().filter(pk=batch.pk).update(claimed_at=timezone.now(), worker=worker):
            return batch
    return None
