"""SIGKILL, which gives a process no chance to tidy up."""

import io
import os
import random
import signal
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor, as_completed
from itertools import islice

import pytest

from analytics.models import Analysis
from candor.operations.verification import verify
from exchange.imports import uploads
from exchange.models import Import, StagedResponse
from patients.models import Patient, Response
from tests.cast import audited
from tests.servers import eventually
from tests.stack import ward

KILLS, TABLETS = 20, 50


def is_up(server):
    try:
        return ward.ask(server.port, "/health/")[0] == 200
    except OSError:
        return False


def test_every_acknowledged_answer_is_there_once_after_twenty_kills(server):
    study, chance = ward.open_ward(ward.FORMS), random.Random(1)
    tablets = [ward.Tablet(server, ward.enrol(study, f"P{n}")) for n in range(TABLETS)]
    for number, tablet in enumerate(tablets):
        tablet.tap(number % 5)  # so that they do not all submit in the same round
    unacknowledged = 0
    with ThreadPoolExecutor(TABLETS) as pool:
        for _ in range(KILLS):
            web = server.group_of("granian")
            for tablet in tablets:
                tablet.tap(2)
            sending = [pool.submit(each.send) for each in chance.sample(tablets, TABLETS)]
            list(islice(as_completed(sending), chance.randint(5, 30)))
            time.sleep(chance.random() / 50)  # not always just after a commit
            os.killpg(web, signal.SIGKILL)
            list(as_completed(sending))
            ahead = [tablet.stored() - tablet.acknowledged for tablet in tablets]
            assert min(ahead) >= 0
            unacknowledged += sum(map(bool, ahead))
            eventually(lambda: is_up(server), "the web server to be back")
        assert set(pool.map(ward.Tablet.finish, tablets)) == {200}

    outcomes = sum((tablet.outcomes for tablet in tablets), Counter())
    cut_off = sum(count for outcome, count in outcomes.items() if isinstance(outcome, str))
    assert outcomes.total() == outcomes[200] + cut_off
    assert cut_off >= KILLS, "the kills missed the requests"
    assert server.output.count("The web server stopped") == KILLS
    answers = sum(tablet.check() for tablet in tablets)
    assert (answers, Response.objects.count()) == (TABLETS * 40, TABLETS * 4)
    verify()
    print(f"{KILLS} kills, {answers} answers, {cut_off} requests cut off, {unacknowledged} stored")


def kill_while(server, is_mid_job):
    """The worker is stopped and looked at again first, so that it surely dies in the middle."""

    def catch():
        if not (worker := server.group_of("reports@")) or not is_mid_job():
            return False
        os.killpg(worker, signal.SIGSTOP)
        is_caught = is_mid_job()
        os.killpg(worker, signal.SIGKILL if is_caught else signal.SIGCONT)
        return is_caught

    eventually(catch, "the worker to be in the middle of the job")


@pytest.mark.server_settings(CANDOR_JOB_LEASE_SECONDS="6", CANDOR_REPORT_DELAY_SECONDS="0")
def test_a_report_and_an_import_are_taken_over_from_a_killed_worker(server):
    archive, codes = ward.open_ward(code="archive"), [f"N{n}" for n in range(1500)]
    eventually(lambda: ward.is_current(archive, "validation") and ward.is_current(archive))
    stream, by = io.BytesIO(ward.rows(codes).encode()), ward.administrator()
    job = uploads.upload(study=archive, instrument="form-a", name="old.csv", stream=stream, by=by)
    mine = Import.objects.filter(pk=job.pk)
    job = eventually(mine.filter(state="ready").first, "the file to be checked")

    study = ward.open_ward()
    tablets = [ward.Tablet(server, ward.enrol(study, f"P{n}")) for n in range(12)]
    assert {tablet.finish() for tablet in tablets[1:]} == {200}
    report = Analysis.objects.filter(study=study, kind="validation")
    kill_while(server, report.exclude(claimed_at=None).exists)
    orphaned = report.get().claimed_at

    uploads.confirm(job=job, seen=job.claim, by=by)
    staged = StagedResponse.objects.all()
    kill_while(server, lambda: staged.exists() and mine.filter(state="running").exists())
    assert not archive.patients.exists()
    assert tablets[0].finish() == 200

    eventually(mine.filter(state="done").exists, "the import to be taken over")
    eventually(lambda: ward.is_current(study, "validation"), "the report to be taken over")
    assert report.get().computed_at > orphaned
    assert sorted(archive.patients.values_list("code", flat=True)) == sorted(codes)
    assert Response.objects.filter(visit__patient__study=archive).count() == len(codes)
    assert audited("answers imported").count() == 1
    assert Patient.objects.filter(study=study).count() == sum(t.check() for t in tablets) // 10
