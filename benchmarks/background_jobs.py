"""Giving the report worker something long to do, and watching it."""

import time
from pathlib import Path

from django.conf import settings

from accounts.models import User
from analytics.models import Analysis
from benchmarks import importfile
from benchmarks.installing import STUDY
from candor.demo.staff import email_of
from exchange.imports import uploads
from exchange.models import Import, StagedPatient
from studies.models import Study
from tests.servers import eventually


def wait_for_report() -> None:
    reports = Analysis.objects.exclude(kind=Analysis.Kind.DASHBOARD)
    eventually(reports.filter(claimed_at__isnull=False).exists, "a report to be begun")


def check_reporting() -> None:
    eventually(Analysis.objects.filter(claimed_at__isnull=False).exists, "reports to be still due")


def begin_import(responses: int) -> None:
    """Start an import as the browser does, and return once its rows are being written."""
    importfile.write(str(path := Path(settings.HOME, "import.csv")), responses)
    study, by = Study.objects.get(code=STUDY), User.objects.get(email=email_of("investigator"))
    with path.open("rb") as file:
        uploads.upload(study=study, instrument="qlq-c30", name=path.name, stream=file, by=by)
    Import.objects.update(confirmed=True)
    while not StagedPatient.objects.exists():
        check_importing()
        time.sleep(0.5)


def check_importing() -> None:
    job = Import.objects.get()
    if job.state not in (Import.State.QUEUED, Import.State.RUNNING):
        raise RuntimeError(f"The import is {job.state} too soon: {job.failure or job.findings}")
