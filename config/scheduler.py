"""Celery's scheduler, changed to keep running while the broker is down."""

import logging
from typing import Any

from celery import beat

from config.models import Pulse
from config.tasks import record_pulse

log = logging.getLogger(__name__)


class Scheduler(beat.Scheduler):
    """Runs every periodic task at the start and after an outage, and then on its schedule."""

    # The stock one connects first, and waits or dies if it cannot.
    producer: Any = None
    has_reached_broker: bool | None = None

    def apply_entry(self, entry: Any, producer: Any = None) -> None:
        record_pulse(Pulse.Of.SCHEDULER)
        try:
            for each in [entry] if self.has_reached_broker else self.schedule.values():
                self.apply_async(each, advance=False)
        except Exception as error:
            if self.has_reached_broker is not False:
                log.warning(
                    "The broker takes no messages. The sweeps go on when it does: %s", error
                )
            self.has_reached_broker = False
        else:
            self.has_reached_broker = True
