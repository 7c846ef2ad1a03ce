"""The one protocol by which workers share jobs. A mail stands for any job."""

from datetime import timedelta

import pytest
from django.db import OperationalError, connection, transaction
from django.utils import timezone

from accounts.models import Mail
from candor_base.jobs import leases
from candor_base.jobs.leases import LEASE, Claim, ClaimLost, attempt, heartbeat
from candor_base.refusal import Refusal
from tests.servers import eventually
from tests.threads import at_once

MOMENT = timedelta(microseconds=1)


@pytest.fixture
def job(db, clock):
    return Mail.objects.create()


def take(**changes):
    return Claim.take(Mail.objects.filter(state="queued"), **changes)


def run_and_raise(error):
    claim = take()
    with attempt(
        "The job", renew=claim.update, fail=lambda why: claim.release(state="failed", failure=why)
    ):
        raise error


def test_a_job_is_taken_over_only_when_its_lease_has_run_out(job, clock):
    assert take(subject="first").job == job
    clock.shift(LEASE - MOMENT)
    assert take(subject="too early") is None
    assert Mail.objects.get().subject == "first"
    clock.shift(MOMENT)
    assert take().job == job


def test_a_released_job_is_free_at_once_and_its_old_claim_is_not_renewed(job):
    claim = take()
    claim.release()
    with pytest.raises(ClaimLost):
        claim.update()
    assert take()


def test_a_replaced_worker_neither_renews_the_new_claim_nor_stores_anything(job, clock):
    stalled = take()
    clock.shift(LEASE)
    take()
    before = list(Mail.objects.values())
    clock.shift(MOMENT)
    with pytest.raises(ClaimLost):
        stalled.update()
    with heartbeat(stalled.update), transaction.atomic():
        Mail.objects.create(subject="a result in another row")
        stalled.release(state="sent")
    assert list(Mail.objects.values()) == before


def test_a_late_worker_that_nobody_replaced_still_finishes(job, clock):
    claim = take()
    clock.shift(2 * LEASE)
    claim.release(state="sent")
    assert Mail.objects.get().state == "sent"


@pytest.mark.parametrize("meanwhile", [take, lambda: Mail.objects.update(state="cancelled")])
def test_a_job_that_changes_between_reading_and_claiming_is_left_alone(job, meanwhile):
    waiting = [meanwhile]

    def interrupt(execute, sql, *rest):
        if sql.startswith("UPDATE") and waiting:
            waiting.pop()()
        return execute(sql, *rest)

    with connection.execute_wrapper(interrupt):
        assert take() is None


@pytest.mark.django_db(transaction=True)
def test_workers_that_race_get_each_job_exactly_once(clock):
    keys, taken = [Mail.objects.create().pk for _ in range(30)], []

    def work():
        while claim := take():
            taken.append(claim.job.pk)

    at_once(*[work] * 4)
    assert sorted(taken) == keys


@pytest.mark.django_db(transaction=True)
def test_a_heartbeat_keeps_the_job_of_a_slow_worker(clock, monkeypatch):
    monkeypatch.setattr(leases, "BEAT_SECONDS", 0.05)
    Mail.objects.create()
    with heartbeat(take().update):
        clock.shift(2 * LEASE)
        eventually(Mail.objects.filter(heard_at=timezone.now()).exists, "a heartbeat")
        assert take() is None


@pytest.mark.parametrize(
    ("error", "words"), [(Refusal("No font."), "No font."), (KeyError("x"), "the worker’s log")]
)
def test_a_failure_is_recorded(job, error, words):
    run_and_raise(error)
    assert words in Mail.objects.get(state="failed", leased_until=None).failure


def test_an_outage_is_no_failure_and_lets_the_lease_run_out(job, clock):
    with pytest.raises(OperationalError):
        run_and_raise(OperationalError())
    assert take() is None
    clock.shift(LEASE)
    assert take()
