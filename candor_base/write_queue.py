"""Taking turns to write, among the threads of one process.

SQLite keeps no queue of writers: one that finds it busy sleeps and looks again, for longer each
time. So in a crowd an unlucky request waits a second while later ones pass it.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from threading import Lock

from django.db import connection

PATIENCE = 1
"""Seconds. A turn that lasts longer is waiting for another process, so the rest wait with it."""

_turn = Lock()


@contextmanager
def in_turn() -> Iterator[None]:
    """It only makes waits fair. The database's own locks keep the data right."""
    is_mine = connection.vendor == "sqlite" and _turn.acquire(timeout=PATIENCE)
    try:
        yield
    finally:
        if is_mine:
            _turn.release()
