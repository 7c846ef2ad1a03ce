"""Installations of a test's own: SQLite and files, or in the production run PostgreSQL and Redis.

The test's process is connected to the installation's database, so it can use models and writes.
"""

import itertools
from contextlib import ExitStack

import pytest
from django.conf import settings
from django.contrib.contenttypes.models import ContentType
from django.db import connection

from candor.operations import schema
from config import database
from tests.mail import MailServer
from tests.servers import Server
from tests.services import PostgreSQL, Redis
from tests.stack.brokers import Files


@pytest.fixture
def postgresql():
    """None in the ordinary run."""
    with ExitStack() as stack:
        yield stack.enter_context(PostgreSQL()) if connection.vendor == "postgresql" else None


@pytest.fixture
def empty_database(postgresql, tmp_path, django_db_blocker):
    """Connects to a new, empty database. It returns the variables that lead a command there."""
    usual, numbers = dict(connection.settings_dict), itertools.count(1)

    def connect_to(found):
        connection.close()
        connection.settings_dict.update(found)
        ContentType.objects.clear_cache()

    def make():
        home, url = tmp_path / f"home-{next(numbers)}", postgresql and postgresql.new_database()
        home.mkdir()
        connect_to(database.parse(url, home))
        return {"CANDOR_HOME": str(home), "DATABASE_URL": url or ""}

    with django_db_blocker.unblock():
        yield make
        connect_to(usual)


@pytest.fixture
def installation(empty_database):
    variables = empty_database()
    schema.upgrade()
    return variables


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
def server(installation, broker, mailbox):
    with Server(
        installation["CANDOR_HOME"],
        **installation,
        CELERY_BROKER_URL=broker.url,
        CANDOR_SECRET_KEY=settings.SECRET_KEY,
        CANDOR_SMTP_URL=f"smtp://127.0.0.1:{mailbox.port}",
    ) as server:
        yield server
