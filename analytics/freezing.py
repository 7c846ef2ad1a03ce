"""Keeping a report as it is, for a paper or a committee."""

import hashlib
from collections.abc import Iterable, Iterator

from django.db import transaction
from django.utils.translation import gettext as _

from accounts import audit
from accounts.models import AuditEntry, User
from analytics.models import Analysis, FrozenReport, Rendering
from candor_base.refusal import Fault, Refusal

KEPT = ("study", "instrument_code", "kind", "revision", "computed_at", "summary", "is_pooled")


@transaction.atomic
def freeze(*, analysis: Analysis, name: str, seen: int, by: User) -> FrozenReport:
    """Keep a permanent copy of a report. `seen` is the revision that the user was reading."""
    analysis.refresh_from_db(from_queryset=Analysis.objects.select_for_update())
    if analysis.revision != seen or not analysis.is_readable:
        raise Refusal(
            _("The report has been updated since you opened it. Read it, and then freeze it again.")
        )
    kept = {field: getattr(analysis, field) for field in KEPT}
    frozen = FrozenReport.objects.create(name=name, frozen_by=by, **kept)
    files = Rendering.objects.bulk_create(
        Rendering(frozen=frozen, format=each.format, content=each.content, refusal=each.refusal)
        for each in analysis.renderings.all()
    )
    audit.record(
        by,
        "report frozen",
        frozen,
        name=name,
        instrument=frozen.instrument_code,
        report=frozen.kind,
        sha256=_hashes(files),
    )
    return frozen


def faults() -> Iterator[Fault]:
    """Find frozen files that differ from their hash in the audit trail."""
    for entry in AuditEntry.objects.filter(action="report frozen").order_by("pk"):
        pk = int(entry.subject.split()[-1])
        found = _hashes(Rendering.objects.filter(frozen=pk))
        for format, digest in entry.details["sha256"].items():
            if found.get(format) != digest:
                place = f"frozen report {pk} ({entry.details['name']}), {format}"
                yield Fault(place, "it is not the file that was frozen")


def _hashes(files: Iterable[Rendering]) -> dict[str, str]:
    return {each.format: hashlib.sha256(each.content).hexdigest() for each in files}
