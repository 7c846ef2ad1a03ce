"""Rescore responses after a correction of scoring, on as many workers as there are."""

import json
from collections.abc import Collection

from django.db import connection
from django.db.models import TextField
from django.db.models.functions import Cast, Coalesce
from django.utils import timezone

from accounts import audit
from candor_base.jobs.leases import Claim, heartbeat
from patients import rechecks, scores
from patients.bulk import Pace, as_json
from patients.models import Patient, Recheck, Rescoring, RescoringBatch, Response
from patients.version_change import batches

BATCHES_A_TURN = 20
"""After this many the task is queued again, so that mail and the audit trail need not wait."""

KEEP_EARLIER = """
    INSERT INTO patients_earlierscores (response_id, scored_with_id, scores, reason, replaced_at)
    SELECT id, COALESCE(scored_with_id, version_id), scores, %s, %s FROM patients_response
    WHERE scores IS NOT NULL AND id IN ({})
"""
REPLACE = """
    UPDATE patients_response SET scores = COALESCE(%s, scores), scored_with_id = %s, changed_at = %s
    WHERE id = %s
"""
ANSWERS = Cast("answers", TextField())


def take_a_turn() -> None:
    """Rescore some batches, and wake a worker for the rest."""
    batches.cut()
    pace = Pace()
    for done in range(BATCHES_A_TURN):
        if (batch := batches.claim()) is None:
            return
        if not done and batches.free().exists():
            scores.wake_scorer()  # another worker, if there is one
        rescore_batch(batch=batch, pace=pace)
        # Corrections wait on the same worker, and should not wait for the whole turn.
        scores.rescore_batch()
    scores.wake_scorer()


def rescore_batch(*, batch: RescoringBatch, pace: Pace) -> None:
    """Rescore a batch, claiming it if nobody has, and keep its earlier scores."""
    claim = Claim(batch) if batch.claim else Claim.take(batches.free().filter(pk=batch.pk))
    if claim:
        with heartbeat(claim.update):
            _rescore(claim, pace)


def _rescore(claim: Claim[RescoringBatch], pace: Pace) -> None:
    batch, rule = claim.job, claim.job.rule
    within = batches.responses_under(rule).filter(pk__range=(batch.first, batch.last))
    patient_of = dict(within.values_list("pk", "visit__patient"))
    patients = Patient.objects.filter(pk__in=set(patient_of.values())).order_by("pk")
    waiting = (
        Response.objects.standing()
        .filter(pk__in=patient_of)
        .alias(scorer=Coalesce("scored_with", "version"))
        .exclude(scorer=rule.scored_with_id)
    )
    scores_of = _scores(rule, waiting.counted().values_list(ANSWERS, flat=True))
    study, about = rule.study, _about(rule)
    with pace.write():
        # Patients first, as in every other write, so that no tablet saves over the new scores.
        list(patients.select_for_update(no_key=True).values_list("pk"))
        claim.release(done=True)
        if keys := list(waiting.select_for_update().values_list("pk", flat=True)):
            answers = dict(waiting.counted().values_list("pk", ANSWERS))
            scores_of |= _scores(rule, set(answers.values()) - scores_of.keys())  # given meanwhile
            _replace(rule, dict.fromkeys(keys) | {pk: scores_of[a] for pk, a in answers.items()})
            if any(each.instrument == rule.answered.code for each in study.protocol.alerts):
                rechecks.queue_rechecks({patient_of[key] for key in keys}, Recheck.Cause.RESCORING)
            about["count"] = len(keys)
            audit.record(audit.SYSTEM, "responses rescored", study, reason=rule.reason, **about)
            study.mark_changed()


def _scores(rule: Rescoring, answers: Collection[str]) -> dict[str, str]:
    """Map the JSON of each set of answers to the JSON of its scores."""
    if not answers:
        return {}
    scored = scores.score_answers(rule.scored_with.instrument, list(map(json.loads, answers)))
    return dict(zip(answers, map(as_json, scored), strict=True))


def _replace(rule: Rescoring, new: dict[int, str | None]) -> None:
    """Store the new scores and keep the old. The ORM would parse each only to write it again."""
    now = connection.ops.adapt_datetimefield_value(timezone.now())
    scorer = None if rule.scored_with_id == rule.answered_id else rule.scored_with_id
    with connection.cursor() as cursor:
        cursor.execute(KEEP_EARLIER.format(", ".join(["%s"] * len(new))), [rule.reason, now, *new])
        cursor.executemany(REPLACE, [(scored, scorer, now, pk) for pk, scored in new.items()])


def _about(rule: Rescoring) -> dict[str, str | int]:
    return {
        "instrument": rule.answered.code,
        "answered": rule.answered.number,
        "scored_with": rule.scored_with.number,
    }
