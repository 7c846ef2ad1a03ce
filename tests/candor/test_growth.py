"""No page and no list asks more of the database as a study grows."""

from datetime import date

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from accounts.models import Mail
from patients.models import Alert
from tests import cast
from tests.analytics.reporting import computed
from tests.exchange.api.program import Program

RULE = "alerts: [{instrument: mouth, item: pain, over: 30}]"
PAGES = ["today", "calendar", "alerts", "outbox", "studies", "status", "tablets"]
OF_A_STUDY = ["study", "patients", "compliance", "audit"]
LISTS = ["patients", "events", "visits", "responses", "scores"]


@pytest.fixture
def study(db, clock):
    return cast.open_study(cast.PROTOCOL + RULE)


def grow(study, batch, site):
    """By somebody for each of Today's lists, a tablet, an alert and its mail."""
    for day in (7, 8, 10):
        cast.enrol(study, f"{batch}-{day}", site, events={"enrolled": date(2027, 3, day)})
    tablet = cast.Device.paired(study, site, f"Tablet {batch}")
    tablet.open_for(cast.enrol(study, f"{batch}-done", site)).finish(**cast.ANSWERS)
    tablet.open_for(cast.enrol(study, f"{batch}-begun", site)).answer(dry=1)
    computed(study, "dashboard")


def queries(client, path):
    client.get(path)  # the first request also notes that its user is active
    with CaptureQueriesContext(connection) as asked:
        assert client.get(path).status_code == 200, path
    return len(asked)


@pytest.mark.slow
def test_pages_and_lists_make_as_many_queries_for_many_patients_as_for_few(study, staff):
    def counts():
        pages = [*map(reverse, PAGES), *(reverse(name, args=["oral"]) for name in OF_A_STUDY)]
        pages.append(reverse("patient", args=[study.patients.get(code="A-done").pk]))
        lists = [reverse(f"api-{name}", args=["oral"]) for name in LISTS]
        lists += [f"{path}?changed_since=2027-03-01T00:00" for path in lists]
        found = {path: queries(browser, path) for path in pages}
        return found | {path: queries(program, path) for path in lists}

    staff["administrator"].is_administrator = True
    staff["administrator"].save()
    browser, program = cast.browser_of(staff["administrator"]), Program.of(staff["administrator"])
    grow(study, "A", "lisbon")
    few = counts()
    grow(study, "B", "la")
    grow(study, "C", "lisbon")
    assert Alert.objects.count() == 3
    assert Mail.objects.count() > 1
    assert counts() == few
