"""Saving a choice of items as the draft of another instrument."""

from collections.abc import Collection
from itertools import count

from django.db import transaction

from accounts import audit
from analytics.shortform.shortening import shorten
from questionnaires import drafts, versions
from questionnaires.models import Draft, InstrumentVersion
from questionnaires.prose import listed
from spreadsheets.faults import Refusal
from studies.models import Study


@transaction.atomic
def save(
    *, study: Study, version: InstrumentVersion, kept: Collection[str], by: audit.Actor
) -> Draft:
    """It takes a code of its own, so that new studies keep getting the full instrument."""
    full = version.instrument
    short, notes = shorten(full, kept)
    if not (dropped := [code for code in full.item if code not in short.item]):
        raise Refusal("Every item is ticked. Untick those that the short form leaves out.")
    origin = (
        f"A short form of {full.name}, version {full.version}, without {listed(dropped)}. "
        "Its items were chosen on a pilot study, and it has yet to be validated on other patients."
    )
    data = short.to_data() | {
        "code": _unused(f"{full.code[:54]}-short"),
        "short_name": f"{full.name} short form",
        "assumed": [origin, *full.assumed],
    }
    del data["version"]
    draft = drafts.create(data=data, notes=[origin, *notes], by=by)
    audit.record(by, "short form drafted", study, draft=draft.pk, of=str(version), dropped=dropped)
    return draft


def _unused(stem: str) -> str:
    taken = {code.casefold() for code in versions.known_codes()}
    codes = (f"{stem}-{n}" if n > 1 else stem for n in count(1))
    return next(code for code in codes if code.casefold() not in taken)
