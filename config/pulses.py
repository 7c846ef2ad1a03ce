"""Workers and the scheduler say that they are alive, for the status page."""

import time
from contextlib import suppress

from django.db import Error, connection
from django.utils import timezone

from config.models import Pulse

EVERY_SECONDS = 8

_told: dict[str, float] = {}


def record(process: str) -> None:
    """Is written every few seconds at most."""
    if time.monotonic() < _told.get(process, -EVERY_SECONDS) + EVERY_SECONDS:
        return
    _told[process] = time.monotonic()
    with suppress(Error):  # the database is away, and the silence says so
        Pulse.objects.update_or_create(process=process, defaults={"heard_at": timezone.now()})
    connection.close()
