"""Keeping secrets and names out of the log."""

import logging
import re
from typing import Any

from candor_base.outages import outage

SECRET = re.compile(r"(/(?:join|my|rate)/|[?&]code=|candor_(?=[\w-]{40}))[\w-]+")
# PostgreSQL's errors quote the row, which may hold a name.
QUOTED_ROW = re.compile(r"^(DETAIL|CONTEXT|LINE \d+): .*", re.MULTILINE)


class RedactingFormatter(logging.Formatter):
    """Removes secret links and quoted database rows from log lines."""

    def __init__(self) -> None:
        super().__init__("%(asctime)s %(levelname)s %(name)s: %(message)s")

    def format(self, record: logging.LogRecord) -> str:
        if record.name == "django.security.DisallowedHost":  # a setting to mend, and no crash
            said = record.getMessage().replace("ALLOWED_HOSTS", "CANDOR_HOSTS")
            record = logging.makeLogRecord(
                vars(record) | {"msg": said, "args": (), "exc_info": None, "exc_text": None}
            )
        return QUOTED_ROW.sub(r"\1: …", SECRET.sub(r"\1…", super().format(record)))

    def formatException(self, ei: Any) -> str:  # noqa: N802
        """Write an outage as one line, since every tablet meets it every few seconds."""
        if words := outage(ei[1]):
            return f"{words} ({' '.join(str(ei[1]).splitlines()[:1])})"
        return super().formatException(ei)
