"""The tests of the production stack: python -m tests.production [PYTEST'S OPTIONS]

This is also the pytest plugin that chooses between the two runs. The ordinary run leaves out what
is marked `production`, and so needs neither PostgreSQL nor Redis. The production run takes those,
and repeats on PostgreSQL each test that uses the database.
"""

import os
import subprocess
import sys

VARIABLE = "CANDOR_TEST_DATABASE_URL"


def pytest_configure(config):
    config.addinivalue_line("markers", "production: needs PostgreSQL, Redis or Caddy installed")
    config.addinivalue_line("markers", "one_database: slow, and no different on PostgreSQL")
    config.addinivalue_line("markers", "webkit: needs WebKitWebDriver and Xvfb installed")
    config.addinivalue_line("markers", "linux: limits the files of a running process")


def pytest_collection_modifyitems(config, items):
    def is_wanted(item):
        if item.get_closest_marker("linux") and sys.platform != "linux":
            return False
        is_marked = item.get_closest_marker("production")
        if not os.environ.get(VARIABLE):
            return not is_marked
        if item.get_closest_marker("one_database"):
            return False
        uses_database = {"db", "transactional_db", "empty_database"} & {*item.fixturenames}
        return is_marked or uses_database or item.get_closest_marker("django_db")

    config.hook.pytest_deselected(items=[item for item in items if not is_wanted(item)])
    items[:] = filter(is_wanted, items)


if __name__ == "__main__":
    from tests.services import PostgreSQL

    # Vacuuming would see none of the rows that a test never commits, and plan for empty tables.
    with PostgreSQL("fsync=off", "autovacuum=off") as server:
        environment = {**os.environ, VARIABLE: server.url()}
        sys.exit(subprocess.call([sys.executable, "-m", "pytest", *sys.argv[1:]], env=environment))
