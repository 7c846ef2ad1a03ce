"""Telling a failure that will pass, such as a full disk, from a fault in Candor."""

import errno
import sqlite3

from django.db import InterfaceError, OperationalError

FULL = "The server’s disk is full, or cannot be written."
BUSY = "The database is busy."
AWAY = "The database does not answer."

OF_FILES = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
OF_SQLITE = {
    sqlite3.SQLITE_FULL: FULL,
    sqlite3.SQLITE_IOERR: FULL,
    sqlite3.SQLITE_READONLY: FULL,
    sqlite3.SQLITE_BUSY: BUSY,
    sqlite3.SQLITE_LOCKED: BUSY,
    sqlite3.SQLITE_CANTOPEN: AWAY,
}
# By how the SQLSTATE begins. 40 is a deadlock, whose loser has been rolled back whole.
OF_POSTGRESQL = {"531": FULL, "58": FULL, "40": BUSY, "53": BUSY, "08": AWAY, "57": AWAY}


def outage(error: BaseException | None) -> str | None:
    """Return a message if the error is temporary, so that a retry may work. Otherwise None."""
    if isinstance(error, OSError):
        return FULL if error.errno in OF_FILES else None
    if not isinstance(error, OperationalError | InterfaceError):
        return None
    if code := getattr(error.__cause__, "sqlite_errorcode", None):
        return OF_SQLITE.get(code & 0xFF)
    state = getattr(error.__cause__, "sqlstate", None) or "08"  # none, when no server gave one
    return next((words for start, words in OF_POSTGRESQL.items() if state.startswith(start)), None)
