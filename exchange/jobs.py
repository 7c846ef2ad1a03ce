"""Run exports and imports on a worker, and keep their files in the database."""

import shutil
import time
import zlib
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import IO

from django.conf import settings
from django.db.models import F, Q
from django.utils import timezone
from django.utils.translation import gettext as _

from candor_base.jobs import leases
from candor_base.jobs.leases import LEASE, attempt, unclaimed
from candor_base.jobs.waking import wake
from candor_base.refusal import Refusal
from exchange.models import KEPT_FOR, LEASES, Job, Piece

RESEND_AFTER = LEASE
"""A job that nobody has claimed by then is queued again, in case its message was lost."""
MOST_ATTEMPTS = len(LEASES)
PIECE_BYTES = 1_000_000
SCRATCH = "export-"
"""The prefix of the temporary folders of exports. A killed worker leaves its folder behind."""

State = Job.State


class Claim(leases.Claim[Job]):
    _reported_at = 0.0

    def progress(self, share: float) -> None:
        """Record how far the job has got, at most once a second."""
        if time.monotonic() - self._reported_at >= 1:
            self.update(percent=min(99, int(100 * share)))
            self._reported_at = time.monotonic()


def wake_worker(pk: int) -> None:
    wake("exchange.tasks.run_job", pk)


def run(pk: int, work: Callable[[Claim], None]) -> bool:
    """Do a job, unless it is finished or claimed. Return whether it ran."""
    unfinished = Job.objects.filter(pk=pk, state__in=[State.QUEUED, State.RUNNING])
    if not (claim := Claim.take(unfinished, state=State.RUNNING, attempts=F("attempts") + 1)):
        return False
    with attempt(
        f"Job {pk}",
        renew=claim.update,
        fail=lambda why: claim.release(state=State.FAILED, failure=why),
    ):
        if claim.job.attempts >= MOST_ATTEMPTS:
            raise Refusal(_("The worker stopped each time it tried. It may need more memory."))
        work(claim)
    return True


def mark_due() -> list[int]:
    """Queue again the jobs whose message was lost or whose worker died, and return their keys."""
    now = timezone.now()
    unanswered = Q(state=State.QUEUED, touched_at__lte=now - RESEND_AFTER)
    due = Job.objects.filter(unanswered | Q(state=State.RUNNING), unclaimed())
    if chosen := list(due.order_by("pk").values_list("pk", flat=True)):
        due.filter(pk__in=chosen).update(state=State.QUEUED, touched_at=now, leased_until=None)
    return chosen


def expire() -> None:
    """Delete the jobs, files and temporary folders that are older than `KEPT_FOR`."""
    for job in Job.objects.filter(unclaimed(), asked_at__lte=timezone.now() - KEPT_FOR):
        drop_file(job)
        job.delete()
    for folder in settings.HOME.glob(f"{SCRATCH}*"):
        with suppress(FileNotFoundError):
            if time.time() - folder.stat().st_mtime > KEPT_FOR.total_seconds():
                shutil.rmtree(folder)


def keep_file(job: Job, stream: IO[bytes]) -> int:
    """Store a file in pieces, so that no write is long, and return its size."""
    size = 0
    while content := stream.read(PIECE_BYTES):
        Piece.objects.create(job_id=job.pk, claim=job.claim, content=zlib.compress(content, 1))
        size += len(content)
    return size


def file_of(job: Job, claim: int) -> Iterator[bytes]:
    pieces = Piece.objects.filter(job=job.pk, claim=claim).order_by("pk")
    for pk in list(pieces.values_list("pk", flat=True)):
        yield zlib.decompress(pieces.get(pk=pk).content)


def drop_file(job: Job) -> None:
    for pk in list(Piece.objects.filter(job=job.pk).values_list("pk", flat=True)):
        Piece.objects.filter(pk=pk).delete()
