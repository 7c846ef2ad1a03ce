"""Opening a study from its protocol."""

from collections.abc import Iterable
from zoneinfo import ZoneInfoNotFoundError

import tzlocal
from django.db import transaction

from accounts import audit
from accounts.models import User
from questionnaires import versions
from questionnaires.definition import Instrument
from spreadsheets.faults import Fault, Refusal, suggestion
from studies import members
from studies.checks import instrument_faults
from studies.models import Role, Site, Study
from studies.protocol import Protocol, SiteEntry


@transaction.atomic
def create_study(
    *,
    protocol: Protocol,
    instruments: Iterable[Instrument] = (),
    simulated: bool = False,
    by: audit.Actor,
) -> Study:
    """`instruments` are definitions that the protocol names and Candor does not have yet."""
    chosen = {each.code: versions.publish(instrument=each, by=by) for each in instruments}
    _refuse([*_code_faults(protocol), *_site_faults(protocol)])
    used = {code: chosen.get(code) or versions.newest(code, by=by) for code in protocol.instruments}
    _refuse(instrument_faults(protocol, {code: v.instrument for code, v in used.items()}))

    study = Study(plan=protocol.analysis, simulated=simulated)
    study.protocol = protocol
    study.save()
    study.sites.set(_sites(protocol))
    study.versions.set(used.values())
    audit.record(
        by,
        "study created",
        study,
        protocol=protocol.to_data(),
        versions={code: version.number for code, version in used.items()},
    )
    if isinstance(by, User):
        members.grant(study=study, user=by, role=Role.ADMINISTRATOR, site=None, by=by)
    return study


def _refuse(faults: list[Fault]) -> None:
    if faults:
        raise Refusal("The study was not created:", faults)


def _code_faults(protocol: Protocol) -> Iterable[Fault]:
    if Study.objects.filter(code__iexact=protocol.code).exists():
        yield Fault("code", f"there is a study called {protocol.code} already")
    known = versions.known_codes()
    for code in protocol.instruments:
        if code not in known:
            first = next(point for point in protocol.timepoints if code in point.instruments)
            place = f"timepoints > {first.code} > instruments"
            yield Fault(place, f"there is no instrument called {code}{suggestion(code, known)}")


def _site_faults(protocol: Protocol) -> Iterable[Fault]:
    for entry in protocol.sites:
        if site := Site.objects.filter(code=entry.code).exclude(time_zone=entry.time_zone).first():
            message = f"{site.name} has this code already, and is in {site.time_zone}"
            yield Fault(f"sites > {entry.code}", message)


def _sites(protocol: Protocol) -> list[Site]:
    """The sites named, or else one in this machine's time zone."""
    wanted = protocol.sites or [SiteEntry(code="main", name="Main site", time_zone=_local_zone())]
    return [
        Site.objects.get_or_create(code=entry.code, defaults=entry.model_dump(exclude_none=True))[0]
        for entry in wanted
    ]


def _local_zone() -> str:
    try:
        return tzlocal.get_localzone_name() or "UTC"
    except ZoneInfoNotFoundError:
        return "UTC"
