"""Stored scores. They are derived from the answers, and can be rebuilt at any time."""

from collections.abc import Mapping, Sequence
from itertools import groupby

from django.db import transaction
from django.db.models import prefetch_related_objects

from candor_base.jobs.waking import wake
from patients.models import Response
from questionnaires.definition import Answers, Instrument
from questionnaires.parts import Scale
from questionnaires.scoring import Score, answer_frame, score_valid

BATCH = 20
"""Small, because a batch is scored while its transaction is open."""


def score_answers(instrument: Instrument, answers: Sequence[Answers]) -> list[dict[str, Score]]:
    return score_valid(instrument, answer_frame(instrument, answers)).records()


def set_scores(responses: Sequence[Response]) -> None:
    for _, group in groupby(sorted(responses, key=_version), _version):
        alike = list(group)
        instrument = alike[0].scoring_version.instrument
        scored = score_answers(instrument, [each.answers for each in alike])
        for response, scores in zip(alike, scored, strict=True):
            response.scores = scores


def rescore_batch() -> int:
    """Score a batch of unscored responses, and return how many."""
    unscored = Response.objects.counted().filter(scores__isnull=True)
    if not unscored.exists():  # on SQLite, even an empty transaction takes the write lock
        return 0
    with transaction.atomic():
        batch = list(unscored.select_for_update(skip_locked=True)[:BATCH])
        prefetch_related_objects(batch, "version", "scored_with")
        set_scores(batch)
        Response.objects.bulk_update(batch, ["scores"])
    return len(batch)


def wake_scorer() -> None:
    wake("patients.tasks.rescore_stale")


def by_scale(
    instrument: Instrument, scores: Mapping[str, Score] | None
) -> list[tuple[Scale, Score]]:
    return [(scale, scores[scale.code]) for scale in instrument.scales] if scores else []


def _version(response: Response) -> int:
    return response.scored_with_id or response.version_id
