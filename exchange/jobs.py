"""Claiming and sweeping exports and imports. The broker only wakes a worker."""

import logging
import shutil
import time
import zlib
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import IO, Any

from django.conf import settings
from django.db.models import F, Q
from django.utils import timezone

from candor_base.jobs.leases import LEASE, attempt
from candor_base.jobs.waking import wake
from candor_base.refusal import Refusal
from exchange.models import KEPT_FOR, Job, Piece

RESEND_AFTER = LEASE
"""A job that nobody has claimed by then is queued again, in case its message was lost."""
LEASES = (LEASE, 4 * LEASE, 16 * LEASE)
"""One for each attempt. They grow, in case a library's long call is what stops the heartbeat."""
MOST_ATTEMPTS = len(LEASES)
PIECE_BYTES = 1_000_000
SCRATCH = "export-"
"""Begins the name of a folder in which a file is made, which a killed worker leaves behind."""

State = Job.State
log = logging.getLogger(__name__)


class ClaimLost(Exception):
    """The job has expired, or has been given to another worker."""


class Claim:
    """A worker's hold on a job."""

    def __init__(self, job: Job) -> None:
        self.job = job
        self._told = time.monotonic()

    def update(self, **fields: Any) -> None:
        mine = Job.objects.filter(pk=self.job.pk, claim=self.job.claim, state=State.RUNNING)
        if not mine.update(touched_at=timezone.now(), **fields):
            raise ClaimLost

    def progress(self, share: float) -> None:
        """Is written once a second at most."""
        if time.monotonic() - self._told >= 1:
            self.update(percent=min(99, int(100 * share)))
            self._told = time.monotonic()


def wake_worker(pk: int) -> None:
    wake("exchange.tasks.run_job", pk)


def run(pk: int, work: Callable[[Claim], None]) -> bool:
    """Do a job, unless it is done or another worker has it. Says whether it ran."""
    now = timezone.now()
    free = Job.objects.filter(Q(state=State.QUEUED) | _abandoned(), pk=pk)
    if (job := free.first()) is None or not free.filter(claim=job.claim).update(
        state=State.RUNNING, touched_at=now, claim=F("claim") + 1, attempts=F("attempts") + 1
    ):
        return False
    job.claim += 1
    mine = Job.objects.filter(pk=pk, claim=job.claim, state=State.RUNNING)
    with attempt(
        f"Job {pk}",
        renew=lambda: mine.update(touched_at=timezone.now()),
        fail=lambda why: mine.update(state=State.FAILED, failure=why),
    ):
        if job.attempts >= MOST_ATTEMPTS:
            raise Refusal("The worker stopped each time that it tried. It may be short of memory.")
        try:
            work(Claim(job))
        except ClaimLost:
            log.warning("Job %s was taken from its worker", pk)
    return True


def mark_due() -> list[int]:
    """The jobs to queue again now."""
    now = timezone.now()
    unclaimed = Q(state=State.QUEUED, touched_at__lte=now - RESEND_AFTER)
    due = Job.objects.filter(unclaimed | _abandoned())
    if chosen := list(due.order_by("pk").values_list("pk", flat=True)):
        due.filter(pk__in=chosen).update(state=State.QUEUED, touched_at=now)
    return chosen


def expire() -> None:
    old = Job.objects.filter(asked_at__lte=timezone.now() - KEPT_FOR)
    for job in old.filter(~Q(state=State.RUNNING) | _abandoned()):
        drop_file(job)
        job.delete()
    for folder in settings.HOME.glob(f"{SCRATCH}*"):
        with suppress(FileNotFoundError):
            if time.time() - folder.stat().st_mtime > KEPT_FOR.total_seconds():
                shutil.rmtree(folder)


def keep_file(job: Job, stream: IO[bytes]) -> int:
    """A piece at a time, so that no write is long. Returns the file's size."""
    size = 0
    while content := stream.read(PIECE_BYTES):
        Piece.objects.create(job_id=job.pk, claim=job.claim, content=zlib.compress(content, 1))
        size += len(content)
    return size


def file_of(job: Job, claim: int) -> Iterator[bytes]:
    """The file that was kept under that claim."""
    pieces = Piece.objects.filter(job=job.pk, claim=claim).order_by("pk")
    for pk in list(pieces.values_list("pk", flat=True)):
        yield zlib.decompress(pieces.get(pk=pk).content)


def drop_file(job: Job) -> None:
    for pk in list(Piece.objects.filter(job=job.pk).values_list("pk", flat=True)):
        Piece.objects.filter(pk=pk).delete()


def _abandoned() -> Q:
    silent = Q()
    for attempts, lease in enumerate(LEASES, 1):
        silent |= Q(attempts__lte=attempts, touched_at__lte=timezone.now() - lease)
    return Q(state=State.RUNNING) & (silent | Q(touched_at__lte=timezone.now() - LEASES[-1]))
