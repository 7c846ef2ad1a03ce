from datetime import timedelta
from types import SimpleNamespace

import pytest
from django.utils import timezone

from accounts import audit
from accounts.audit import chain
from accounts.models import Mail
from analytics import jobs
from candor.operations import status
from config.models import Pulse
from exchange.exports.formats import Wanted
from exchange.exports.requests import request_export
from patients import responses
from tests.candor.commands import candor
from tests.cast import BY


@pytest.fixture
def disk(monkeypatch):
    disk = SimpleNamespace(free=2**33, total=2**34)
    monkeypatch.setattr(status.shutil, "disk_usage", lambda _: disk)
    return disk


@pytest.fixture
def healthy(staff, response, disk, settings):
    settings.EMAIL_HOST = "127.0.0.1"
    Pulse.objects.bulk_create(Pulse(of, timezone.now()) for of in Pulse.Of.values)
    audit.note(BY, "backup made", chain.end(), size=2048)
    chain.seal()


def troubled():
    return {part.name: part.state.replace("\xa0", " ") for part in status.parts() if part.trouble}


def test_a_healthy_installation_says_so(healthy, signed_in):
    assert candor("status").exit_code == 0
    assert "Everything is working" in signed_in("operator").get("/status/").text


def test_each_part_that_needs_attention_is_named(healthy, staff, response, disk, clock, signed_in):
    study = response.visit.patient.study
    responses.correct(response=response, changes={"dry": 0}, reason="Checked", by=BY)
    request_export(study=study, wanted=Wanted(instrument="mouth"), by=staff["investigator"])
    jobs.due()
    Mail.objects.create(to="a@example.org", state="failed")
    disk.free = 2**20
    clock.shift(timedelta(days=2))
    waiting = "waiting, the oldest from 2 days ago"
    found = troubled()
    assert found.pop("Audit trail").endswith(f"sealed; 2 {waiting}")
    assert found == {
        **dict.fromkeys(Pulse.Of.labels, "Last connected 2 days ago"),
        "Scores": f"1 {waiting}",
        "Reports": f"3 {waiting}",
        "Imports and exports": f"1 {waiting}",
        "Mail": "None waiting; 1 could not be sent this week",
        "Disk": found["Disk"],
        "Last backup": "Made 2 days ago, 2.0 KB",
    }
    assert found["Disk"].startswith("1.0 MB free of 16.0 GB")
    assert (candor("status").exit_code, candor("status", "scoring").exit_code) == (1, 1)
    assert signed_in("operator").get("/status/").text.count("Needs attention") == 11


def test_a_report_worker_deep_in_a_job_counts_as_heard(healthy, study, clock):
    clock.shift(timedelta(minutes=5))
    jobs.analyses_of(study)
    study.analyses.update(heard_at=timezone.now())
    assert troubled().keys() == {"Scheduler", "Scoring worker"}
