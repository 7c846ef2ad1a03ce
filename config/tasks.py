"""A worker is heard when it takes a task, which shows that the broker reaches it too."""

from typing import Any

from celery import shared_task
from celery.signals import task_prerun

from config import pulses
from config.models import Pulse


@task_prerun.connect
def give_pulse(task: Any, **_: Any) -> None:
    if queue := (task.request.delivery_info or {}).get("routing_key"):
        pulses.record(Pulse.Of.REPORTS if queue == "reports" else Pulse.Of.SCORING)


@shared_task
def call_report_workers() -> None:
    """Gives them a task to take when there is no report to make."""
