"""What is bad in a request is a 400, and what is down is a 503. Neither is a 500."""

import errno
import logging
import sys
import threading

import pytest
from celery import current_app
from django.db import DataError, OperationalError, connection
from django.test import Client
from django.urls import reverse

from analytics import jobs
from analytics.models import Analysis
from candor_base.jobs import leases
from candor_base.refusal import Refusal
from config import database
from config.logs import RedactingFormatter
from patients import responses
from tests.cast import BY
from tests.servers import PATIENCE, eventually


def failing(error, on):
    def execute_or_fail(execute, sql, *rest):
        if on in sql:
            raise error
        return execute(sql, *rest)

    return connection.execute_wrapper(execute_or_fail)


def test_a_nul_is_refused_wherever_it_is(signed_in, client):
    browser = signed_in("administrator")
    replies = [
        browser.get("/studies/or%00al/"),
        browser.get("/studies/oral/audit/?action=%00"),
        browser.post("/studies/oral/members/", {"email": "a\0@example.org"}),
        client.post(reverse("sign-in"), {"username": "a\0", "password": "b"}),
        client.get(reverse("today"), headers={"Cookie": r'candor_staff="abcdefgh\000"'}),
        client.get("/api/v1/studies/%00/"),
    ]
    assert [reply.status_code for reply in replies] == [404, 400, 400, 400, 400, 404]
    assert "Nothing was saved" in replies[1].text
    assert replies[-1].json()["code"] == "not_found"


@pytest.mark.parametrize(
    ("error", "status", "words"),
    [
        (OperationalError("connection refused"), 503, "The database does not answer"),
        (OSError(errno.ENOSPC, "No space left"), 503, "disk is full"),
        (DataError("value too long"), 400, "Nothing was saved"),
        (ZeroDivisionError(), 500, "Something went wrong"),
    ],
)
def test_a_page_that_fails_says_which_way(signed_in, error, status, words):
    browser = signed_in("coordinator")
    browser.raise_request_exception = False
    with failing(error, on="django_session"):
        reply = browser.get(reverse("today"))
    assert (reply.status_code, words in reply.text) == (status, True)
    assert reply.has_header("Refresh") == (status == 503)


def test_a_job_that_meets_an_outage_is_tried_again_and_not_failed(study, response, clock):
    pk = jobs.analyses_of(study)[0].pk
    with failing(OperationalError(), on="patients_response"), pytest.raises(OperationalError):
        jobs.compute(pk)
    clock.shift(leases.LEASE)
    assert jobs.compute(pk)
    assert not Analysis.objects.get(pk=pk).is_stale


@pytest.mark.django_db(transaction=True)
def test_a_worker_that_is_slow_but_alive_keeps_its_job(study, response, clock, monkeypatch):
    monkeypatch.setattr(leases, "BEAT_SECONDS", 0.05)
    pk, rivals = jobs.analyses_of(study)[0].pk, []

    def long_step(claim):
        mine = Analysis.objects.filter(pk=pk)
        began = mine.get().heard_at
        clock.shift(2 * leases.LEASE)
        eventually(lambda: mine.get().heard_at > began, "a heartbeat")
        rivals.append(jobs.compute(pk))

    monkeypatch.setattr(jobs, "_renew", long_step)
    assert (jobs.compute(pk), rivals) == (True, [False])


def test_no_write_waits_on_a_broker_that_hangs(
    response, monkeypatch, django_capture_on_commit_callbacks
):
    asked, released, answered = threading.Event(), threading.Event(), threading.Event()

    def hang(*_):
        asked.set()
        released.wait(PATIENCE)
        answered.set()

    monkeypatch.setattr(type(current_app._get_current_object()), "send_task", hang)
    with django_capture_on_commit_callbacks(execute=True):
        responses.correct(response=response, changes={"dry": 0}, reason="Checked", by=BY)
    assert (asked.wait(PATIENCE), answered.is_set()) == (True, False)
    released.set()


def test_the_row_that_postgresql_quotes_stays_out_of_the_log():
    try:
        raise DataError(
            "violates a constraint\nDETAIL:  Failing row contains (1, " + "Zul" + "eica)"
        )
    except DataError:
        record = logging.makeLogRecord({"msg": "Failed", "exc_info": sys.exc_info()})
    assert "violates a constraint\nDETAIL: …" in (line := RedactingFormatter().format(record))
    assert "Zuleica" not in line


@pytest.mark.parametrize(
    "url", ["localhost", "mysql://a/b", "postgres://host", "postgres://a:b#c@d/e"]
)
def test_a_database_address_that_will_not_do_is_refused_in_words(url, tmp_path):
    with pytest.raises(Refusal, match="DATABASE_URL should look like"):
        database.parse(url, tmp_path)


def test_a_form_without_its_csrf_token_gets_a_page_that_says_what_to_do(db):
    reply = Client(enforce_csrf_checks=True).post("/sign-in/")
    assert reply.status_code == 403
    assert "reload the page and try again" in reply.text
