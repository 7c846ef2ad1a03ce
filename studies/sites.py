"""A protocol's sites. Studies that give the same code share the site and its tablets."""

from collections.abc import Iterator
from zoneinfo import ZoneInfoNotFoundError

import tzlocal

from accounts import audit
from accounts.models import User
from candor_base.definitions import Problem
from studies.access import Ability, abilities
from studies.models import Site, Study
from studies.parts import SiteEntry
from studies.protocol import Protocol


def default() -> SiteEntry:
    if site := Site.objects.filter(code="main").first():
        return site.entry
    try:
        zone = tzlocal.get_localzone_name() or "UTC"
    except ZoneInfoNotFoundError:
        zone = "UTC"
    return SiteEntry(code="main", name="Main site", time_zone=zone)


def may_change(by: audit.Actor, site: Site) -> bool:
    """Return whether the actor manages every study that runs at the site."""
    if not isinstance(by, User):
        return True
    return all(Ability.MANAGE in abilities(by, study) for study in site.studies.all())


def problems(protocol: Protocol, study: Study | None, by: audit.Actor) -> Iterator[Problem]:
    """List site changes that are not allowed. A study cannot change a site as it joins it."""
    own = set(study.sites.all()) if study else set()
    for position, entry in enumerate(protocol.sites):
        if (site := Site.objects.filter(code=entry.code).first()) is None:
            continue
        place = ("sites", position)
        changed = [key for key, value in entry if value != getattr(site.entry, key)]
        if site in own:
            if changed and not may_change(by, site):
                why = "is shared with a study that you do not manage, so you cannot change it"
                yield (*place, changed[0]), f"{site.name} {why}"
        elif not may_change(by, site):
            yield (*place, "code"), "belongs to a site of a study that you do not manage"
        elif site.studies.exists():
            for key in changed:
                if has := {"name": "is called", "time_zone": "is in"}.get(key):
                    value = getattr(site, key)
                    yield (*place, key), f"a site has this code already, and {has} {value}"
                elif entry.contact and site.contact:
                    yield (*place, key), f"{site.name} has the contact {site.contact} already"


def sync_sites(study: Study, by: audit.Actor) -> None:
    """Make the study's sites match its protocol, and audit a change in each study at the site."""
    own, sites = set(study.sites.all()), []
    for entry in study.protocol.sites or [default()]:
        details = entry.model_dump(exclude_none=True)
        site, _ = Site.objects.get_or_create(code=entry.code, defaults=details)
        before = site.entry
        site.name, site.time_zone = entry.name, entry.time_zone
        site.contact = entry.contact or ("" if site in own else site.contact)
        if site.entry != before:
            site.save()
            was, now = before.model_dump(), site.entry.model_dump()
            for sharing in site.studies.exclude(pk=study.pk):
                audit.record(by, "site changed", sharing, before=was, after=now)
        sites.append(site)
    study.sites.set(sites)
