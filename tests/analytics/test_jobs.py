from contextlib import contextmanager
from datetime import timedelta

import pytest
from django.db import connection

from analytics import jobs, tasks
from analytics.models import Analysis
from candor_base.jobs.leases import LEASE, Claim
from tests.cast import enrol


@pytest.fixture
def pk(study):
    """The dashboard's job, with both reports taken as up to date."""
    jobs.analyses_of(study)
    study.analyses.exclude(kind="dashboard").update(revision=10**6)
    return study.analyses.get(kind="dashboard").pk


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
        assert jobs.due() == []
    clock.shift(jobs.QUIET)
    pk, *reports = jobs.due()
    assert [Analysis.objects.get(pk=each).kind for each in reports] == ["outcomes", "validation"]
    assert [jobs.compute(pk), jobs.compute(pk)] == [True, False]
    assert all(map(jobs.compute, reports))
    analysis = Analysis.objects.get(pk=pk)
    assert (analysis.is_stale, analysis.summary["responses"]) == (False, 4)
    clock.shift(timedelta(hours=1))
    assert jobs.due() == []


def test_a_study_that_is_never_quiet_is_still_computed(study, pk, clock):
    assert jobs.due() == []
    clock.shift(jobs.LONGEST_WAIT)
    study.mark_changed()
    assert jobs.due() == [pk]


def test_a_job_is_due_until_it_is_done_so_a_lost_message_loses_nothing(pk, clock):
    clock.shift(jobs.QUIET)
    assert jobs.due() == jobs.due() == [pk]
    tasks.compute_results()
    assert jobs.due() == []


def test_the_report_that_someone_has_opened_goes_first(study, signed_in, clock):
    board, outcomes, validation = (each.pk for each in jobs.analyses_of(study))
    clock.shift(jobs.QUIET)
    assert jobs.due() == [board, outcomes, validation]
    signed_in("monitor").get("/studies/oral/reports/mouth/validation/")
    assert jobs.due() == [validation, board, outcomes]


def test_a_write_during_the_job_leaves_the_results_stale(study, pk, clock):
    with once_responses_are_read(study.mark_changed):
        jobs.compute(pk)
    analysis = Analysis.objects.get(pk=pk)
    assert analysis.computed_at
    assert analysis.is_stale
    clock.shift(jobs.QUIET)
    assert jobs.due() == [pk]


def test_a_second_worker_leaves_a_running_job_alone(pk):
    ran = []
    with once_responses_are_read(lambda: ran.append(jobs.compute(pk))):
        ran.append(jobs.compute(pk))
    assert ran == [False, True]


def test_the_job_of_a_dead_worker_is_taken_over(pk, clock):
    Claim.take(Analysis.objects.filter(pk=pk))
    assert not jobs.compute(pk)
    clock.shift(LEASE)
    assert jobs.compute(pk)


def test_a_report_says_how_far_it_has_got(study, response):
    analysis, seen = jobs.analyses_of(study)[-1], []

    def watch(execute, sql, values, *rest):
        if sql.startswith('UPDATE "analytics_analysis" SET "heard_at"') and '"step"' in sql:
            seen.append(values[2:4])
        return execute(sql, values, *rest)

    with connection.execute_wrapper(watch):
        jobs.compute(analysis.pk)
    steps, percents = zip(*seen, strict=True)
    assert steps[:3] == ("Computing", "Drawing figures", "Writing: PDF")
    assert list(percents) == sorted(set(percents))


def test_results_are_renewed_after_a_window_closes_with_nothing_written(study, patient, pk, clock):
    jobs.compute(pk)
    jobs.age_results()
    assert not Analysis.objects.get(pk=pk).is_stale
    clock.shift(timedelta(days=3))
    jobs.age_results()
    assert jobs.compute(pk)
    clock.shift(timedelta(days=30))
    jobs.age_results()
    assert not jobs.compute(pk)


def test_with_a_delay_a_report_waits_until_it_is_opened_or_the_delay_ends(
    study, response, clock, settings
):
    def kinds_due():
        return [Analysis.objects.get(pk=pk).kind for pk in jobs.due()]

    settings.REPORT_DELAY_SECONDS = 600
    clock.shift(jobs.QUIET)
    assert kinds_due() == ["dashboard"]
    jobs.hasten(study.analyses.select_related("study").get(kind="validation"))
    clock.shift(599)
    assert kinds_due() == ["validation", "dashboard"]
    clock.shift(1)
    assert kinds_due() == ["validation", "dashboard", "outcomes"]
