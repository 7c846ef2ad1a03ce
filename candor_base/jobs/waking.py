"""Telling a worker that there is work. Nothing depends on it: a sweep finds the work anyway."""

import logging
import threading

from celery import current_app
from django.db import transaction

log = logging.getLogger(__name__)
_senders = threading.Semaphore(8)


def wake(task: str, *arguments: int) -> None:
    """Queue a task after the commit, from another thread, so that no request waits for it."""

    def send() -> None:
        try:
            current_app.send_task(task, arguments)
        except Exception as error:
            log.warning("The broker did not take %s, which waits for a sweep: %s", task, error)
        finally:
            _senders.release()

    def start() -> None:
        if _senders.acquire(blocking=False):
            threading.Thread(target=send, name="waking", daemon=True).start()

    transaction.on_commit(start, robust=True)
