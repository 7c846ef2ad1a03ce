"""Giving the report worker something long to do, and watching it."""

import time
from pathlib import Path

from django.conf import settings

from accounts.models import User
from analytics.models import Analysis
from benchmarks import importfile
from benchmarks.installing import STUDY
from config.demo.staff import email_of
from exchange.imports import uploads
from exchange.models import Import
from studies.models import Study
from tests.servers import eventually


def wait_for_report() -> None:
    reports = Analysis.objects.exclude(kind=Analysis.Kind.DASHBOARD)
    eventually(reports.filter(claimed_at__isnull=False).exists, "a report to be begun")


def is_reporting() -> bool:
    return Analysis.objects.filter(claimed_at__isnull=False).exists()


def upload(responses: int) -> None:
    """As from the browser, and confirmed."""
    importfile.write(str(path := Path(settings.HOME, "import.csv")), responses)
    study, by = Study.objects.get(code=STUDY), User.objects.get(email=email_of("investigator"))
    with path.open("rb") as file:
        uploads.upload(study=study, instrument="qlq-c30", name=path.name, stream=file, by=by)
    Import.objects.update(confirmed=True)


def wait_for_import(state: str) -> None:
    job = Import.objects.get()
    while job.state != state:
        if job.state in (Import.State.FAILED, Import.State.READY):
            raise RuntimeError(f"The import was not stored: {job.failure or job.findings}")
        time.sleep(0.5)
        job.refresh_from_db()
