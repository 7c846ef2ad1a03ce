"""Finish an import and empty its staging tables. If the import crashes, a worker does this."""

from django.db.models import Exists, OuterRef, Q
from django.utils import timezone

from candor_base.jobs.leases import LEASE, Claim, heartbeat, unclaimed
from exchange.models import StagedResponse, StagedVisit, Staging
from patients import alerts, rechecks
from patients.bulk import Pace, batches
from patients.models import Patient, Visit

ROWS_A_WRITE = 100


def sweep() -> list[int]:
    """End the claims of crashed imports, and return their stagings, each once in a lease."""
    now = timezone.now()
    crashed = Staging.objects.filter(unclaimed(), touched_at__lte=now - LEASE)
    if found := list(crashed.values_list("pk", flat=True)):
        crashed.filter(pk__in=found).update(touched_at=now, leased_until=None)
    return found


def clear(pk: int) -> None:
    """Update what depends on the rows if they were published, and delete the staged copies."""
    if not (claim := Claim.take(Staging.objects.filter(pk=pk))):
        return
    staging, pace = claim.job, Pace()
    with heartbeat(claim.update):
        if staging.state == Staging.State.PUBLISHED:
            for patient in _patients_to_recheck(staging):
                with pace.write():
                    rechecks.recheck(patient=patient, cause=alerts.IMPORTED)
        for rows in (
            StagedResponse.objects.filter(owner__staging=staging),
            StagedVisit.objects.filter(owner__staging=staging),
            staging.patients.all(),
        ):
            for batch in batches(list(rows.values_list("pk", flat=True)), ROWS_A_WRITE):
                with pace.write():
                    rows.model.objects.filter(pk__in=batch).delete()
        staging.delete()


def _patients_to_recheck(staging: Staging) -> list[Patient]:
    """List the earlier patients whose other visits or alerts may depend on an imported answer."""
    study, protocol = staging.study, staging.study.protocol
    wanted = {point.follows for point in protocol.timepoints if point.follows}
    if any(rule.worse_by for rule in protocol.alerts):
        wanted |= {c for c, o in protocol.occasions.items() if o.timepoint.phase == "baseline"}
    matters = Q(timepoint__in=wanted) | Q(dropped=True) | Q(waits_until__isnull=False)
    # Whether a visit was in its window depends on the protocol of the day that it was answered.
    if study.amendments.exists():
        matters |= Q(opens__isnull=False, answered_on__isnull=False)
    is_staged = StagedVisit.objects.filter(
        owner__staging=staging,
        owner__is_new=False,
        owner__patient=OuterRef("patient"),
        timepoint=OuterRef("timepoint"),
    )
    visits = Visit.objects.filter(matters, Exists(is_staged), patient__study=study)
    return list(study.patients.filter(pk__in=visits.values("patient")))
