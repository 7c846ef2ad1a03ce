"""Checking that stored scores match the stored answers."""

import math
from collections.abc import Iterator
from typing import Any

from candor_base.refusal import Fault
from patients import scores
from patients.models import Response

BATCH = 2000


def faults() -> Iterator[Fault]:
    """List stored scores that differ from recomputed ones. Skip unscored responses."""
    scored = Response.objects.counted().filter(scores__isnull=False).order_by("pk")
    scored = scored.prefetch_related("version", "scored_with")
    last = 0
    while batch := list(scored.filter(pk__gt=last)[:BATCH]):
        stored, last = [response.scores for response in batch], batch[-1].pk
        scores.set_scores(batch)
        for response, held in zip(batch, stored, strict=True):
            yield from _differences(response, held or {}, response.scores or {})


def _differences(
    response: Response, held: dict[str, Any], right: dict[str, Any]
) -> Iterator[Fault]:
    for scale in {**right, **held}:
        if not _is_same(held.get(scale), right.get(scale)):
            visit, patient = response.visit, response.visit.patient
            who = f"{patient.study.code}, patient {patient}, {visit.timepoint}"
            place = f"{who}, {response.instrument_code}.{scale}"
            message = f"{held.get(scale)} is stored, and the answers give {right.get(scale)}"
            yield Fault(place, message)


def _is_same(held: Any, right: Any) -> bool:
    if isinstance(held, dict) and isinstance(right, dict):
        return held.keys() == right.keys() and all(_is_same(held[key], right[key]) for key in held)
    if isinstance(held, int | float) and isinstance(right, float):
        return math.isclose(held, right, abs_tol=1e-9)
    return bool(held == right)
