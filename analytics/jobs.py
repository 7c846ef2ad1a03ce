"""Keeping each study's results current. The state of every job is in the database.

A write only raises the study's revision. The sweep waits for a burst of them to end and queues
one job for each instrument, and a worker claims that job before it computes.
"""

import logging
from datetime import datetime, timedelta

from django.db import transaction
from django.db.models import F, Q, QuerySet
from django.utils import timezone

from accounts import audit
from analytics.models import Analysis, Rendering
from analytics.report.formats import FORMATS
from spreadsheets.faults import Refusal
from studies.models import Study

QUIET = timedelta(seconds=3)
"""A burst is over when nothing has changed for this long."""
LONGEST_WAIT = timedelta(seconds=60)
"""A study that is never quiet is still computed this often."""
RESEND_AFTER = timedelta(seconds=30)
"""A job that nobody has claimed by then is queued again, in case its message was lost."""
LEASE = timedelta(minutes=10)
"""A claim this old belongs to a worker that died."""

log = logging.getLogger(__name__)


def analyses_of(study: Study) -> list[Analysis]:
    """One for each of the study's instruments."""
    found = {analysis.instrument_code: analysis for analysis in study.analyses.all()}
    for code in study.version_of.keys() - found.keys():
        found[code], _ = study.analyses.get_or_create(instrument_code=code)
    return [found[code] for code in study.version_of]


def mark_due() -> list[int]:
    """The analyses to queue now, which are marked as queued."""
    for study in Study.objects.filter(analyses=None):
        analyses_of(study)
    now = timezone.now()
    if fresh := list(_wanted(now).filter(stale_since=None).values_list("pk", flat=True)):
        Analysis.objects.filter(pk__in=fresh).update(stale_since=now)
    due = _wanted(now).filter(
        Q(study__changed_at__lte=now - QUIET) | Q(stale_since__lte=now - LONGEST_WAIT),
        Q(queued_at=None) | Q(queued_at__lte=now - RESEND_AFTER),
    )
    if chosen := list(due.order_by("pk").values_list("pk", flat=True)):
        Analysis.objects.filter(pk__in=chosen).update(queued_at=now)
    return chosen


def compute(pk: int) -> bool:
    """Renew an analysis, unless it is current or another worker has it. Says whether it ran."""
    now = timezone.now()
    seen = _wanted(now).filter(pk=pk).select_related("study").first()
    if seen is None:
        return False
    unchanged = Analysis.objects.filter(pk=pk, revision=seen.revision, claimed_at=seen.claimed_at)
    if not unchanged.update(claimed_at=now):
        return False
    mine = Analysis.objects.filter(pk=pk, claimed_at=now)
    try:
        _renew(seen, mine)
    except Exception as error:
        log.exception("The analysis of %s in %s failed", seen.instrument_code, seen.study.code)
        why = str(error) if isinstance(error, Refusal) else "The worker's log has the cause."
        mine.update(
            claimed_at=None, queued_at=None, failure=why, failed_revision=seen.study.revision
        )
    return True


@transaction.atomic
def retry(*, analysis: Analysis, by: audit.Actor) -> None:
    Analysis.objects.filter(pk=analysis.pk).update(failed_revision=0, queued_at=None)
    audit.record(by, "analysis retried", analysis, instrument=analysis.instrument_code)


def _wanted(now: datetime) -> QuerySet[Analysis]:
    return (
        Analysis.objects.filter(revision__lt=F("study__revision"))
        .exclude(failed_revision=F("study__revision"))
        .filter(Q(claimed_at=None) | Q(claimed_at__lte=now - LEASE))
    )


def _renew(analysis: Analysis, mine: QuerySet[Analysis]) -> None:
    from analytics.study import report_on  # only a report worker loads the statistics

    # The revision was read before the data, so a write made meanwhile leaves the results stale.
    report = report_on(analysis.study, analysis.instrument_code)
    renderings = [Rendering(analysis=analysis, format=Rendering.PAGE, content=report.page())]
    for format in FORMATS:
        rendering = Rendering(analysis=analysis, format=format, content=b"")
        try:
            rendering.content = report.file(format)
        except Refusal as refusal:
            rendering.refusal = str(refusal)
        renderings.append(rendering)
    summary = report.summary()
    with transaction.atomic():
        if mine.update(
            revision=analysis.study.revision,
            computed_at=report.about.data_cut,
            summary=summary,
            stale_since=None,
            queued_at=None,
            claimed_at=None,
            failure="",
        ):
            analysis.renderings.all().delete()
            Rendering.objects.bulk_create(renderings)
