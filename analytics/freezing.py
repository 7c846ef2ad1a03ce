"""Keeping a report as it is, for a paper or a committee."""

import hashlib

from django.db import transaction

from accounts import audit
from accounts.models import User
from analytics.models import Analysis, FrozenReport, Rendering
from spreadsheets.faults import Refusal

KEPT = ("study", "instrument_code", "kind", "revision", "computed_at", "summary", "is_pooled")


@transaction.atomic
def freeze(*, analysis: Analysis, name: str, seen: int, by: User) -> FrozenReport:
    """`seen` is the revision of the report that the user was reading."""
    analysis.refresh_from_db(from_queryset=Analysis.objects.select_for_update())
    if analysis.revision != seen or not analysis.is_readable:
        raise Refusal("The report has been updated since you opened it. Read it, and freeze again.")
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
        sha256={each.format: hashlib.sha256(each.content).hexdigest() for each in files},
    )
    return frozen
