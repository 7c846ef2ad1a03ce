"""Applying an amendment."""

from collections.abc import Iterator

from django.db import transaction
from django.utils.translation import gettext as _

from accounts import audit
from candor_base.definitions import Problem
from candor_base.refusal import Fault, Refusal
from patients import rechecks, scheduling
from patients.amendment import in_use
from patients.amendment.impact import Impact
from patients.locking import locked
from patients.models import Patient, Recheck
from questionnaires import versions
from studies import placeholders, sites
from studies.catalogue import Catalogue
from studies.checks import as_faults, instrument_problems
from studies.models import Amendment, Study
from studies.protocol import Protocol


def problems(study: Study, protocol: Protocol, by: audit.Actor) -> Iterator[Problem]:
    """List the reasons why a valid protocol cannot replace this study's."""
    if protocol.code != study.code:
        yield ("code",), f"cannot be changed from {study.code}"
    if not protocol.sites:
        return
    yield from sites.problems(protocol, study, by)
    yield from instrument_problems(protocol, Catalogue(study.versions.all()))
    yield from in_use.in_records(study, protocol)
    if set(study.protocol.instruments) - set(protocol.instruments):
        yield from in_use.in_visits(Impact(study, protocol))


@transaction.atomic
def amend(
    *,
    study: Study,
    protocol: Protocol,
    edition: str,
    reviewed: str | None = None,
    reason: str,
    acknowledged: bool = False,
    by: audit.Actor,
) -> Impact:
    """Replace the protocol, and update unfinished visits to match it.

    `edition` is the study's when the user began, and `reviewed` is the digest of the impact shown.
    """
    study = locked(study)
    before = study.protocol_with_sites()
    if not protocol.sites:
        protocol = protocol.model_copy(update={"sites": before.sites})
    if edition != study.edition():
        raise Refusal(_("A colleague has amended this study since you began. Nothing was changed."))
    if not reason.strip():
        raise Refusal("The study was not amended.", [Fault("reason", "Give a reason.")])
    if protocol.to_data() == before.to_data():
        raise Refusal("Nothing in the protocol has changed.")
    if found := list(problems(study, protocol, by)):
        raise Refusal("The study was not amended:", as_faults(protocol, found))
    impact = Impact(study, protocol)
    if reviewed not in (None, impact.digest()):
        raise Refusal(_("Patients’ records have changed since this review. Check it again."))

    _replace_protocol(study, protocol, reason, by)
    added = [v for code, v in study.version_of.items() if code not in before.instruments]
    placeholders.acknowledge_added(study, added, acknowledged=acknowledged, by=by)
    _update_patients(impact, reason, by)
    if impact.changes_alerts:
        rechecks.queue_rechecks([each.pk for each in impact.patients], Recheck.Cause.AMENDMENT)
    change = {"before": before.to_data(), "after": protocol.to_data(), "visits": impact.counts()}
    numbers = {code: version.number for code, version in study.version_of.items()}
    audit.record(by, "protocol amended", study, reason=reason, **change, versions=numbers)
    study.mark_changed()
    return impact


def _replace_protocol(study: Study, protocol: Protocol, reason: str, by: audit.Actor) -> None:
    had = study.version_of
    Amendment.objects.create(study=study, replaced_source=study.protocol_source, reason=reason)
    study.protocol = protocol
    study.save(update_fields=["title", "protocol_source"])
    study.versions.set([had.get(c) or versions.newest(c, by=by) for c in protocol.instruments])
    study.forget()
    sites.sync_sites(study, by)


def _update_patients(impact: Impact, reason: str, by: audit.Actor) -> None:
    Patient.objects.bulk_update(impact.regrouped, ["cohorts"], batch_size=500)
    scheduling.save_changes(impact.all_changes)
    touched: dict[Patient, dict[str, list[str]]] = {
        patient: {"cohorts": patient.cohorts} for patient in impact.regrouped
    }
    for change in impact.changes:
        visit = change.visit
        touched.setdefault(visit.patient, {}).setdefault(change.effect, []).append(visit.timepoint)
    for patient, details in touched.items():
        audit.record(by, "visits amended", patient, reason=reason, visits=details)
