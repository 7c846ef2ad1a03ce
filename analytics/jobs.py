"""Keep each study's results current. The state of every job is in the database.

A write only raises the study's revision. Once a burst of them ends, there is a job due for each
instrument and kind of result. The sweep wakes workers, and each claims the most pressing job.
"""

from datetime import timedelta
from itertools import product

from django.conf import settings
from django.db import transaction
from django.db.models import Exists, F, OuterRef, Q, QuerySet
from django.utils import timezone

from accounts import audit
from analytics import dashboard
from analytics.models import Analysis, Rendering
from candor_base.jobs.leases import Claim, attempt, unclaimed
from candor_base.refusal import Refusal
from patients.due_visits import DueVisits
from patients.models import Visit
from studies.models import Study

QUIET = timedelta(seconds=3)
"""A burst is over when nothing has changed for this long."""
LONGEST_WAIT = timedelta(seconds=60)
"""A study that is never quiet is still computed this often."""
DAY = timedelta(days=1)


def analyses_of(study: Study) -> list[Analysis]:
    """Return one analysis of each kind for each instrument, creating any that is missing."""
    found = {(each.instrument_code, each.kind): each for each in study.analyses.all()}
    wanted = list(product(study.version_of, Analysis.Kind.values))
    for code, kind in (key for key in wanted if key not in found):
        found[code, kind], _ = study.analyses.get_or_create(instrument_code=code, kind=kind)
    return [found[key] for key in wanted]


def due() -> list[int]:
    """List the analyses to compute now: first those that someone waits for, then dashboards."""
    begun = Analysis.objects.filter(study=OuterRef("study"), instrument_code=OuterRef("code"))
    asked = Study.versions.through.objects.annotate(code=F("instrumentversion__code"))
    for study in Study.objects.filter(pk__in=asked.exclude(Exists(begun)).values("study")):
        analyses_of(study)
    now = timezone.now()
    if fresh := list(_wanted().filter(stale_since=None).values_list("pk", flat=True)):
        Analysis.objects.filter(pk__in=fresh).update(stale_since=now)
    is_ready = Q(study__changed_at__lte=now - QUIET) | Q(stale_since__lte=now - LONGEST_WAIT)
    is_report = Q(kind__in=[Analysis.Kind.OUTCOMES, Analysis.Kind.VALIDATION])
    delay = timedelta(seconds=settings.REPORT_DELAY_SECONDS)
    is_urgent = ~is_report | Q(is_awaited=True) | Q(stale_since__lte=now - delay)
    ready = _wanted().filter(is_ready, is_urgent).alias(is_report=is_report)
    in_order = ready.order_by("-is_awaited", "is_report", "stale_since", "pk")
    return list(in_order.values_list("pk", flat=True))


def hasten(analysis: Analysis) -> None:
    """Move a stale analysis to the front of the queue, because someone is looking at it."""
    if analysis.is_updating and not analysis.is_awaited:
        Analysis.objects.filter(pk=analysis.pk).update(is_awaited=True)


def compute(pk: int) -> bool:
    """Compute an analysis, unless it is current or claimed. Return whether it ran."""
    stale = _wanted().filter(pk=pk).select_related("study")
    if not (claim := Claim.take(stale, claimed_at=timezone.now(), step="", percent=0)):
        return False
    study = claim.job.study
    with attempt(
        f"The analysis of {claim.job.instrument_code} in {study.code}",
        renew=claim.update,
        fail=lambda why: claim.release(
            claimed_at=None, failure=why, failed_revision=study.revision
        ),
    ):
        _renew(claim)
    return True


@transaction.atomic
def retry(*, analysis: Analysis, by: audit.Actor) -> None:
    Analysis.objects.filter(pk=analysis.pk).update(failed_revision=0)
    audit.record(by, "analysis retried", analysis, instrument=analysis.instrument_code)


def age_results() -> None:
    """Mark results stale when a visit window has closed, since that changes completion rates."""
    now = timezone.now()
    closed = Visit.objects.filter(done=False, closes__range=(now - 3 * DAY, now + DAY))
    aged = Analysis.objects.filter(computed_at__lte=now - DAY, revision=F("study__revision"))
    studies = Study.objects.filter(pk__in=aged.values("study"))
    with_closed = set(studies.filter(pk__in=closed.values("patient__study")))
    for study in studies:
        if study in with_closed or any(
            (now - 3 * DAY).date() <= day <= (now + DAY).date()
            for day in DueVisits(study).supposed_last_days.values()
        ):
            study.mark_changed()


def _wanted() -> QuerySet[Analysis]:
    return (
        Analysis.objects.filter(revision__lt=F("study__revision"))
        .filter(study__versions__code=F("instrument_code"))
        .exclude(failed_revision=F("study__revision"))
        .filter(unclaimed())
    )


def _renew(claim: Claim[Analysis]) -> None:
    from analytics.study_report import report_on  # only a report worker loads the statistics

    # The revision was read before the data, so a write made meanwhile leaves the results stale.
    analysis = claim.job
    report = report_on(analysis.study, analysis.instrument_code, analysis.kind)
    is_dashboard, renderings = analysis.kind == Analysis.Kind.DASHBOARD, []
    steps = {} if is_dashboard else report.steps()
    for done, (format, (step, make)) in enumerate(steps.items()):
        claim.update(step=step, percent=100 * done // len(steps))
        renderings.append(Rendering(analysis=analysis, format=format, content=b""))
        try:
            renderings[-1].content = make()
        except Refusal as refusal:
            renderings[-1].refusal = str(refusal)
    summary = report.counts() | (dashboard.cells(report.dataset) if is_dashboard else {})
    with transaction.atomic():
        claim.release(
            revision=analysis.study.revision,
            computed_at=report.about.data_cut,
            summary=summary,
            is_pooled=analysis.study.blinded,
            stale_since=None,
            is_awaited=False,
            claimed_at=None,
            failure="",
        )
        analysis.renderings.all().delete()
        Rendering.objects.bulk_create(renderings)
