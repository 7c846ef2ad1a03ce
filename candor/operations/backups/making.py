"""Making a backup from one snapshot, without stopping the server."""

import hashlib
import os
import tempfile
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.metadata import version
from pathlib import Path
from typing import IO, Any

from django.db import connection, transaction
from django.utils import timezone

from accounts import audit
from accounts.audit import chain
from candor.operations import schema
from candor.operations.backups import archive
from candor.operations.backups.archive import Backup, Contents, Manifest
from candor.operations.backups.tables import tables_of
from candor_base.refusal import Refusal

ACTION = "backup made"


def write(file: IO[bytes]) -> Manifest:
    """Write the database as it is, even if this release has not upgraded it yet."""
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as zipped, _snapshot():
        made_at, applied, tables = timezone.now(), sorted(schema.applied()), {}
        state = schema.state_after(schema.steps_to(applied, of="The database"))
        for name, table in tables_of(state).items():
            rows, sha256 = archive.add_table(zipped, name, table.lines())
            last_id = table.last_id()
            tables[name] = Contents(
                columns=table.columns, rows=rows, sha256=sha256, last_id=last_id
            )
        manifest = Manifest(
            release=version("candor-epro"),
            made_at=made_at,
            database=connection.vendor,
            migrations={app: [n for of, n in applied if of == app] for app, _ in applied},
            tables=tables,
        )
        zipped.writestr(archive.MANIFEST, manifest.model_dump_json(indent=1))
    file.flush()
    return manifest


def save(path: Path) -> tuple[Manifest, dict[str, Any]]:
    """Save a backup. The file gets its name only after it is on the disk and has been read back."""
    descriptor, unfinished = tempfile.mkstemp(dir=path.parent, prefix=".candor-", suffix=".part")
    try:
        with os.fdopen(descriptor, "w+b") as file:
            write(file)
            os.fsync(descriptor)
            manifest = Backup(file, str(path)).manifest
            file.seek(0)
            digest = hashlib.file_digest(file, "sha256").hexdigest()
        Path(unfinished).replace(path)
    finally:
        Path(unfinished).unlink(missing_ok=True)
    folder = os.open(path.parent, os.O_RDONLY)
    os.fsync(folder)
    os.close(folder)
    return manifest, {"size": path.stat().st_size, "sha256": digest}


def send(stream: IO[bytes]) -> tuple[Manifest, dict[str, Any]]:
    measured: Any = _Measured(stream)
    return write(measured), {"size": measured.size, "sha256": measured.digest.hexdigest()}


def record(*, manifest: Manifest, file: dict[str, Any], by: audit.Actor) -> None:
    audit.note(by, ACTION, chain.end(), as_of=manifest.made_at, rows=manifest.rows, **file)


def check_there_is_data() -> None:
    """Refuse an empty database, so that a mistyped CANDOR_HOME does not give empty backups."""
    if not schema.applied():
        raise Refusal(
            f"There is nothing to back up in {connection.settings_dict['NAME']}. "
            "Check CANDOR_HOME and DATABASE_URL."
        )


@contextmanager
def _snapshot() -> Iterator[None]:
    """Open a transaction that sees one moment throughout, and does not block writers."""
    database: Any = connection
    database.ensure_connection()
    usual, database.transaction_mode = getattr(database, "transaction_mode", None), "DEFERRED"
    try:
        with transaction.atomic():
            if database.vendor == "postgresql":
                isolation = "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY"
                database.cursor().execute(isolation)
            yield
    finally:
        database.transaction_mode = usual


class _Measured:
    """Counts and hashes what is written to a stream that cannot be read back, such as a pipe."""

    def __init__(self, stream: IO[bytes]) -> None:
        self._stream, self.flush = stream, stream.flush
        self.size, self.digest = 0, hashlib.sha256()

    def write(self, content: bytes) -> int:
        self.size += len(content)
        self.digest.update(content)
        return self._stream.write(content)
