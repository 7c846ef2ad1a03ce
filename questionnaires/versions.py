"""Publishing a definition, numbering it, and finding the version that a new study should use.

Versions up to 100 of a built-in instrument are reserved for Candor. So a version that a later
release brings never clashes with one made here, and never replaces it as the newest.
"""

from itertools import count

from django.db import transaction

from accounts import audit
from candor_base.refusal import Refusal
from questionnaires import library
from questionnaires.definition import Instrument
from questionnaires.models import InstrumentVersion

FIRST_LOCAL = 101
OR_ANOTHER = "If it is another questionnaire, give it another code instead."


@transaction.atomic
def publish(*, instrument: Instrument, note: str = "", by: audit.Actor) -> InstrumentVersion:
    """Store a definition. Publishing the very same one again does nothing."""
    code, number = instrument.code, instrument.version
    is_ours = code in library.codes() and library.builtin(code).to_data() == instrument.to_data()
    source = InstrumentVersion.of(instrument).source
    version, is_new = InstrumentVersion.objects.get_or_create(
        code=code, number=number, defaults={"source": source, "built_in": is_ours, "note": note}
    )
    if not is_new and version.instrument.to_data() == instrument.to_data():
        return version
    if code in library.codes() and number < FIRST_LOCAL and not is_ours:
        raise Refusal(
            f"Versions of {code} under {FIRST_LOCAL} are kept for those that come with Candor. "
            f"Give this definition the version number {next_number(code)}. {OR_ANOTHER}"
        )
    if not is_new:
        raise Refusal(
            f"Version {number} of {code} exists with other content, and a version never changes. "
            f"Give this definition a higher version number. {OR_ANOTHER}"
        )
    audit.record(by, "instrument published", version, reason=note, code=code, number=number)
    return version


def all_versions(code: str | None = None) -> dict[str, list[InstrumentVersion]]:
    """List each instrument's versions by code, the newest last. A built-in one may be unsaved."""
    stored = InstrumentVersion.objects.all()
    found = {(v.code, v.number): v for v in (stored if code is None else stored.filter(code=code))}
    for instrument in (library.builtin(c) for c in library.codes() if code in (None, c)):
        if (key := (instrument.code, instrument.version)) not in found:
            found[key] = InstrumentVersion.of(instrument, built_in=True)
    by_code: dict[str, list[InstrumentVersion]] = {}
    for version in sorted(found.values(), key=lambda v: (v.code, not v.built_in, v.number)):
        by_code.setdefault(version.code, []).append(version)
    return by_code


def history(code: str) -> list[InstrumentVersion]:
    return all_versions(code).get(code, [])


def next_number(code: str) -> int:
    least = FIRST_LOCAL if code in library.codes() else 1
    return max([least, *(version.number + 1 for version in history(code))])


def known_codes() -> set[str]:
    return {*library.codes(), *InstrumentVersion.objects.values_list("code", flat=True)}


def unused_code(stem: str) -> str:
    """Return `stem`, or `stem-2` and so on if the library has an instrument with that code."""
    taken = {code.casefold() for code in known_codes()}
    codes = (f"{stem[:58]}-{n}" if n > 1 else stem for n in count(1))
    return next(code for code in codes if code.casefold() not in taken)


def version_before(instrument: Instrument) -> InstrumentVersion | None:
    """Find the newest version of the instrument that publishing this would add a version to."""
    found = history(instrument.code)
    is_new = all(version.number != instrument.version for version in found)
    return found[-1] if found and is_new else None


def stored(version: InstrumentVersion, *, by: audit.Actor) -> InstrumentVersion:
    """Return the version, first publishing it if it is built in and not yet stored."""
    return version if version.pk else publish(instrument=version.instrument, by=by)


def newest(code: str, *, by: audit.Actor) -> InstrumentVersion:
    return stored(history(code)[-1], by=by)
