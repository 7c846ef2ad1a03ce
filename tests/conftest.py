"""One cast for every test that uses the database. `tests/cast.py` describes it."""

import shutil
import sqlite3
from contextlib import closing
from datetime import UTC, datetime

import pytest
import time_machine
from django.core.cache import cache
from django.db import connection
from django.test import Client
from django.urls import reverse

from accounts.models import User
from config import settings as installed
from patients.home import links
from tests import cast, routes, tampering
from tests.mail import MailServer
from tests.servers import Server


@pytest.fixture(autouse=True)
def clean_slate(request):
    """No test inherits another's tries. One that commits ends by emptying even the audit trail."""
    cache.clear()
    marker = request.node.get_closest_marker("django_db")
    commits = marker and marker.kwargs.get("transaction")
    if commits:
        request.getfixturevalue("transactional_db")
    yield
    if commits:
        tampering.drop_guards(connection)


@pytest.fixture(scope="session")
def migrated_sqlite(tmp_path_factory, worker_id):
    """An empty database with every migration. Copying it takes a moment, and migrating seconds."""
    own = tmp_path_factory.getbasetemp()
    # Candor's own lock lets one of pytest's workers migrate it while the others wait.
    home = (own if worker_id == "master" else own.parent) / "migrated"
    Server(home).run("verify")
    with closing(sqlite3.connect(home / "candor.sqlite3", timeout=60)) as database:
        database.execute("VACUUM INTO ?", [str(copy := own / "candor.sqlite3")])
    return copy


@pytest.fixture(scope="session")
def django_db_keepdb(request):
    """On SQLite the tests' database starts as a copy, which pytest-django then keeps."""
    if connection.vendor != "sqlite":
        return False
    request.getfixturevalue("django_db_modify_db_settings")
    name = connection.settings_dict["TEST"]["NAME"]
    shutil.copy(request.getfixturevalue("migrated_sqlite"), name)
    return True


@pytest.fixture
def clock():
    """Stopped at noon on 10 March 2027 in Lisbon, until a test moves it."""
    with time_machine.travel(datetime(2027, 3, 10, 12, tzinfo=UTC), tick=False) as traveller:
        yield traveller


@pytest.fixture
def study(db, clock):
    return cast.open_study()


@pytest.fixture
def staff(study):
    """Each member of staff, by their part in the cast."""
    return cast.appoint(study)


@pytest.fixture
def neighbour(study):
    """Administers another study, at other sites."""
    source = cast.PROTOCOL.replace("code: oral", "code: next").replace("code: l", "code: next-l")
    user = User.objects.create(email="neighbour@example.org")
    cast.open_study(source, by=user)
    return user


@pytest.fixture
def outsiders(study, tablet):
    """A stranger, a paired tablet, and a patient who has opened their link."""
    phone = Client()
    _, token = links.issue(patient=cast.enrol(study, "P2"), by=cast.BY)
    assert phone.post(reverse("home-link", args=[token])).url == reverse("answer")
    return [Client(), tablet, phone]


@pytest.fixture
def signed_in(staff):
    """Makes a browser in which that member of staff is signed in."""
    return lambda who: cast.browser_of(staff[who])


@pytest.fixture
def patient(study):
    return cast.enrol(study, "P1", name=cast.NAME, born=cast.BORN)


@pytest.fixture
def tablet(study):
    return cast.Device.paired(study)


@pytest.fixture
def page(tablet, patient):
    """The patient's questions, open on the tablet."""
    return tablet.open_for(patient)


@pytest.fixture
def response(page):
    """The patient's baseline response, submitted."""
    return page.finish(**cast.ANSWERS)


@pytest.fixture
def addresses(study, staff, patient, tablet, page, response):
    """The address of each staff route, by its name."""
    return routes.addresses(study, staff, patient, tablet, page, response)


@pytest.fixture
def smtp(settings):
    server = MailServer()
    server.start()
    settings.EMAIL_BACKEND = installed.EMAIL_BACKEND
    settings.EMAIL_HOST, settings.EMAIL_PORT = "127.0.0.1", server.port
    yield server
    server.stop()
