"""Divide a rescoring into batches, which workers claim one at a time."""

import os
import socket

from django.db import transaction
from django.db.models import Max, QuerySet
from django.utils import timezone

from candor_base.jobs.leases import Claim, unclaimed
from patients.bulk import batches
from patients.models import Rescoring, RescoringBatch, Response
from patients.models.responses import ResponseQuerySet

BATCH = 100


def responses_under(rule: Rescoring) -> ResponseQuerySet:
    standing = Response.objects.standing()
    return standing.filter(version=rule.answered_id, visit__patient__study=rule.study_id)


def cut() -> None:
    """Make batches of the responses that need rescoring and are in no batch yet."""
    last = Response.objects.aggregate(last=Max("pk"))["last"] or 0
    for rule in Rescoring.objects.filter(batched_to__lt=last):
        uncut = responses_under(rule).filter(pk__gt=rule.batched_to, pk__lte=last).order_by("pk")
        keys = list(uncut.values_list("pk", flat=True))
        made = [RescoringBatch(rule=rule, first=b[0], last=b[-1]) for b in batches(keys, BATCH)]
        with transaction.atomic():
            # It has changed if another worker has cut it, or the study has moved again.
            unchanged = Rescoring.objects.filter(pk=rule.pk, batched_to=rule.batched_to)
            if unchanged.update(batched_to=last):
                RescoringBatch.objects.bulk_create(made)


def free() -> QuerySet[RescoringBatch]:
    return RescoringBatch.objects.filter(unclaimed(), done=False)


def claim() -> RescoringBatch | None:
    """Claim the next batch. Its rule cannot go out of date: a new rule deletes the batches."""
    worker = f"{socket.gethostname()} {os.getpid()}"
    taken = Claim.take(free().select_related("rule"), claimed_at=timezone.now(), worker=worker)
    return taken.job if taken else None
