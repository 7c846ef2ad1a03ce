"""How large a table may be. docs/security.md lists the same figures."""

from pathlib import Path

from candor_base.refusal import Refusal, read_bytes

MOST_BYTES = 500_000_000
MOST_UNPACKED_BYTES = 500_000_000
MOST_ROWS = 2_000_000
MOST_COLUMNS = 16_384
MOST_CELLS = 100_000_000


def check_bytes(name: str, size: int) -> None:
    if size > MOST_BYTES:
        raise Refusal(f"{name} is larger than {MOST_BYTES // 1_000_000} MB. Split it into parts.")


def check_unpacked(name: str, size: int) -> None:
    if size > MOST_UNPACKED_BYTES:
        most = MOST_UNPACKED_BYTES // 1_000_000
        raise Refusal(f"{name} unpacks to more than {most} MB. Save the sheet as CSV.")


def check_shape(name: str, rows: int, columns: int) -> None:
    for count, most, what in (
        (rows, MOST_ROWS, "rows"),
        (columns, MOST_COLUMNS, "columns"),
        (rows * columns, MOST_CELLS, "cells"),
    ):
        if count > most:
            raise Refusal(f"{name} has more than {most:,} {what}. Split it into parts.")


def read_file(path: Path) -> bytes:
    """Read a file's bytes. Refuse one that is too large without reading it."""
    try:
        size = path.stat().st_size
    except OSError:
        size = 0  # read_bytes says what is wrong
    check_bytes(str(path), size)
    return read_bytes(path)
