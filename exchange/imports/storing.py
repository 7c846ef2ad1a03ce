"""Check and store an import. It is all or nothing, and never overwrites."""

from collections import Counter
from collections.abc import Callable, Collection
from contextlib import suppress
from dataclasses import replace

from django.db import IntegrityError, connection, transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts import audit
from candor_base.refusal import Fault, Refusal
from exchange.imports.planning import ALIVE, Plan, Planner, is_untouched
from exchange.imports.rows import MOST_FAULTS, Rows, refuse
from exchange.imports.staging import Stage, staged
from exchange.imports.watch import IMPORTED, Watch
from exchange.models import ADDITIONS
from patients import attendance, responses
from patients.bulk import batches
from patients.models import Patient, Response
from studies.models import Site, Study

COUNTS = ("patients enrolled", *ADDITIONS, "rows stored already", "deaths stored already")
FEW = 25
"""At most this many changed patients are staged again in the publishing transaction."""
MOST_ROUNDS = 8
BUSY = _("Nothing was imported, because these patients’ records kept changing. Try again.")
ADD_DAY = "UPDATE patients_response SET day = %s, changed_at = %s WHERE id = %s"

Progress = Callable[[float], None]


def check_answers(
    rows: Rows, sites: Collection[Site], progress: Progress = lambda share: None
) -> Counter[str]:
    """Count what an import would do, without storing it. Raise a Refusal with every fault."""
    work = _Work(rows, sites, None)
    work.plan(rows.of_patient, progress)
    return work.tally()


def import_answers(
    *,
    rows: Rows,
    sites: Collection[Site],
    by: audit.Actor,
    progress: Progress = lambda share: None,
    also: Callable[[Counter[str]], None] = lambda tally: None,
) -> Counter[str]:
    """Store the rows of patients at `sites`, and count them. `also` runs as they are published."""
    study = rows.matching.study
    watch = Watch(study)
    with staged(study) as stage:
        work, stale = _Work(rows, sites, stage), list(rows.of_patient)
        for _round in range(MOST_ROUNDS):
            work.plan(stale, progress)
            # Catch up with whoever changed during that long pass before anyone has to wait.
            work.plan(work.stale(watch.changed()))
            # On PostgreSQL a constraint tells of a patient who is enrolled during the copy.
            with suppress(IntegrityError), transaction.atomic():
                _lock_patients(study, rows.of_patient)
                if len(stale := work.stale(watch.changed())) <= FEW:
                    _lock_patients(study, stale)  # some may be newly enrolled
                    work.plan(stale)
                    _publish(work, stage, by)
                    watch.refuse_if_amended()
                    also(work.tally())
                    return work.tally()
    raise Refusal(str(BUSY))


class _Work:
    """Counts what each patient's rows would do. A patient can be planned more than once."""

    def __init__(self, rows: Rows, sites: Collection[Site], stage: Stage | None) -> None:
        self.rows, self._planner, self._stage = rows, Planner(rows, sites), stage
        self._tallies: dict[str, Counter[str]] = {}
        self._total = Counter[str]()
        self._replaced: dict[str, list[int]] = {}
        self.additions: dict[str, Plan] = {}
        """The plans that add to stored records, without their new rows."""

    def plan(self, codes: Collection[str], progress: Progress = lambda share: None) -> None:
        """Work out these patients' rows afresh, and stage them if there is a stage."""
        faults, unlisted, done = list[Fault](), 0, 0
        for plans in self._planner.batches(codes):
            for plan in plans:
                self._total.subtract(self._tallies.get(plan.patient.code, {}))
                self._total.update(plan.tally)
                self._tallies[plan.patient.code] = plan.tally
                self._replaced[plan.patient.code] = plan.replaced
                self.additions.pop(plan.patient.code, None)
                if plan.days or plan.left_before or plan.tally[ALIVE]:
                    self.additions[plan.patient.code] = replace(plan, visits=[], responses=[])
                if len(faults) < MOST_FAULTS:
                    faults += plan.faults
                else:
                    unlisted += len(plan.faults)
            if self._stage and not faults:
                self._stage.discard(plan.patient.code for plan in plans)
                self._stage.add(plans)
            progress((done := done + len(plans)) / len(codes))
        if faults:
            refuse(self.rows.matching.table.name, faults, unlisted)

    def replaced(self) -> list[Response]:
        keys = [pk for drafts in self._replaced.values() for pk in drafts]
        return list(Response.objects.select_related("visit__patient").in_bulk(keys).values())

    def stale(self, changed: set[str] | None) -> list[str]:
        """List the file's patients who changed, or began a draft, which is not audited."""
        begun = {draft.visit.patient.code for draft in self.replaced() if not is_untouched(draft)}
        codes = self.rows.of_patient
        return [code for code in codes if changed is None or code in changed or code in begun]

    def tally(self) -> Counter[str]:
        total = Counter({what: self._total[what] for what in COUNTS})
        total["rows passed over"] = self.rows.passed_over
        return +total


def _lock_patients(study: Study, codes: Collection[str]) -> None:
    """Lock these patients. The study is locked last, so other patients can submit meanwhile."""
    if connection.features.has_select_for_update:  # SQLite's transaction has locked everything
        patients = study.patients.filter(code__in=codes).order_by("pk")
        list(patients.select_for_update(no_key=True).values_list("pk"))


def _publish(work: _Work, stage: Stage, by: audit.Actor) -> None:
    tally, matching = work.tally(), work.rows.matching
    if not any(tally[what] for what in ADDITIONS):
        return
    for draft in work.replaced():
        responses.void(response=draft, reason="Replaced by an import", by=by)
    stage.publish()
    _add_to_stored(work.additions.values(), by)
    about = {"instrument": matching.version.code, "counts": tally, "sha256": matching.digest}
    audit.record(by, IMPORTED, stage.study, **about)  # type: ignore[arg-type]
    stage.study.mark_changed()


def _add_to_stored(plans: Collection[Plan], by: audit.Actor) -> None:
    """Give stored responses their days, and enrolled patients their deaths."""
    now = connection.ops.adapt_datetimefield_value(timezone.now())
    if days := [(day, now, pk) for plan in plans for pk, day in plan.days.items()]:
        with connection.cursor() as cursor:
            cursor.executemany(ADD_DAY, days)
    for batch in batches([plan.patient.pk for plan in plans if plan.tally[ALIVE]], 500):
        Patient.objects.filter(pk__in=batch).update(survival=Patient.Survival.IMPORTED)
    for plan in plans:
        if plan.left_before:
            attendance.save_imported_death(patient=plan.patient, before=plan.left_before, by=by)
