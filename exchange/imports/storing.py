"""Checking and storing an import. It is all or nothing, and never overwrites."""

from collections import Counter
from collections.abc import Callable, Collection

from django.db import IntegrityError, transaction

from accounts import audit
from candor_base.refusal import Fault, Refusal
from exchange.imports.planning import Planner, is_untouched
from exchange.imports.rows import MOST_FAULTS, Rows, refuse
from exchange.imports.staging import Stage, staged
from exchange.imports.watch import IMPORTED, Watch
from patients import responses
from patients.locking import locked
from patients.models import Response
from studies.models import Site

COUNTS = ("patients enrolled", "responses", "missed forms", "rows stored already")
FEW = 25
"""So many patients can be staged again while the tablets wait."""
MOST_ROUNDS = 8
BUSY = "Nothing was imported, as these patients’ records kept changing meanwhile. Try again."

Progress = Callable[[float], None]


def check_answers(
    rows: Rows, sites: Collection[Site], progress: Progress = lambda share: None
) -> Counter[str]:
    """What would become of the rows, or a Refusal with every fault."""
    work = _Work(rows, sites, None)
    work.go_through(rows.of_patient, progress)
    return work.tally()


def import_answers(
    *,
    rows: Rows,
    sites: Collection[Site],
    by: audit.Actor,
    progress: Progress = lambda share: None,
    also: Callable[[Counter[str]], None] = lambda tally: None,
) -> Counter[str]:
    """Store the rows of patients at `sites`, and count what became of them.

    `also` runs in the one transaction that publishes them.
    """
    study = rows.matching.study
    watch = Watch(study)
    with staged(study) as stage:
        work, stale = _Work(rows, sites, stage), list(rows.of_patient)
        for _ in range(MOST_ROUNDS):
            work.go_through(stale, progress)
            # Whoever changed during that long round is gone through before anyone has to wait.
            work.go_through(work.among(watch.changed()), lambda share: None)
            try:
                with transaction.atomic():
                    locked(study, only=list(rows.of_patient))
                    if len(stale := work.among(watch.changed())) <= FEW:
                        work.go_through(stale, lambda share: None)
                        _publish(work, stage, by)
                        also(work.tally())
                        return work.tally()
            except IntegrityError:
                break
    raise Refusal(BUSY)


class _Work:
    """What each patient's rows come to. A patient can be gone through again."""

    def __init__(self, rows: Rows, sites: Collection[Site], stage: Stage | None) -> None:
        self.rows, self._planner, self._stage = rows, Planner(rows, sites), stage
        self._tallies: dict[str, Counter[str]] = {}
        self._total = Counter[str]()
        self._replaced: dict[str, list[int]] = {}

    def go_through(self, codes: Collection[str], progress: Progress) -> None:
        faults, unlisted, done = list[Fault](), 0, 0
        for plans in self._planner.batches(codes):
            for plan in plans:
                self._total.subtract(self._tallies.get(plan.patient.code, {}))
                self._total.update(plan.tally)
                self._tallies[plan.patient.code] = plan.tally
                self._replaced[plan.patient.code] = plan.replaced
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

    def among(self, changed: set[str] | None) -> list[str]:
        """Those of the file who have changed. A tap on a draft is the one unaudited change."""
        begun = {draft.visit.patient.code for draft in self.replaced() if not is_untouched(draft)}
        codes = self.rows.of_patient
        return [code for code in codes if changed is None or code in changed or code in begun]

    def tally(self) -> Counter[str]:
        total = Counter({what: self._total[what] for what in COUNTS})
        total["rows passed over"] = self.rows.passed_over
        return +total


def _publish(work: _Work, stage: Stage, by: audit.Actor) -> None:
    tally, matching = work.tally(), work.rows.matching
    if not (tally["responses"] or tally["missed forms"]):
        return
    for draft in work.replaced():
        responses.void(response=draft, reason="Replaced by an import", by=by)
    stage.publish()
    about = {"instrument": matching.version.code, "counts": tally, "sha256": matching.digest}
    audit.record(by, IMPORTED, stage.study, **about)  # type: ignore[arg-type]
    stage.study.mark_changed()
