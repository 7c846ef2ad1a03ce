"""Write many rows without holding up the tablets.

SQLite has one writer at a time, and keeps no queue: whoever waits looks again now and then. So a
long job gets its rows ready before each transaction, and stays away for a while after it.
"""

import json
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import TypeVar

from django.db import connection, transaction

REST = 2
"""After a write, the lock is left alone for this many times as long as it was held."""
LONGEST_REST = 0.1
CROWDED_REST = 5
"""Both are this many times longer while others are writing too."""
WAITED, CROWDED_FOR = 0.001, 2.0
"""In seconds: a wait this long for the lock shows other writers, for this long afterwards."""

T = TypeVar("T")

as_json = json.JSONEncoder(separators=(",", ":"), check_circular=False).encode


class Pace:
    """Puts a rest between one job's transactions. Other work between them counts as rest."""

    def __init__(self) -> None:
        self._next = self._crowded_until = 0.0

    @contextmanager
    def write(self) -> Iterator[None]:
        if connection.vendor == "sqlite" and not connection.in_atomic_block:
            time.sleep(max(0, self._next - time.monotonic()))
        asked = time.monotonic()
        with transaction.atomic():
            began = time.monotonic()
            yield
        ended = time.monotonic()
        if began - asked >= WAITED:
            self._crowded_until = ended + CROWDED_FOR
        rest = min(LONGEST_REST, REST * (ended - began))
        self._next = ended + rest * (CROWDED_REST if ended < self._crowded_until else 1)


def batches(rows: Sequence[T], size: int) -> Iterator[Sequence[T]]:
    return (rows[start : start + size] for start in range(0, len(rows), size))
