"""The backup file: a ZIP of `manifest.json` and, for each table, a line of JSON per row."""

import hashlib
import json
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from datetime import datetime
from typing import IO

from pydantic import BaseModel

from candor_base.refusal import Refusal

FORMAT = 1
MANIFEST = "manifest.json"
DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, KeyError, ValueError, RuntimeError, OSError)


class Contents(BaseModel):
    columns: list[str]
    rows: int
    sha256: str
    last_id: int


class Manifest(BaseModel):
    format: int = FORMAT
    release: str
    made_at: datetime
    database: str
    migrations: dict[str, list[str]]
    tables: dict[str, Contents]

    @property
    def rows(self) -> int:
        return sum(table.rows for table in self.tables.values())


def add_table(archive: zipfile.ZipFile, name: str, lines: Iterable[bytes]) -> tuple[int, str]:
    """Add a table. Return its number of rows and its checksum."""
    digest, rows = hashlib.sha256(), 0
    with archive.open(_member(name), "w", force_zip64=True) as member:
        for line in lines:
            member.write(line)
            digest.update(line)
            rows += 1
    return rows, digest.hexdigest()


class Backup:
    """A backup file that has been read to its end and checked."""

    def __init__(self, file: IO[bytes], name: str) -> None:
        self.name = name
        try:
            self._archive = zipfile.ZipFile(file)
            self.manifest = self._read_manifest()
            for table, contents in self.manifest.tables.items():
                self._check(table, contents)
        except DAMAGE:
            raise Refusal(
                f"{name} is not a backup of Candor, or is damaged or cut short."
            ) from None

    def lines(self, table: str) -> Iterator[bytes]:
        with self._archive.open(_member(table)) as member:
            yield from member

    def _read_manifest(self) -> Manifest:
        given = json.loads(self._archive.read(MANIFEST))
        if isinstance(given, dict) and given["format"] != FORMAT:
            raise Refusal(
                f"{self.name} is from a newer release of Candor than this one, which does not know "
                f"its format {given['format']}. Use that release, or a later one."
            )
        return Manifest.model_validate(given)

    def _check(self, table: str, contents: Contents) -> None:
        with self._archive.open(_member(table)) as member:
            digest = hashlib.file_digest(member, "sha256")  # type: ignore[call-overload]
        if digest.hexdigest() != contents.sha256:
            raise Refusal(f"{self.name} is damaged: the table {table} does not fit its checksum.")


def _member(table: str) -> str:
    return f"tables/{table}.jsonl"
