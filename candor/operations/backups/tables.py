"""Any model's table as lines of JSON, the same from either database."""

import json
from base64 import b64decode, b64encode
from collections.abc import Iterable, Iterator
from typing import Any

from django.db import connection, models
from django.db.migrations.state import ProjectState
from django.db.models.functions import Cast
from django.utils.duration import duration_iso_string

FLEETING = {"django_session", "accounts_sentform", "config_pulse"}
"""Tables whose rows are not backed up. After a restore, everyone signs in again."""
BATCH_ROWS, BATCH_BYTES = 1000, 4_000_000


class Table:
    def __init__(self, model: type[models.Model]) -> None:
        self.model, self.name = model, model._meta.db_table
        self.fields = list(model._meta.local_concrete_fields)
        self.columns = [str(field.column) for field in self.fields]
        self.quoted = connection.ops.quote_name(self.name)

    def lines(self) -> Iterator[bytes]:
        # JSON goes as its text, which keeps its null apart from the column's own.
        wanted = [
            Cast(f.attname, models.TextField()) if isinstance(f, models.JSONField) else f.attname
            for f in self.fields
        ]
        has_files = any(isinstance(field, models.BinaryField) for field in self.fields)
        rows = self.model._base_manager.order_by(self.model._meta.pk.attname).values_list(*wanted)
        for row in rows.iterator(1 if has_files else BATCH_ROWS):
            yield json.dumps(row, default=_as_text, separators=(",", ":")).encode() + b"\n"

    def load(self, lines: Iterable[bytes], columns: list[str]) -> None:
        """Insert rows with plain SQL, so that no default or timestamp replaces a stored value."""
        fields = [self.fields[self.columns.index(column)] for column in columns]
        names = ", ".join(map(connection.ops.quote_name, columns))
        insert = f"INSERT INTO {self.quoted} ({names}) VALUES ({', '.join(['%s'] * len(fields))})"  # noqa: S608
        with connection.cursor() as cursor:
            for batch in _batches(lines):
                rows = [list(map(_as_stored, fields, json.loads(line))) for line in batch]
                cursor.executemany(insert, rows)

    def count(self) -> int:
        return int(self._query(f"SELECT COUNT(*) FROM {self.quoted}"))  # noqa: S608

    def last_id(self) -> int:
        """Return the highest id ever given. Audit entries name deleted rows, so none is reused."""
        if not self._is_numbered:
            return 0
        if connection.vendor == "sqlite":
            return int(
                self._query("SELECT MAX(seq) FROM sqlite_sequence WHERE name = %s", self.name)
            )
        return int(self._query("SELECT pg_sequence_last_value(%s::regclass)", self._sequence))

    def go_on_from(self, last_id: int) -> None:
        if not (self._is_numbered and last_id):
            return
        if connection.vendor == "sqlite":
            self._query("DELETE FROM sqlite_sequence WHERE name = %s", self.name)
            self._query("INSERT INTO sqlite_sequence VALUES (%s, %s)", self.name, last_id)
        else:
            self._query("SELECT setval(%s, %s)", self._sequence, last_id)

    @property
    def _is_numbered(self) -> bool:
        return isinstance(self.model._meta.pk, models.AutoField)

    @property
    def _sequence(self) -> Any:
        column = self.model._meta.pk.column
        return self._query("SELECT pg_get_serial_sequence(%s, %s)", self.quoted, column)

    def _query(self, statement: str, *values: Any) -> Any:
        with connection.cursor() as cursor:
            cursor.execute(statement, values)
            return cursor.description and (cursor.fetchone()[0] or 0)


def tables_of(state: ProjectState) -> dict[str, Table]:
    found = state.apps.get_models(include_auto_created=True)
    tables = [Table(model) for model in found if model._meta.managed and not model._meta.proxy]
    return {t.name: t for t in sorted(tables, key=lambda t: t.name) if t.name not in FLEETING}


def _as_text(value: Any) -> str:
    if isinstance(value, bytes | memoryview):
        return b64encode(value).decode()
    return duration_iso_string(value) if hasattr(value, "total_seconds") else str(value)


def _as_stored(field: "models.Field[Any, Any]", value: Any) -> Any:
    if value is None or isinstance(field, models.JSONField):
        return value
    if isinstance(field, models.BinaryField):
        return b64decode(value)
    return field.get_db_prep_value(field.to_python(value), connection)


def _batches(lines: Iterable[bytes]) -> Iterator[list[bytes]]:
    batch, size = list[bytes](), 0
    for line in lines:
        batch.append(line)
        size += len(line)
        if len(batch) >= BATCH_ROWS or size >= BATCH_BYTES:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch
