"""A broker, a database or a disk fails under a running server, which nobody restarts."""

import os
import signal
import sqlite3
from contextlib import closing, contextmanager

import pytest
from django.db import connection

from candor.operations import status as status_page
from candor.operations.verification import verify
from exchange.exports.formats import Wanted
from exchange.exports.requests import request_export
from exchange.models import Export
from patients.models import Alert, Response
from tests.servers import eventually, limit_files
from tests.stack import ward

WORST = dict.fromkeys(ward.ITEMS, 3)


@pytest.fixture
def study(server):
    """One patient has answered, and the workers have caught up."""
    study = ward.open_ward()
    assert ward.Tablet(server, ward.enrol(study, "P0")).finish() == 200
    eventually(lambda: ward.is_current(study), "the first results")
    return study


def catches_up(study, mailbox):
    """With a correction that calls for an alert."""
    eventually(lambda: mailbox.to(ward.NURSE), "the alert's mail")
    # The alert is raised with the correction, so its mail can come before the scores.
    scores = eventually(lambda: Alert.objects.get().response.scores, "the scores")
    assert scores["total"]["value"] == 30
    eventually(lambda: ward.is_current(study), "the results")
    verify()
    assert len(mailbox.to(ward.NURSE)) == 1


def test_patients_notice_no_stopped_broker_and_everything_catches_up(
    server, study, broker, mailbox
):
    broker.stop()
    eventually(lambda: "The broker takes no messages" in server.output)
    tablet = ward.Tablet(server, ward.enrol(study, "P1"))
    assert tablet.finish() == 200
    tablet.check()
    ward.correct(server, Response.objects.earliest("pk"), WORST)
    ward.enrol(study, "P2", email="home@patients.example")
    export = request_export(
        study=study, wanted=Wanted(instrument="form-a"), by=ward.administrator()
    )
    assert not ward.is_current(study)

    broker.start()
    catches_up(study, mailbox)
    eventually(lambda: mailbox.to("home@patients.example"), "the reminder")
    eventually(Export.objects.filter(pk=export.pk, state="ready").exists, "the export")
    assert len(mailbox.to("home@patients.example")) == 1
    assert "Starting it again" not in server.output
    eventually(lambda: not any(part.trouble for part in status_page.parts()[:3]), "every pulse")


def test_messages_that_an_emptied_broker_lost_are_made_good(server, study, broker, mailbox):
    worker = server.group_of("quick@")
    os.killpg(worker, signal.SIGKILL)
    ward.correct(server, Response.objects.get(), WORST)
    assert Response.objects.get().scores is None
    eventually(lambda: broker.empty() or server.group_of("quick@") not in (None, worker))
    broker.empty()
    catches_up(study, mailbox)


def refused_then_taken(server, study, mailbox, outage):
    tablet = ward.Tablet(server, ward.enrol(study, "P1"))
    tablet.tap(4)
    assert tablet.send() == 200
    connection.close()
    with outage:
        assert tablet.finish() == 503
        assert len(tablet.outbox) == 7
    assert tablet.stored() == 4
    eventually(lambda: tablet.send() == 200, "the answers to be taken")
    tablet.check()
    ward.correct(server, Response.objects.earliest("pk"), WORST)
    catches_up(study, mailbox)


def test_a_database_that_is_away_gives_an_honest_failure(server, study, postgresql, mailbox):
    @contextmanager
    def crashed():
        postgresql.stop()
        yield
        assert ward.ask(server.port, "/health/")[0] == 503
        status, page = ward.ask(
            server.port, "/today/", None, {"Cookie": f"candor_staff={'a' * 32}"}
        )
        assert (status, "The database does not answer." in page) == (503, True)
        postgresql.start()

    @contextmanager
    def held_by_another_program():
        with closing(sqlite3.connect(server.home / "candor.sqlite3", timeout=60)) as other:
            other.execute("BEGIN IMMEDIATE")
            yield

    refused_then_taken(
        server, study, mailbox, crashed() if postgresql else held_by_another_program()
    )
    assert "Starting it again" not in server.output


@contextmanager
def full_disk(server, postgresql):
    if postgresql:
        limit_files(postgresql.process.pid, 0, **postgresql.runs_as)
        yield
        postgresql.stop()  # it gives up by itself, once it cannot write its journal
        postgresql.start()
    else:
        limit_files(server.process.pid, 0)
        yield
        limit_files(server.process.pid, "unlimited")


@pytest.mark.linux
def test_a_full_disk_gives_an_honest_failure(server, study, postgresql, mailbox):
    refused_then_taken(server, study, mailbox, full_disk(server, postgresql))
