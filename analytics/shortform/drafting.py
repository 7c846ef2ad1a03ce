"""Saving a choice of items as the draft of another instrument."""

from collections.abc import Collection

from django.db import transaction

from accounts import audit
from analytics.shortform.shortening import shorten
from candor_base.refusal import Refusal
from candor_base.text.prose import listed
from questionnaires import versions
from questionnaires.editor import drafts
from questionnaires.models import Draft, InstrumentVersion
from studies.models import Study


@transaction.atomic
def save(
    *, study: Study, version: InstrumentVersion, kept: Collection[str], by: audit.Actor
) -> Draft:
    """Save a short form as a draft with its own code, so new studies still get the full one."""
    full = version.instrument
    short, notes = shorten(full, kept)
    if not (dropped := [code for code in full.item if code not in short.item]):
        raise Refusal("Every item is ticked. Untick those that the short form leaves out.")
    origin = (
        f"A short form of {full.name}, version {full.version}, without {listed(dropped)}. "
        "Its items were chosen on a pilot study, and it has yet to be validated on other patients."
    )
    data = short.to_data() | {
        "code": versions.unused_code(f"{full.code[:54]}-short"),
        "short_name": f"{full.name} short form",
        "assumed": [origin, *full.assumed],
    }
    del data["version"]
    draft = drafts.create(data=data, notes=[origin, *notes], by=by)
    audit.record(by, "short form drafted", study, draft=draft.pk, of=str(version), dropped=dropped)
    return draft
