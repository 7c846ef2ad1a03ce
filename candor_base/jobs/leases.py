"""A worker holds a job for a short lease, which a heartbeat renews for as long as it lives."""

import logging
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from datetime import timedelta

from django.conf import settings
from django.db import Error, connection

from candor_base.outages import outage
from candor_base.refusal import Refusal

LEASE = timedelta(seconds=settings.JOB_LEASE_SECONDS)
"""A claim that has not been renewed for this long belongs to a worker that died."""
BEAT_SECONDS = settings.JOB_LEASE_SECONDS / 6

log = logging.getLogger(__name__)


@contextmanager
def heartbeat(renew: Callable[[], object]) -> Iterator[None]:
    """Call `renew` every few seconds until the block ends. It must touch only its own claim.

    A worker that stalls may lose its lease all the same, so its last write must check the claim.
    """
    ended = threading.Event()

    def beat() -> None:
        while not ended.wait(BEAT_SECONDS):
            with suppress(Error):  # the database is away, and the next beat tries again
                renew()
            connection.close()

    threading.Thread(target=beat, name="heartbeat", daemon=True).start()
    try:
        yield
    finally:
        ended.set()


@contextmanager
def attempt(
    what: str, *, renew: Callable[[], object], fail: Callable[[str], object]
) -> Iterator[None]:
    """Hold a claimed job while the block does it. `fail` is given the words for whoever waits."""
    try:
        with heartbeat(renew):
            yield
    except Refusal as refusal:
        fail(str(refusal))
    except Exception as error:
        if outage(error):
            raise  # the lease runs out, and the job is taken up again
        log.exception("%s failed", what)
        fail("The worker’s log has the cause.")
