"""A corrected scoring of the QLQ-C30, and its rescoring."""

import time
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager

from django.db import connection

from accounts import audit
from benchmarks.installing import STUDY
from patients import tasks
from patients.models import EarlierScores, RescoringBatch
from patients.version_change import batches
from patients.version_change.applying import move
from questionnaires import versions
from questionnaires.definition import Instrument
from studies.models import Study

CODE = "qlq-c30"
PATIENCE = 900


def rescore_here(responses: int) -> None:
    """Run the workers' task in this process, until every response is rescored."""
    with _corrected(responses):
        tasks.rescore_stale()
        while batches.free().exists():
            tasks.rescore_stale()


def rescore_by_workers(responses: int) -> tuple[float, list[int]]:
    """Return the seconds that the workers took, and how many batches each took."""
    connection.cursor().execute("VACUUM ANALYZE")  # so that no run pays for the one before
    made, deadline = RescoringBatch.objects.all(), time.monotonic() + PATIENCE
    with _corrected(responses):
        while time.monotonic() < deadline and (
            not made.exists() or made.filter(done=False).exists()
        ):
            time.sleep(0.2)
        ended = time.time()
    began = min(claim.timestamp() for claim in made.values_list("claimed_at", flat=True) if claim)
    return ended - began, sorted(Counter(made.values_list("worker", flat=True)).values())


@contextmanager
def _corrected(responses: int) -> Iterator[None]:
    """Move the study to another way of working out the first scale, which the block must apply."""
    study, before = Study.objects.get(code=STUDY), EarlierScores.objects.count()
    old, by = study.version_of[CODE], audit.SYSTEM
    data = old.instrument.to_data()
    data["version"] = versions.next_number(CODE)
    scale = data["scales"][0]
    scale["reverse"] = [] if scale.get("reverse") else scale["items"]
    new = versions.publish(instrument=Instrument.model_validate(data), by=by)
    move(study=study, version=new, seen=old.number, reason="Erratum", acknowledged=True, by=by)
    yield
    if (count := EarlierScores.objects.count() - before) != responses:
        raise RuntimeError(f"{count:,} responses of {responses:,} were rescored.")
