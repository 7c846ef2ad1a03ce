"""How one worker at a time gets a job, and how another takes it over if that worker dies.

A job is a row of a model that inherits `Leased`. A worker takes a `Claim` on the row, which lasts
for a short lease. A heartbeat renews the lease while the worker lives. Every write through the
claim checks that the claim still stands, so a worker that stalled and was replaced stores nothing.

    if claim := Claim.take(Letter.objects.filter(text=None)):
        with heartbeat(claim.update):
            claim.release(text=compose(claim.job))

If the block raises, the lease runs out and the job is tried again. Use `attempt` in place of
`heartbeat` to record a failure instead. To store results in other tables, write them in one
transaction with `release`.
"""

import logging
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from datetime import datetime, timedelta
from typing import Any, Generic, Self, TypeVar

from django.conf import settings
from django.db import Error, connection, models
from django.utils import timezone
from django.utils.translation import gettext as _

from candor_base.outages import outage
from candor_base.refusal import Refusal

LEASE = timedelta(seconds=settings.JOB_LEASE_SECONDS)
BEAT_SECONDS = settings.JOB_LEASE_SECONDS / 6

log = logging.getLogger(__name__)


class Leased(models.Model):
    """A row that one worker at a time may work on."""

    # The number of the latest claim.
    claim = models.PositiveIntegerField(default=0)
    # When that claim runs out. Setting it to null ends the claim at once.
    leased_until = models.DateTimeField(null=True)
    # When a worker last took or renewed a claim.
    heard_at = models.DateTimeField(null=True)

    class Meta:
        abstract = True

    @property
    def lease(self) -> timedelta:
        """How long a claim on this job lasts without being renewed."""
        return LEASE


J = TypeVar("J", bound=Leased)


def unclaimed() -> models.Q:
    """Return a filter for the jobs that have no claim, or whose claim has run out."""
    return models.Q(leased_until=None) | models.Q(leased_until__lte=timezone.now())


class ClaimLost(Exception):
    """The job was deleted, released or given to another worker."""


class Claim(Generic[J]):
    """One worker's right to a job. `job` is the row as it was read, with this claim's number."""

    def __init__(self, job: J) -> None:
        self.job = job

    @classmethod
    def take(cls, due: models.QuerySet[J], **changes: Any) -> Self | None:
        """Claim the first unclaimed job in `due`, and store `changes` in the same update."""
        while job := due.filter(unclaimed()).first():
            claim = cls(job)
            # These conditions are on the row itself and not inside `due`, because PostgreSQL does
            # not evaluate a join or a subquery again after it has waited for another writer.
            unchanged = claim._row().filter(leased_until=job.leased_until)
            still_due = unchanged.filter(pk__in=due.filter(pk=job.pk))
            if still_due.update(**changes, claim=job.claim + 1, **claim._renewal()):
                job.claim += 1
                return claim
        return None

    @classmethod
    def create(cls, job: J) -> Self:
        job.leased_until = timezone.now() + job.lease
        job.save()
        return cls(job)

    def update(self, **fields: Any) -> None:
        """Renew the lease and store `fields`, or raise `ClaimLost`."""
        if not self._row().exclude(leased_until=None).update(**self._renewal() | fields):
            raise ClaimLost

    def release(self, **fields: Any) -> None:
        """End the claim and store `fields`, or raise `ClaimLost`."""
        self.update(**fields, leased_until=None)

    def _row(self) -> models.QuerySet[J]:
        return models.QuerySet(type(self.job)).filter(pk=self.job.pk, claim=self.job.claim)

    def _renewal(self) -> dict[str, datetime]:
        now = timezone.now()
        return {"heard_at": now, "leased_until": now + self.job.lease}


@contextmanager
def heartbeat(renew: Callable[[], object]) -> Iterator[None]:
    """Call `renew` every few seconds while the block runs. `ClaimLost` ends the block quietly."""
    ended = threading.Event()

    def beat() -> None:
        while not ended.wait(BEAT_SECONDS):
            with suppress(Error, ClaimLost):  # the block's own next write will meet either
                renew()
            connection.close()

    threading.Thread(target=beat, name="heartbeat", daemon=True).start()
    try:
        yield
    except ClaimLost:
        log.warning("A worker lost its claim on a job, and stopped working on it")
    finally:
        ended.set()


@contextmanager
def attempt(
    what: str, *, renew: Callable[[], object], fail: Callable[[str], object]
) -> Iterator[None]:
    """Run the block with a heartbeat. If it fails, call `fail` with a message for the user."""
    with heartbeat(renew):
        try:
            yield
        except Refusal as refusal:
            fail(str(refusal))
        except Exception as error:
            if isinstance(error, ClaimLost) or outage(error):
                raise  # after an outage the lease runs out, and the job is tried again
            log.exception("%s failed", what)
            fail(_("An unexpected error occurred. The cause is in the worker’s log."))
