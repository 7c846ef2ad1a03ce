"""Creating a study from its protocol."""

from collections.abc import Iterable, Iterator

from django.db import transaction
from django.utils.module_loading import import_string

from accounts import audit
from accounts.models import User
from candor_base.definitions import Problem
from candor_base.refusal import Refusal
from questionnaires import versions
from questionnaires.definition import Instrument
from studies import members, placeholders, sites
from studies.catalogue import Catalogue
from studies.checks import as_faults, instrument_problems
from studies.models import Role, Study
from studies.protocol import Protocol

PLAN_CHECKS: set[str] = set()
"""The paths of functions that may refuse a new study's plan. `analytics` adds its own."""


@transaction.atomic
def create_study(
    *,
    protocol: Protocol,
    instruments: Iterable[Instrument] = (),
    simulated: bool = False,
    acknowledged: bool = False,
    check_plan: bool = True,
    by: audit.Actor,
) -> Study:
    """Create a study, after publishing the `instruments` that Candor does not have yet.

    Unless its placeholder text is `acknowledged`, now or later, no patient is shown any. Without
    `check_plan`, a plan that cannot run is kept, and the study's pages say what to correct.
    """
    chosen = {each.code: versions.publish(instrument=each, by=by) for each in instruments}
    if found := list(problems(protocol, Catalogue(chosen.values()), by)):
        raise Refusal("The study was not created:", as_faults(protocol, found))
    used = {code: chosen.get(code) or versions.newest(code, by=by) for code in protocol.instruments}

    study = Study(plan=protocol.analysis, simulated=simulated)
    study.protocol = protocol
    study.save()
    sites.sync_sites(study, by)
    study.versions.set(used.values())
    for check in PLAN_CHECKS if check_plan else ():
        import_string(check)(study)
    audit.record(
        by,
        "study created",
        study,
        protocol=protocol.to_data(),
        versions={code: version.number for code, version in used.items()},
    )
    if acknowledged:
        placeholders.acknowledge(study=study, versions=study.unacknowledged, by=by)
    if isinstance(by, User):
        members.grant(study=study, user=by, role=Role.ADMINISTRATOR, site=None, by=by)
    return study


def problems(protocol: Protocol, instruments: Catalogue, by: audit.Actor) -> Iterator[Problem]:
    """List the reasons why a study cannot be created here from a valid protocol."""
    if Study.objects.filter(code__iexact=protocol.code).exists():
        yield ("code",), f"there is a study called {protocol.code} already"
    yield from sites.problems(protocol, None, by)
    yield from instrument_problems(protocol, instruments)
