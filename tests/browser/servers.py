"""The servers of the browser tests, and handing one from a module of tests to the next."""

import shutil
import sqlite3
from contextlib import closing, contextmanager

from tests.servers import Server, eventually

RESULTS_TO_COME = """
    SELECT 1 FROM studies_study s
    JOIN studies_study_versions asked ON asked.study_id = s.id
    JOIN questionnaires_instrumentversion v ON v.id = asked.instrumentversion_id
    LEFT JOIN analytics_analysis a ON a.study_id = s.id AND a.instrument_code = v.code
    WHERE a.id IS NULL OR s.revision NOT IN (a.revision, a.failed_revision)
        AND (a.kind = 'dashboard' OR a.is_awaited)
"""


@contextmanager
def new_server(home, migrated_sqlite, settings):
    """Run a new installation. A traceback in its log is a failure."""
    shutil.copy(migrated_sqlite, home)
    with Server(home, **settings) as server:
        yield server
    assert "Traceback" not in server.output, server.output


@contextmanager
def borrowed(server):
    """Put the server's data back afterwards, once its workers have finished with it."""
    logged = len(server.output)
    with (
        closing(sqlite3.connect(server.home / "candor.sqlite3", timeout=30)) as database,
        closing(sqlite3.connect(":memory:")) as before,
    ):
        database.backup(before)
        yield server
        try:
            eventually(lambda: not database.execute(RESULTS_TO_COME).fetchall(), "the results")
        finally:
            before.backup(database)
    assert "Traceback" not in server.output[logged:], server.output[logged:]
