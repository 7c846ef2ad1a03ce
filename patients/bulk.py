"""Writing many rows without holding up the tablets.

SQLite has one writer at a time, and keeps no queue: whoever waits looks again now and then. So a
long job gets its rows ready before each transaction, and stays away for a while after it.
"""

import json
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cache, partial
from itertools import chain
from typing import Any, TypeVar

from django.db import DEFAULT_DB_ALIAS, connection, connections, models, transaction
from django.utils import timezone

REST = 2
"""After a write, the lock is left alone for this many times as long as it was held."""
LONGEST_REST = 0.1
CROWDED_REST = 5
"""Both are this many times longer while others are writing too."""
WAITED, CROWDED_FOR = 0.001, 2.0
"""Seconds. SQLite's shortest wait for its lock shows a crowd, which is remembered for a while."""

T = TypeVar("T")

as_json = json.JSONEncoder(separators=(",", ":"), check_circular=False).encode


class Pace:
    """One job's transactions. Whatever else the job does between them counts as rest."""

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


class Insert:
    """As `bulk_create`, which would spend most of its transaction turning rows into SQL."""

    def __init__(self, rows: Sequence[models.Model]) -> None:
        self._rows, meta, quoted = rows, rows[0]._meta, connection.ops.quote_name
        fields = [field for field in meta.concrete_fields if not field.primary_key]
        columns = [_stored(field, rows) for field in fields]
        self._values = list(chain.from_iterable(zip(*columns, strict=True)))
        names = ", ".join(quoted(str(field.column)) for field in fields)
        places = ", ".join([f"({', '.join(['%s'] * len(fields))})"] * len(rows))
        self._sql = f"INSERT INTO {quoted(meta.db_table)} ({names}) VALUES {places} RETURNING id"  # noqa: S608

    def run(self) -> None:
        """Gives each row its key."""
        with connection.cursor() as cursor:
            cursor.execute(self._sql, self._values)
            for row, (key,) in zip(self._rows, sorted(cursor.fetchall()), strict=True):
                row.pk = key


def _stored(field: "models.Field[Any, Any]", rows: Sequence[models.Model]) -> list[Any]:
    values = [getattr(row, field.attname) for row in rows]
    if isinstance(field, models.JSONField):
        return [None if value is None else as_json(value) for value in values]
    if isinstance(field, models.ForeignKey):  # its row may have been saved since it was assigned
        related = (field.get_cached_value(row, None) for row in rows)
        return [other.pk if other else key for other, key in zip(related, values, strict=True)]
    if getattr(field, "auto_now", False) or getattr(field, "auto_now_add", False):
        values = [timezone.now()] * len(rows)
    prepared = partial(field.get_db_prep_save, connection=connections[DEFAULT_DB_ALIAS])
    return list(map(cache(prepared), values))
