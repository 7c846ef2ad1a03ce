"""Store an import in two steps, so that it appears all at once and tablets are not held up.

The slow work comes first: rows are checked, scored and written to the staging tables, in short
transactions. Publishing then copies them to the real tables inside the database, with one statement
for each table. The ORM has no INSERT ... SELECT, and would take twenty times as long row by row.
"""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any

from django.db import connection
from django.db.models import Model
from django.utils import timezone
from django.utils.translation import gettext as _

from candor_base.jobs.leases import Claim, ClaimLost
from candor_base.refusal import Refusal
from exchange.imports.clearing import ROWS_A_WRITE, clear
from exchange.imports.planning import Plan
from exchange.models import StagedPatient, StagedResponse, StagedVisit, Staging
from patients import scores
from patients.bulk import Pace, batches
from studies.models import Study

# The columns that a staging table shares with its real table.
PATIENT = (
    "site_id, code, arm, cohorts, characteristics, language, "
    "left_on, left_because, death_day, survival"
)
VISIT = (
    "timepoint, instruments, opens, target, closes, scheduled, done, answered_on, missed_because"
)
RESPONSE = (
    "version_id, instrument_code, status, mode, wording, language, answers, had_help, seconds, "
    "answered_at, day, received_at, scores, scored_with_id"
)

COPY_PATIENTS = f"""
    INSERT INTO patients_patient (changed_at, study_id, consent_version, {PATIENT})
    SELECT %(now)s, %(study)s, '', {PATIENT} FROM exchange_stagedpatient
    WHERE staging_id = %(staging)s AND is_new ORDER BY id
    RETURNING id, code
"""  # noqa: S608
LINK_PATIENT = "UPDATE exchange_stagedpatient SET patient_id = %s WHERE id = %s"
COPY_VISITS = f"""
    INSERT INTO patients_visit (changed_at, patient_id, dropped, {VISIT})
    SELECT %(now)s, owner.patient_id, FALSE, {VISIT}
    FROM exchange_stagedpatient AS owner
    JOIN exchange_stagedvisit AS staged ON staged.owner_id = owner.id
    WHERE owner.staging_id = %(staging)s ORDER BY owner.id, staged.id
    ON CONFLICT (patient_id, timepoint) DO UPDATE SET changed_at = excluded.changed_at,
        done = excluded.done, answered_on = excluded.answered_on,
        missed_because = excluded.missed_because
"""  # noqa: S608
COPY_RESPONSES = f"""
    INSERT INTO patients_response (changed_at, visit_id, given_at, {RESPONSE})
    SELECT %(now)s, (
        SELECT id FROM patients_visit
        WHERE patient_id = owner.patient_id AND timepoint = staged.timepoint
    ), '{{}}', staged.{RESPONSE.replace(", ", ", staged.")}
    FROM exchange_stagedpatient AS owner
    JOIN exchange_stagedresponse AS staged ON staged.owner_id = owner.id
    WHERE owner.staging_id = %(staging)s ORDER BY owner.id, staged.id
"""  # noqa: S608


class Stage:
    def __init__(self, study: Study) -> None:
        self.study, self._pace = study, Pace()
        self.staging = Staging(study=study)
        self.claim = Claim.create(self.staging)

    def add(self, plans: Iterable[Plan]) -> None:
        plans = [plan for plan in plans if plan.responses]
        scores.set_scores([each for plan in plans for each in plan.responses if each.is_counted])
        patients, visits, responses = [], [], []
        for plan in plans:
            key, values = plan.patient.pk, _values(plan.patient, PATIENT)
            owner = StagedPatient(staging=self.staging, patient_id=key, is_new=not key, **values)
            patients.append(owner)
            visits += [StagedVisit(owner=owner, **_values(each, VISIT)) for each in plan.visits]
            responses += [
                StagedResponse(owner=owner, timepoint=r.visit.timepoint, **_values(r, RESPONSE))
                for r in plan.responses
            ]
        for rows in (patients, visits, responses):
            self._insert(rows)

    def discard(self, codes: Iterable[str]) -> None:
        with self._pace.write():
            self._renew()
            self.staging.patients.filter(code__in=list(codes)).delete()

    def publish(self) -> None:
        """Copy the rows to the study. The caller has locked their patients, in a transaction."""
        self._renew(state=Staging.State.PUBLISHED)
        now = connection.ops.adapt_datetimefield_value(timezone.now())
        given = {"now": now, "study": self.study.pk, "staging": self.staging.pk}
        owners = dict(self.staging.patients.values_list("code", "pk"))
        with connection.cursor() as cursor:
            cursor.execute(COPY_PATIENTS, given)
            cursor.executemany(LINK_PATIENT, [(pk, owners[code]) for pk, code in cursor.fetchall()])
            cursor.execute(COPY_VISITS, given)
            cursor.execute(COPY_RESPONSES, given)
        if connection.vendor == "postgresql":
            connection.check_constraints()  # now, and not at the commit with the study locked

    def _insert(self, rows: Sequence[Any]) -> None:
        for batch in batches(rows, ROWS_A_WRITE):
            with self._pace.write():
                self._renew()
                type(batch[0]).objects.bulk_create(batch)

    def _renew(self, **fields: str) -> None:
        try:
            self.claim.update(**fields)
        except ClaimLost:
            raise Refusal(
                _("Nothing was imported, because the import was stalled for too long. Try again.")
            ) from None


@contextmanager
def staged(study: Study) -> Iterator[Stage]:
    """Give a stage, and clear it afterwards whether or not it was published."""
    stage = Stage(study)
    try:
        yield stage
    finally:
        with suppress(ClaimLost):
            stage.claim.release()
        clear(stage.staging.pk)


def _values(row: Model, columns: str) -> dict[str, Any]:
    return {column: getattr(row, column) for column in columns.split(", ")}
