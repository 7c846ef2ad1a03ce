"""A patient answers on PostgreSQL and Redis, and both crash half-way."""

from datetime import UTC, datetime, timedelta

import pytest
from playwright.sync_api import expect

from tests.browser.clinic import (
    assert_accessible,
    choose,
    expect_question,
    press,
    report_mean,
    unsent,
)
from tests.servers import SHORT_WAITS, UNOPENED_REPORTS_WAIT, Server, eventually
from tests.services import PostgreSQL, Redis

pytestmark = pytest.mark.production


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with PostgreSQL() as postgresql, Redis() as redis:
        where = {"DATABASE_URL": postgresql.new_database(), "CELERY_BROKER_URL": redis.url}
        settings = where | SHORT_WAITS | UNOPENED_REPORTS_WAIT
        with Server(tmp_path_factory.mktemp("home"), **settings) as server:
            server.services = postgresql, redis
            yield server


def test_a_tablet_keeps_its_answers_through_a_crash_and_they_reach_the_report(clinic, device):
    desk, tablet = clinic.desk, device()
    clinic.open_study("dry.yaml")
    name = clinic.pair(tablet)
    start = datetime.now(UTC).date() + timedelta(days=5)
    clinic.enrol("dry", "Maria Exemplo", "pt", treatment_start=start)
    clinic.send(name)
    press(tablet, "Sim, sou eu")
    expect_question(tablet, "Pergunta 1 de 14")
    given = [2, 3, 1, 4, 2, 2, 3, 1, 1, 4, 3, 2, 2, 4]
    for answer in given[:7]:
        choose(tablet, answer - 1)
    eventually(lambda: unsent(tablet) == [])

    for service in clinic.server.services:
        service.stop()
    for answer in given[7:]:
        choose(tablet, answer - 1)
    press(tablet, "Enviar e continuar")
    choose(tablet, 2)
    press(tablet, "Enviar as minhas respostas")
    expect(tablet.get_by_text("ainda guarda respostas")).to_be_visible()
    assert desk.goto("/status/").status == 503
    expect(desk.get_by_text("The database does not answer.")).to_be_visible()
    assert_accessible(desk, for_patients=False)

    for service in clinic.server.services:
        service.start()
    expect(tablet.get_by_text("ainda guarda respostas")).to_be_hidden()
    expect(desk.get_by_role("row", name="Scoring worker")).to_be_visible()
    assert_accessible(desk, for_patients=False)
    assert report_mean(desk, "total") == sum(given)
