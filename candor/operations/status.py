"""How each part of the installation is doing, for the status page and `candor status`."""

import shutil
from dataclasses import dataclass
from datetime import datetime, timedelta

from django.conf import settings
from django.db import connection
from django.db.models import Count, F, Max, Min
from django.template.defaultfilters import filesizeformat
from django.utils import timezone
from django.utils.timesince import timesince
from django.utils.translation import gettext as _

from accounts.audit import chain
from accounts.mail import smtp
from accounts.mail.failures import ADVICE
from accounts.models import AuditEntry, Mail
from analytics.models import Analysis
from candor.operations.backups.making import ACTION
from config.models import Pulse
from exchange.models import Job
from patients.models import Response

SILENCE = timedelta(minutes=2)
LONG_WAIT = timedelta(minutes=30)
BACKUP_AGE = timedelta(hours=36)
LEAST_FREE = 2**30
SEE_WORKERS = "Check that the workers run, and read their log."


@dataclass(frozen=True)
class Part:
    name: str
    state: str
    trouble: str = ""
    """What to do about it, if anything."""


def parts() -> list[Part]:
    heard = [process(of) for of in Pulse.Of.values]
    return [*heard, _scores(), _reports(), _jobs(), _mail(), _sealer(), _disk(), _backup()]


def process(of: str) -> Part:
    heard = list(Pulse.objects.filter(process=of).values_list("heard_at", flat=True))
    if of == Pulse.Of.REPORTS:  # one that is deep in a job takes no task, but renews its lease
        heard += Analysis.objects.aggregate(Max("heard_at")).values()
        heard += Job.objects.aggregate(Max("heard_at")).values()
    last = max(filter(None, heard), default=None)
    advice = "Start it." if of == Pulse.Of.SCHEDULER else "Check it, the broker and the scheduler."
    if last is None:
        return Part(Pulse.Of(of).label, _("Never connected"), advice)
    state = _("Last connected {ago}").format(ago=_ago(last))
    return Part(Pulse.Of(of).label, state, advice if _is_older(last, SILENCE) else "")


def _scores() -> Part:
    unscored = Response.objects.counted().filter(scores__isnull=True)
    return _queue("Scores", **unscored.aggregate(count=Count("pk"), since=Min("changed_at")))


def _reports() -> Part:
    stale = Analysis.objects.filter(
        revision__lt=F("study__revision"), study__versions__code=F("instrument_code")
    )
    waiting = stale.exclude(failed_revision=F("study__revision"))
    part = _queue("Reports", **waiting.aggregate(count=Count("pk"), since=Min("stale_since")))
    if failed := stale.filter(failed_revision=F("study__revision")).count():
        advice = "The study’s Reports page says why, and tries again."
        return Part(part.name, f"{part.state}; {failed:,} failed", advice)
    return part


def _jobs() -> Part:
    jobs = Job.objects.filter(state__in=[Job.State.QUEUED, Job.State.RUNNING])
    return _queue("Imports and exports", **jobs.aggregate(count=Count("pk"), since=Min("asked_at")))


def _mail() -> Part:
    if not settings.EMAIL_HOST:
        return Part("Mail", "No mail server is set, so mail stays in the outbox")
    unsent = Mail.objects.filter(state__in=[Mail.State.QUEUED, Mail.State.CLAIMED])
    part = _queue("Mail", **unsent.aggregate(count=Count("pk"), since=Min("written_at")))
    week_ago = timezone.now() - timedelta(days=7)
    failed = Mail.objects.filter(state=Mail.State.FAILED, not_before__gt=week_ago)
    state = part.state
    if count := failed.count():
        state += f"; {count:,} could not be sent this week"
    # Only the causes are shown, as the server's own words may hold a patient's address.
    causes = set((failed | unsent).exclude(cause="").values_list("cause", flat=True))
    try:
        smtp.trusting_context()
    except smtp.UnusableAuthority:
        causes.add(Mail.Cause.AUTHORITY_FILE)
    advice = [f"{each.label}. {ADVICE[each]}" for each in Mail.Cause if each in causes]
    if count and not advice:
        advice.append("Coordinators find the reasons in their outbox.")
    return Part(part.name, state, " ".join(advice) or part.trouble)


def _sealer() -> Part:
    unsealed = AuditEntry.objects.filter(position=None)
    part = _queue("Audit trail", SILENCE, **unsealed.aggregate(count=Count("pk"), since=Min("at")))
    sealed = f"{chain.end().position:,} sealed; {part.state.lower()}"
    return Part(part.name, sealed, part.trouble)


def _disk() -> Part:
    disk = shutil.disk_usage(settings.HOME)
    state = f"{filesizeformat(disk.free)} free of {filesizeformat(disk.total)}"
    if connection.vendor == "postgresql":
        state += " at Candor’s home. PostgreSQL’s own disk cannot be seen from here."
    advice = _("Free some space. Answers cannot be saved on a full disk.")
    return Part(_("Disk"), state, advice if disk.free < LEAST_FREE else "")


def _backup() -> Part:
    last = AuditEntry.objects.filter(study_id=None, action=ACTION).first()
    state = f"Made {_ago(last.at)}, {filesizeformat(last.details['size'])}" if last else "None yet"
    is_due = not settings.DEMO and (last is None or _is_older(last.at, BACKUP_AGE))
    return Part(_("Last backup"), state, _("Run “candor backup FILE” every day.") if is_due else "")


def _queue(name: str, most: timedelta = LONG_WAIT, *, count: int, since: datetime | None) -> Part:
    if not count or not since:
        return Part(name, f"{count:,} waiting" if count else "None waiting")
    state = f"{count:,} waiting, the oldest from {_ago(since)}"
    return Part(name, state, SEE_WORKERS if _is_older(since, most) else "")


def _is_older(moment: datetime, age: timedelta) -> bool:
    return timezone.now() - moment > age


def _ago(moment: datetime) -> str:
    if _is_older(moment, timedelta(minutes=1)):
        return f"{timesince(moment, depth=1)} ago"
    return f"{max(0, (timezone.now() - moment).total_seconds()):.0f} s ago"
