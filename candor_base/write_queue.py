"""Make the threads of one process write to SQLite in the order in which they came.

SQLite keeps no queue of writers: one that finds it busy sleeps and looks again, for longer each
time. So in a crowd an unlucky request waits a second while later ones pass it.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from threading import Lock

from django.db import connection

LONGEST_WAIT = 1
"""Seconds. A turn that lasts longer is waiting for another process, so the rest wait with it."""

_turn = Lock()


@contextmanager
def in_turn() -> Iterator[None]:
    """Wait for earlier writers. This is only for fairness: the database's locks guard the data."""
    is_mine = connection.vendor == "sqlite" and _turn.acquire(timeout=LONGEST_WAIT)
    try:
        yield
    finally:
        if is_mine:
            _turn.release()
