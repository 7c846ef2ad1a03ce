"""Recording that the workers and the scheduler are alive, for the Status page."""

import time
from contextlib import suppress
from typing import Any

from celery import shared_task
from celery.signals import task_prerun
from django.db import Error, connection
from django.utils import timezone

from config.models import Pulse

EVERY_SECONDS = 8

_recorded_at: dict[str, float] = {}


def record_pulse(process: str) -> None:
    """Record that this process is alive, at most every few seconds."""
    if time.monotonic() < _recorded_at.get(process, -EVERY_SECONDS) + EVERY_SECONDS:
        return
    _recorded_at[process] = time.monotonic()
    with suppress(Error):  # the database is away, and the silence says so
        Pulse.objects.update_or_create(process=process, defaults={"heard_at": timezone.now()})
    connection.close()


@task_prerun.connect
def give_pulse(task: Any, **_: Any) -> None:
    if queue := (task.request.delivery_info or {}).get("routing_key"):
        record_pulse(Pulse.Of.REPORTS if queue == "reports" else Pulse.Of.SCORING)


@shared_task
def call_report_workers() -> None:
    """Do nothing. It lets an idle report worker show that the broker reaches it."""
