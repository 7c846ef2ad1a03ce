from contextlib import contextmanager
from datetime import timedelta

import pytest
from django.db import connection
from django.utils import timezone

from analytics import jobs
from analytics.models import Analysis
from tests.cast import enrol


@pytest.fixture
def pk(study):
    return jobs.analyses_of(study)[0].pk


@contextmanager
def once_responses_are_read(happening):
    """Something happens in the middle of a job."""
    pending = [happening]

    def watch(execute, sql, *rest):
        result = execute(sql, *rest)
        if pending and 'FROM "patients_response"' in sql:
            pending.pop()()
        return result

    with connection.execute_wrapper(watch):
        yield
    assert not pending


def test_a_burst_of_submissions_is_computed_once(study, tablet, clock):
    for number in range(4):
        tablet.open_for(enrol(study, f"P{number}")).finish(dry=number, sore=0)
        clock.shift(1)
        assert jobs.mark_due() == []
    clock.shift(jobs.QUIET)
    (pk,) = jobs.mark_due()
    assert jobs.mark_due() == []
    assert [jobs.compute(pk), jobs.compute(pk)] == [True, False]
    analysis = Analysis.objects.get()
    assert (analysis.is_stale, analysis.summary["responses"]) == (False, 4)
    clock.shift(timedelta(hours=1))
    assert jobs.mark_due() == []


def test_a_study_that_is_never_quiet_is_still_computed(study, pk, clock):
    assert jobs.mark_due() == []
    clock.shift(jobs.LONGEST_WAIT)
    study.mark_changed()
    assert jobs.mark_due() == [pk]


def test_a_job_whose_message_was_lost_is_queued_again(pk, clock):
    for wait in (jobs.QUIET, jobs.RESEND_AFTER):
        clock.shift(wait)
        assert jobs.mark_due() == [pk]


def test_a_write_during_the_job_leaves_the_results_stale(study, pk, clock):
    with once_responses_are_read(study.mark_changed):
        jobs.compute(pk)
    analysis = Analysis.objects.get()
    assert analysis.computed_at
    assert analysis.is_stale
    clock.shift(jobs.QUIET)
    assert jobs.mark_due() == [pk]


def test_a_second_worker_leaves_a_running_job_alone(pk):
    ran = []
    with once_responses_are_read(lambda: ran.append(jobs.compute(pk))):
        ran.append(jobs.compute(pk))
    assert ran == [False, True]


def test_the_job_of_a_dead_worker_is_taken_over(pk, clock):
    Analysis.objects.update(claimed_at=timezone.now())
    assert not jobs.compute(pk)
    clock.shift(jobs.LEASE)
    assert jobs.compute(pk)
