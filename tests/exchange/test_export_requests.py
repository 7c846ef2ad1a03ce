"""Exports from the browser: who may have one, and the life of the job."""

import os
import time
from datetime import timedelta

import pytest
from django.urls import reverse

from exchange import jobs, tasks
from exchange.exports import requests
from exchange.exports.formats import Wanted
from exchange.models import Export, Job, Piece
from studies import members
from tests.cast import ANSWERS, BY, audited, enrol
from tests.exchange.exporting import answer, finished_export, rows

FORM = {"layout": "responses", "instrument": "mouth", "format": "csv"}


def fetch(browser, export):
    return browser.get(reverse("download-export", args=["oral", export.pk]), follow=True)


@pytest.fixture
def queued(study, staff):
    wanted = Wanted(instrument="mouth")
    return requests.request_export(study=study, wanted=wanted, by=staff["investigator"])


def test_a_member_who_is_allowed_exports_their_own_sites(study, staff, signed_in, monkeypatch):
    monkeypatch.setattr(jobs, "PIECE_BYTES", 50)
    for code, site in (("P1", "lisbon"), ("P2", "la")):
        answer(study, enrol(study, code, site), dict(ANSWERS))
    browser, address = signed_in("elsewhere"), reverse("export", args=["oral"])
    assert browser.post(address, FORM).status_code == 403
    allow = reverse("allow-export", args=["oral", staff["elsewhere"].memberships.get().pk])
    signed_in("administrator").post(allow, {"allow": ""})
    assert "Waiting to start" in browser.post(address, FORM, follow=True).text
    export = Export.objects.get()
    assert "not ready" in fetch(browser, export).text
    tasks.run_job(export.pk)
    reply = fetch(browser, export)
    assert [row["patient"] for row in rows(reply.getvalue())] == ["P2"]
    assert "oral-mouth-2027-03-10.csv" in reply["Content-Disposition"]
    assert audited("export downloaded").get().details["sites"] == ["la"]
    assert fetch(signed_in("investigator"), export).status_code == 404
    signed_in("administrator").post(allow)
    assert fetch(browser, export).status_code == 403


def test_an_export_of_more_sites_than_a_member_now_has_is_withheld(study, staff, signed_in):
    user = staff["investigator"]
    export = finished_export(study, user)
    members.allow_export(membership=user.memberships.get(), may_export=False, by=BY)
    site = study.sites.first()
    members.grant(study=study, user=user, role="monitor", site=site, may_export=True, by=BY)
    assert fetch(signed_in("investigator"), export).status_code == 403


def test_an_export_with_arms_is_withheld_once_the_study_is_blinded(study, staff, signed_in):
    export = finished_export(study, staff["investigator"])
    study.blinded = True
    study.save()
    assert "has been blinded since" in fetch(signed_in("investigator"), export).text
    assert fetch(signed_in("investigator"), finished_export(study, export.user)).streaming


def test_a_shape_that_the_format_lacks_is_refused_on_the_form(signed_in):
    wide = FORM | {"layout": "patients", "format": "fhir"}
    reply = signed_in("investigator").post(reverse("export", args=["oral"]), wide)
    assert "FHIR has no layout" in reply.context["export_form"].errors["format"][0]
    assert not Export.objects.exists()


def test_a_lost_message_is_sent_again_and_the_job_runs_once(queued, clock):
    assert jobs.mark_due() == []
    clock.shift(jobs.RESEND_AFTER)
    assert (jobs.mark_due(), jobs.mark_due()) == ([queued.pk], [])
    assert [jobs.run(queued.pk, requests.make) for _ in range(2)] == [True, False]


def test_a_silent_worker_loses_its_job_and_cannot_spoil_the_file(queued, response, clock):
    def stall(claim):
        clock.shift(jobs.LEASE)
        assert jobs.mark_due() == [queued.pk]
        assert jobs.run(queued.pk, requests.make)
        requests.make(claim)

    jobs.run(queued.pk, stall)
    queued.refresh_from_db()
    assert len(rows(b"".join(requests.download(export=queued, by=queued.user)))) == 1


def test_a_job_that_kills_its_worker_is_given_up(queued, clock):
    def die(claim):
        raise SystemExit

    for lease in jobs.LEASES:
        with pytest.raises(SystemExit):
            jobs.run(queued.pk, die)
        clock.shift(lease - timedelta(seconds=1))
        assert not jobs.run(queued.pk, die)
        clock.shift(1)
    jobs.run(queued.pk, die)
    assert "stopped each time" in Job.objects.get(state="failed").failure


def test_a_file_is_deleted_after_a_day(study, staff, signed_in, clock):
    export = finished_export(study, staff["investigator"])
    clock.shift(timedelta(hours=23))
    jobs.expire()
    assert Piece.objects.exists()
    clock.shift(timedelta(hours=1))
    assert fetch(signed_in("investigator"), export).status_code == 404
    jobs.expire()
    assert (Job.objects.count(), Piece.objects.count()) == (0, 0)


def test_what_a_killed_worker_left_on_the_disk_is_deleted_after_a_day(db, settings, tmp_path):
    settings.HOME = tmp_path
    for name, age in (("export-old", 25), ("export-new", 1), ("queue", 25)):
        (tmp_path / name).mkdir()
        os.utime(tmp_path / name, (0, time.time() - age * 3600))
    jobs.expire()
    assert {folder.name for folder in tmp_path.iterdir()} == {"export-new", "queue"}


def test_the_form_stays_on_the_last_format_but_asks_again_for_free_text(study, staff, signed_in):
    wanted = Wanted(instrument="mouth", layout="patients", format="sav", free_text=True)
    requests.request_export(study=study, wanted=wanted, by=staff["investigator"])
    form = signed_in("investigator").get(reverse("data", args=["oral"])).context["export_form"]
    shown = [form[name].value() for name in ("layout", "format", "free_text")]
    assert shown == ["patients", "sav", None]
