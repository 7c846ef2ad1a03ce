"""The status of every form that the protocol asks for."""

from collections.abc import Iterator

import pandas as pd

from analytics.dataset import COMPLETED, DIED, MISSED, NOT_DUE
from analytics.records.pool import Pool
from patients.compliance import NO_ROW, UNEXPLAINED
from patients.day_counts import DayCounts
from patients.due_visits import DueVisits
from patients.models import Patient, Response, Visit
from studies.windows import Status


def attendance(pool: Pool, counts: DayCounts | None = None) -> pd.DataFrame:
    """Build `Dataset.attendance`, without the visits whose responses the pool leaves out."""
    columns = ["patient", "timepoint", "state", "reason"]
    return pd.DataFrame(list(_forms(pool, counts)), columns=columns, dtype=str)


def _forms(pool: Pool, counts: DayCounts | None) -> Iterator[tuple[str, str, str, str]]:
    study, left_out = pool.study, set(pool.left_out)
    patients, due_visits = study.patients.in_bulk(), DueVisits(study, counts)
    answered = set(pool.used.index[pool.dataset.answers.notna().any(axis=1)])
    statuses = pool.used["status"].to_dict()
    visits = Visit.objects.filter(patient__study=study, scheduled=True).order_by("pk")
    for visit in visits.exclude(timepoint__in=pool.skipped).iterator():
        is_asked = pool.instrument.code in visit.instruments and visit.pk not in left_out
        if not is_asked or (patient := patients.get(visit.patient_id)) is None:
            continue
        visit.patient = patient
        if visit.pk in answered:
            state, reason = COMPLETED, ""
        elif not due_visits.is_needed(visit):
            continue
        elif due_visits.has_fallen_due(visit) and due_visits.had_died_by(visit) and not visit.done:
            state, reason = DIED, ""
        elif statuses.get(visit.pk) == Response.Status.MISSED:
            state, reason = MISSED, _why(visit) or str(Visit.Missed.NOT_RECORDED.label)
        elif visit.pk in statuses:
            state, reason = MISSED, "Every item skipped"
        elif not due_visits.has_fallen_due(visit):
            state, reason = NOT_DUE, ""
        elif due_visits.status(visit) == Status.CANCELLED:
            state, reason = patient.left_because or Patient.Leaving.WITHDREW.value, ""
        else:
            is_imported = visit.closes is None and patient.consent_on is None
            state, reason = MISSED, _why(visit) or (NO_ROW if is_imported else UNEXPLAINED)
        yield patient.code, visit.timepoint, state, reason


def _why(visit: Visit) -> str:
    return visit.get_missed_because_display()
