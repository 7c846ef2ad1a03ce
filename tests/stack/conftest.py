"""Installations of a test's own: SQLite and files, or in the production run PostgreSQL and Redis.

The test's process is connected to the installation's database, so it can use models and writes.
"""

import itertools
import shutil
from tempfile import TemporaryDirectory

import pytest
from django.conf import settings
from django.contrib.contenttypes.models import ContentType
from django.db import connection

from config import database
from tests.mail import MailServer
from tests.servers import SHORT_WAITS, UNOPENED_REPORTS_WAIT, Server
from tests.services import PostgreSQL, Redis
from tests.stack.brokers import Files

SETTINGS = SHORT_WAITS | UNOPENED_REPORTS_WAIT | {"CANDOR_LONGEST_SWEEP_SECONDS": "5"}


@pytest.fixture(scope="package")
def cluster():
    """A PostgreSQL whose database `migrated` is there to be copied. None in the ordinary run."""
    if connection.vendor != "postgresql":
        yield None
        return
    with PostgreSQL() as cluster, TemporaryDirectory() as home:
        Server(home, DATABASE_URL=cluster.new_database("migrated")).run("verify")
        yield cluster


@pytest.fixture
def postgresql(cluster):
    """The cluster, started again if the test before stopped it and then failed."""
    if cluster and not cluster.answers():
        cluster.stop()
        cluster.start()
    return cluster


@pytest.fixture
def empty_database(postgresql, request, tmp_path, django_db_blocker):
    """Connects to a new, empty database. It returns the variables that lead a command there."""
    usual, numbers = dict(connection.settings_dict), itertools.count(1)

    def connect_to(found):
        connection.close()
        connection.settings_dict.update(found)
        ContentType.objects.clear_cache()

    def make(*, migrated=False):
        (home := tmp_path / f"home-{next(numbers)}").mkdir()
        url = postgresql.new_database(like="migrated" if migrated else None) if postgresql else ""
        if migrated and not postgresql:
            shutil.copy(request.getfixturevalue("migrated_sqlite"), home)
        connect_to(database.parse(url, home))
        return {"CANDOR_HOME": str(home), "DATABASE_URL": url}

    with django_db_blocker.unblock():
        yield make
        connect_to(usual)


@pytest.fixture
def installation(empty_database):
    return empty_database(migrated=True)


@pytest.fixture
def broker(installation, postgresql):
    with Redis() if postgresql else Files(installation["CANDOR_HOME"]) as broker:
        yield broker


@pytest.fixture
def mailbox():
    server = MailServer()
    server.start()
    yield server
    server.stop()


@pytest.fixture
def server(installation, broker, mailbox, request):
    """A test adds environment variables with the marker `server_settings(NAME=value)`."""
    marker = request.node.get_closest_marker("server_settings")
    with Server(
        installation["CANDOR_HOME"],
        **installation,
        **SETTINGS | (marker.kwargs if marker else {}),
        CELERY_BROKER_URL=broker.url,
        CANDOR_SECRET_KEY=settings.SECRET_KEY,
        CANDOR_SMTP_URL=f"smtp://127.0.0.1:{mailbox.port}",
    ) as server:
        yield server
