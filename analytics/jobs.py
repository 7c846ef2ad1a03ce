"""Keeping each study's results current. The state of every job is in the database.

A write only raises the study's revision. Once a burst of them ends, there is a job due for each
instrument and kind of result. The sweep wakes workers, and each claims the most pressing job.
"""

from datetime import datetime, timedelta
from itertools import product

from django.db import transaction
from django.db.models import Exists, F, OuterRef, Q, QuerySet
from django.utils import timezone

from accounts import audit
from analytics import dashboard
from analytics.models import Analysis, Rendering
from candor_base.jobs.leases import LEASE, attempt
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
    """One of each kind for each of the study's instruments."""
    found = {(each.instrument_code, each.kind): each for each in study.analyses.all()}
    wanted = list(product(study.version_of, Analysis.Kind.values))
    for code, kind in (key for key in wanted if key not in found):
        found[code, kind], _ = study.analyses.get_or_create(instrument_code=code, kind=kind)
    return [found[key] for key in wanted]


def due() -> list[int]:
    """The jobs to do now: first any that someone is waiting for, then dashboards, the quickest."""
    begun = Analysis.objects.filter(study=OuterRef("study"), instrument_code=OuterRef("code"))
    asked = Study.versions.through.objects.annotate(code=F("instrumentversion__code"))
    for study in Study.objects.filter(pk__in=asked.exclude(Exists(begun)).values("study")):
        analyses_of(study)
    now = timezone.now()
    if fresh := list(_wanted(now).filter(stale_since=None).values_list("pk", flat=True)):
        Analysis.objects.filter(pk__in=fresh).update(stale_since=now)
    is_ripe = Q(study__changed_at__lte=now - QUIET) | Q(stale_since__lte=now - LONGEST_WAIT)
    is_report = Q(kind__in=[Analysis.Kind.OUTCOMES, Analysis.Kind.VALIDATION])
    ripe = _wanted(now).filter(is_ripe).alias(is_report=is_report)
    in_turn = ripe.order_by("-is_awaited", "is_report", "stale_since", "pk")
    return list(in_turn.values_list("pk", flat=True))


def hasten(analysis: Analysis) -> None:
    """Someone is looking at this one, so it goes first."""
    if analysis.is_updating and not analysis.is_awaited:
        Analysis.objects.filter(pk=analysis.pk).update(is_awaited=True)


def compute(pk: int) -> bool:
    """Renew an analysis, unless it is current or another worker has it. Says whether it ran."""
    now = timezone.now()
    seen = _wanted(now).filter(pk=pk).select_related("study").first()
    if seen is None:
        return False
    unchanged = Analysis.objects.filter(pk=pk, revision=seen.revision, claimed_at=seen.claimed_at)
    if not unchanged.update(claimed_at=now, heard_at=now, step="", percent=0):
        return False
    mine = Analysis.objects.filter(pk=pk, claimed_at=now)
    with attempt(
        f"The analysis of {seen.instrument_code} in {seen.study.code}",
        renew=lambda: mine.update(heard_at=timezone.now()),
        fail=lambda why: mine.update(
            claimed_at=None, failure=why, failed_revision=seen.study.revision
        ),
    ):
        _renew(seen, mine)
    return True


@transaction.atomic
def retry(*, analysis: Analysis, by: audit.Actor) -> None:
    Analysis.objects.filter(pk=analysis.pk).update(failed_revision=0)
    audit.record(by, "analysis retried", analysis, instrument=analysis.instrument_code)


def age_results() -> None:
    """A window closes with nobody writing anything, and completion rates change all the same."""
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


def _wanted(now: datetime) -> QuerySet[Analysis]:
    return (
        Analysis.objects.filter(revision__lt=F("study__revision"))
        .filter(study__versions__code=F("instrument_code"))
        .exclude(failed_revision=F("study__revision"))
        .filter(Q(claimed_at=None) | Q(heard_at__lte=now - LEASE))
    )


def _renew(analysis: Analysis, mine: QuerySet[Analysis]) -> None:
    from analytics.study_report import report_on  # only a report worker loads the statistics

    # The revision was read before the data, so a write made meanwhile leaves the results stale.
    report = report_on(analysis.study, analysis.instrument_code, analysis.kind)
    is_dashboard, renderings = analysis.kind == Analysis.Kind.DASHBOARD, []
    steps = {} if is_dashboard else report.steps()
    for done, (format, (step, make)) in enumerate(steps.items()):
        if not mine.update(heard_at=timezone.now(), step=step, percent=100 * done // len(steps)):
            return
        renderings.append(Rendering(analysis=analysis, format=format, content=b""))
        try:
            renderings[-1].content = make()
        except Refusal as refusal:
            renderings[-1].refusal = str(refusal)
    summary = report.counts() | (dashboard.cells(report.dataset) if is_dashboard else {})
    with transaction.atomic():
        if mine.update(
            revision=analysis.study.revision,
            computed_at=report.about.data_cut,
            summary=summary,
            is_pooled=analysis.study.blinded,
            stale_since=None,
            is_awaited=False,
            claimed_at=None,
            failure="",
        ):
            analysis.renderings.all().delete()
            Rendering.objects.bulk_create(renderings)
