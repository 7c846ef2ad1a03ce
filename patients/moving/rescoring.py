"""Bringing responses under a corrected scoring, a short transaction at a time."""

from django.db import transaction
from django.db.models import Max, prefetch_related_objects

from accounts import audit
from patients import scores
from patients.models import EarlierScores, Patient, Rescoring, Response

BATCH = 200


def catch_up() -> None:
    last = Response.objects.aggregate(last=Max("pk"))["last"] or 0
    while rule := Rescoring.objects.filter(done_to__lt=last).order_by("pk").first():
        rescore_batch(rule=rule, up_to=last)
        # Corrections wait on the same worker, and should not wait for the whole study.
        scores.rescore_batch()


@transaction.atomic
def rescore_batch(*, rule: Rescoring, up_to: int) -> None:
    """The earlier scores are kept. No alert is raised: the answers are not news."""
    waiting = Response.objects.standing().filter(
        version=rule.answered_id, visit__patient__study=rule.study_id, pk__gt=rule.done_to
    )
    found = dict(waiting.order_by("pk").values_list("pk", "visit__patient")[:BATCH])
    # Patients first, as in every other write, so that no tablet saves over the new scores.
    patients = Patient.objects.filter(pk__in=found.values()).order_by("pk")
    list(patients.select_for_update(no_key=True).values_list("pk"))
    done_to = max(found) if len(found) == BATCH else max(up_to, rule.done_to)
    as_read = {"pk": rule.pk, "done_to": rule.done_to, "scored_with": rule.scored_with_id}
    if not Rescoring.objects.filter(**as_read).update(done_to=done_to):
        return  # another worker took this batch, or the study has moved again
    held = list(Response.objects.standing().filter(pk__in=found).select_for_update())
    prefetch_related_objects(held, "version", "scored_with")
    if batch := [each for each in held if each.scoring_version != rule.scored_with]:
        _rescore(batch, rule)


def _rescore(batch: list[Response], rule: Rescoring) -> None:
    EarlierScores.objects.bulk_create(
        EarlierScores(
            response=r, scored_with=r.scoring_version, scores=r.scores, reason=rule.reason
        )
        for r in batch
        if r.scores
    )
    for response in batch:
        response.scored_with = None if rule.scored_with == rule.answered else rule.scored_with
    scores.fill_in([response for response in batch if response.is_counted])
    # In two steps, since a bulk update would turn no scores into JSON's own null.
    Response.objects.filter(pk__in=[r.pk for r in batch]).update(scored_with=batch[0].scored_with)
    Response.objects.bulk_update([r for r in batch if r.is_counted], ["scores"])
    audit.record(
        audit.SYSTEM,
        "responses rescored",
        rule.study,
        reason=rule.reason,
        instrument=rule.answered.code,
        answered=rule.answered.number,
        scored_with=rule.scored_with.number,
        count=len(batch),
    )
    rule.study.mark_changed()
