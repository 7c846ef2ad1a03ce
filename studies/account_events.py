"""Which entries about accounts belong in a study's audit trail.

An account belongs to no study, so its entries name none. A study sees those that were made while
the account had a role in it. The trail's own entries for roles say when that was.
"""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from datetime import timedelta

from django.db.models import Case, Q, When

from accounts import invitations
from accounts.audit import browsing
from accounts.models import AuditEntry
from studies import members
from studies.models import Study

SAME_REQUEST = timedelta(seconds=10)


@dataclass(frozen=True)
class RolePeriod:
    """The time for which someone held a role. `taken` is missing while they still hold it."""

    given: AuditEntry
    taken: AuditEntry | None


def member_entries(study: Study, sites: Collection[int] | None) -> Q:
    """Return a filter for the account entries of members at these sites, or of all members."""
    subjects = defaultdict(list)
    periods = _role_periods(study, sites)
    for subject, email in browsing.accounts_by_subject(set(map(_member, periods))).items():
        subjects[email].append(subject)
    during = []
    for period in periods:
        until = Q(pk__lt=period.taken.pk) if period.taken else Q()
        own = Q(subject__in=subjects[_member(period)], pk__gt=period.given.pk)
        during.append(When(own & until, then=True))
    everyones = [subject for each in subjects.values() for subject in each]
    # One CASE, since SQLite refuses a chain of more than 1,000 ORs.
    within = Q(Case(*during, default=False)) | Q(pk__in=_early_invitations(periods, subjects))
    return Q(study_id=None, subject__in=everyones) & ~Q(action=browsing.EXPORTED) & within


def _member(period: RolePeriod) -> str:
    return str(period.given.details["member"])


def _role_periods(study: Study, sites: Collection[int] | None) -> list[RolePeriod]:
    found = AuditEntry.objects.filter(study_id=study.pk, action__in=[members.GIVEN, members.TAKEN])
    entries = list(found if sites is None else found.filter(site_id__in=sites))
    taken = {entry.subject: entry for entry in entries if entry.action == members.TAKEN}
    given = [entry for entry in entries if entry.action == members.GIVEN]
    return [RolePeriod(entry, taken.get(entry.subject)) for entry in given]


def _early_invitations(periods: list[RolePeriod], subjects: dict[str, list[str]]) -> list[int]:
    """Find invitation entries of release 0.1.0, written with no details just before the role's."""
    bare = defaultdict(list)
    for entry in AuditEntry.objects.filter(study_id=None, action=invitations.MADE, details={}):
        bare[entry.subject].append(entry)
    return [
        entry.pk
        for period in periods
        for subject in subjects[_member(period)]
        for entry in bare[subject]
        if entry.actor == period.given.actor
        and timedelta() <= period.given.at - entry.at < SAME_REQUEST
    ]
