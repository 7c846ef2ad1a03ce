"""Two scoring workers on one rescoring."""

import os
import subprocess
import sys
from contextlib import contextmanager

import pytest
from django.db import transaction

from candor.operations.verification import verify
from patients.models import EarlierScores, RescoringBatch, Response
from patients.version_change import batches
from patients.version_change.applying import move
from questionnaires import versions
from questionnaires.definition import Instrument
from tests.cast import BY
from tests.exchange.files import import_file
from tests.servers import CANDOR, eventually
from tests.stack import ward

RESPONSES = 3 * batches.BATCH


@contextmanager
def worker(environment):
    with subprocess.Popen([CANDOR, "run", "scoring"], env=environment) as process:
        try:
            yield process
        finally:
            process.kill()


def wake(environment):
    """One message, as a move sends. This process's own go to no broker."""
    script = "from config.celery import app; app.send_task('patients.tasks.rescore_stale')"
    subprocess.run([sys.executable, "-c", script], env=environment, check=True)


@pytest.mark.production
def test_one_worker_wakes_another_which_goes_on_while_the_first_is_held_up(installation, broker):
    study = ward.open_ward()
    import_file(study, ward.rows(f"P{n}" for n in range(RESPONSES)), "form-a")
    data = study.version_of["form-a"].instrument.to_data() | {"version": 2}
    data["scales"][0]["reverse"] = ["q1"]
    corrected = versions.publish(instrument=Instrument.model_validate(data), by=BY)
    move(study=study, version=corrected, seen=1, reason="Erratum", by=BY)
    environment = {**os.environ, **installation, "CELERY_BROKER_URL": broker.url}
    environment.pop("DJANGO_SETTINGS_MODULE", None)
    first, done = Response.objects.earliest("pk"), RescoringBatch.objects.filter(done=True)

    with worker(environment), worker(environment):
        with transaction.atomic():
            first.visit.patient.lock()
            wake(environment)
            eventually(lambda: done.count() == 2, "the batches that nothing holds up")
        eventually(lambda: done.count() == 3, "the first batch")

    slow, *others = done.order_by("pk").values_list("worker", flat=True)
    assert slow not in others
    assert (
        EarlierScores.objects.count()
        == Response.objects.filter(scored_with__number=2).count()
        == RESPONSES
    )
    verify()
