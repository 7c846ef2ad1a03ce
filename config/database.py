"""Django's database settings, from one address."""

from pathlib import Path
from typing import Any

import dj_database_url

from candor_base.refusal import Refusal

SQLITE = {
    "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL; PRAGMA secure_delete=ON",
    "transaction_mode": "IMMEDIATE",
    "timeout": 30,
}
# A server that vanishes without a word must give a failure in seconds, and not after hours.
POSTGRESQL = {
    "connect_timeout": 10,
    "keepalives_idle": 10,
    "keepalives_interval": 5,
    "keepalives_count": 3,
    "tcp_user_timeout": 30_000,
}
WRONG = (
    "DATABASE_URL should look like postgres://user:password@host/name. "
    "In the password, write any of @ : / ? # % as a percent escape."
)


def parse(url: str, home: Path) -> dict[str, Any]:
    """Return the settings for a database URL. With none, use SQLite in the home folder."""
    if not url:
        engine, name = "django.db.backends.sqlite3", home / "candor.sqlite3"
        return {"ENGINE": engine, "NAME": name, "CONN_MAX_AGE": None, "OPTIONS": dict(SQLITE)}
    try:
        found = dict(dj_database_url.parse(url, conn_max_age=600, conn_health_checks=True))
    except ValueError:
        raise Refusal(WRONG) from None
    usual = {"django.db.backends.postgresql": POSTGRESQL, "django.db.backends.sqlite3": SQLITE}
    if (options := usual.get(str(found["ENGINE"]))) is None or not found["NAME"]:
        raise Refusal(WRONG)
    given: Any = found.get("OPTIONS", {})
    return found | {"OPTIONS": {**options, **given}}  # type: ignore[dict-item]
