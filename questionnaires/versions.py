"""Publishing a definition, and finding the version that a new study should use."""

import json

from django.db import transaction

from accounts import audit
from questionnaires import library
from questionnaires.definition import Instrument
from questionnaires.models import InstrumentVersion
from spreadsheets.faults import Refusal


@transaction.atomic
def publish(*, instrument: Instrument, by: audit.Actor) -> InstrumentVersion:
    """Store a definition. Publishing the very same one again does nothing."""
    version, is_new = InstrumentVersion.objects.get_or_create(
        code=instrument.code,
        number=instrument.version,
        defaults={"source": json.dumps(instrument.to_data(), ensure_ascii=False)},
    )
    if is_new:
        audit.record(by, "instrument published", version, code=version.code, number=version.number)
    elif version.instrument.to_data() != instrument.to_data():
        raise Refusal(
            f"Version {instrument.version} of {instrument.code} exists with other content, and a "
            "version never changes. Give this definition a higher version number."
        )
    return version


def known_codes() -> set[str]:
    return {*library.codes(), *InstrumentVersion.objects.values_list("code", flat=True)}


def newest(code: str, *, by: audit.Actor) -> InstrumentVersion:
    """The highest version, stored or built in. A built-in one is published at its first use."""
    stored = InstrumentVersion.objects.filter(code=code).order_by("number").last()
    if stored and (code not in library.codes() or stored.number >= library.builtin(code).version):
        return stored
    return publish(instrument=library.builtin(code), by=by)
