"""Imports and jobs that were under way in release 0.1.0, after the upgrade."""

from datetime import date, timedelta

import pytest
from django.core.management import call_command
from django.db import connection
from django.db.migrations.loader import MigrationLoader
from django.utils import timezone

from accounts import mail
from accounts.models import Mail
from analytics import jobs as analyses
from exchange import jobs, tasks
from exchange.exports import requests
from exchange.exports.formats import Wanted
from exchange.models import Export, Staging
from patients import rechecks
from patients.models import Patient, Response, Visit
from studies.models import Study

pytestmark = pytest.mark.django_db(transaction=True)


def upgrade_after(fill, *before):
    """Undo the migrations after these, call `fill` with the models as they were, and migrate."""
    for app, name in before:
        call_command("migrate", app, name, verbosity=0)
    try:
        loader = MigrationLoader(connection)
        fill(loader.project_state(list(loader.applied_migrations)).apps.get_model)
    finally:
        call_command("migrate", verbosity=0)


def stage_as_released(model, patient, *, publish):
    """Stage a baseline for `patient` and for a new patient, as release 0.1.0 did."""
    patients, visits = model("patients.Patient").objects, model("patients.Visit").objects
    real, responses = patient.study, model("patients.Response").objects
    holding = model("studies.Study").objects.create(
        code=f"~{publish}", protocol_source=real.protocol_source
    )
    staging = model("exchange.Staging").objects.create(holding=holding)
    baseline = visits.get(patient=patient.pk, timepoint="baseline")
    outcome = {"done": True, "answered_on": date(2027, 3, 10)}
    for code, timepoint in (("", str(baseline.pk)), (f"N-{publish}", "baseline")):
        owner = patients.create(study=holding, site_id=patient.site_id, code=code, arm="Photon")
        responses.create(
            visit=visits.create(patient=owner, timepoint=timepoint, instruments=[], **outcome),
            version_id=real.version_of["mouth"].pk,
            instrument_code="mouth",
            status="submitted",
            answers={"dry": 1},
            answered_at=timezone.now(),
        )
    if publish:
        staging.state, staging.enrolled = "published", [owner.pk]
        staging.save()
        visits.filter(pk=baseline.pk).update(**outcome)
        responses.filter(visit__patient__study=holding, visit__patient__code="").update(
            visit=baseline
        )
        patients.filter(pk=owner.pk).update(study_id=real.pk)


@pytest.mark.slow
def test_a_published_import_is_finished_and_an_unpublished_one_is_deleted(study, patient, clock):
    visits = Visit.objects.count()

    def fill(model):
        for publish in (False, True):
            stage_as_released(model, patient, publish=publish)
        clock.shift(timedelta(hours=1))

    upgrade_after(fill, ("exchange", "0001"))
    assert (list(Study.objects.all()), Staging.objects.count()) == ([study], 0)
    assert sorted(Patient.objects.values_list("code", flat=True)) == ["N-True", "P1"]
    assert (Visit.objects.count(), Response.objects.count()) == (visits + 1, 2)
    newcomers = Response.objects.get(visit__patient__code="N-True")
    assert newcomers.changed_at == newcomers.visit.changed_at == timezone.now()
    rechecks.recheck_batch()
    assert patient.visits.get(timepoint="retest").target == date(2027, 3, 17)


@pytest.mark.slow
def test_jobs_and_mail_that_were_waiting_or_running_carry_on(study, staff, response, clock):
    analysis, wanted = analyses.analyses_of(study)[0], Wanted(instrument="mouth")
    waiting, running = (
        requests.request_export(study=study, wanted=wanted, by=staff["investigator"]).pk
        for _ in range(2)
    )

    def fill(model):
        now = timezone.now()
        model("analytics.Analysis").objects.update(claimed_at=now, heard_at=now)
        model("exchange.Job").objects.filter(pk=running).update(
            state="running", claim=1, attempts=1
        )
        model("accounts.Mail").objects.create(state="queued")
        model("accounts.Mail").objects.create(state="claimed", not_before=now + jobs.LEASE)

    upgrade_after(fill, ("exchange", "0001"), ("analytics", "0001"), ("accounts", "0003"))
    clock.shift(jobs.LEASE)
    assert jobs.mark_due() == [waiting, running]
    for pk in (waiting, running):
        tasks.run_job(pk)
    assert list(Export.objects.values_list("state", flat=True)) == ["ready"] * 2
    assert analyses.compute(analysis.pk)
    mail.send_waiting()
    assert list(Mail.objects.values_list("state", flat=True)) == ["kept"] * 2
