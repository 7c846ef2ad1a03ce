"""What an amendment may not remove, because records depend on it."""

from collections.abc import Iterator

from django.db.models import Count

from candor_base.definitions import Problem
from candor_base.text.languages import english_name
from candor_base.text.prose import counted
from patients.amendment.impact import Impact
from patients.models import Event, Patient, Tablet
from studies.models import Study
from studies.parts import Characteristic
from studies.protocol import Protocol

RENAMING_AN_ARM = (
    ". To rename it, first add an arm with the new name and the same timepoints. Move each patient "
    "to that under Edit details, and then remove this one in a second amendment"
)


def in_records(study: Study, protocol: Protocol) -> Iterator[Problem]:
    old, patients = study.protocol, list(study.patients.all())
    for arm in old.arms:
        if arm not in protocol.arms:
            members = sum(patient.arm == arm for patient in patients)
            yield from _in_use("arms", f"the arm {arm}", members, RENAMING_AN_ARM)
    for tag in old.languages:
        if tag not in protocol.languages:
            readers = sum(patient.language == tag for patient in patients)
            yield from _in_use("languages", english_name(tag), readers)
    for cohort in old.cohorts:
        if cohort.who != "everyone" and cohort.code not in [c.code for c in protocol.cohorts]:
            members = sum(cohort.code in patient.cohorts for patient in patients)
            yield from _in_use("cohorts", f"the cohort {cohort.code}", members)
    dated = Event.objects.filter(patient__study=study).values_list("name").annotate(n=Count("pk"))
    for event, number in dated.filter(name__in=set(old.dated_events) - set(protocol.events)):
        yield from _in_use("events", f"the event {event}", number)
    for characteristic in old.characteristics:
        yield from _of_characteristic(characteristic, protocol, patients)
    yield from _of_sites(study, protocol, patients)


def in_visits(impact: Impact) -> Iterator[Problem]:
    """List each instrument that must stay because a finished or started visit has it."""
    study = impact.study
    if gone := [code for code in study.version_of if code not in impact.protocol.instruments]:
        remaining = list(impact.visits_after())
        for code in gone:
            if patients := {patient for patient, asked in remaining if code in asked}:
                message = (
                    f"{study.version_of[code].instrument.name} must stay in at least one "
                    f"timepoint: it is in a finished or started visit of "
                    f"{counted(len(patients), 'patient')}"
                )
                yield ("timepoints",), message


def _of_characteristic(
    old: Characteristic, protocol: Protocol, patients: list[Patient]
) -> Iterator[Problem]:
    values = [p.characteristics[old.code] for p in patients if old.code in p.characteristics]
    for position, new in enumerate(protocol.characteristics):
        if new.code == old.code:
            misfits = [v for v in values if (v not in new.choices if new.choices else old.choices)]
            if misfits:
                lost = ", ".join(sorted({str(value) for value in misfits})[:5])
                whom = counted(len(misfits), "patient")
                message = f"should still allow what is on record for {whom}: {lost}"
                yield ("characteristics", position, "choices"), message
            return
    yield from _in_use("characteristics", f"the characteristic {old.code}", len(values))


def _of_sites(study: Study, protocol: Protocol, patients: list[Patient]) -> Iterator[Problem]:
    for site in study.sites.exclude(code__in=[entry.code for entry in protocol.sites]):
        is_shared = site.studies.count() > 1
        held = {
            "patient": sum(patient.site_id == site.pk for patient in patients),
            "member": study.memberships.filter(site=site).values("user").distinct().count(),
            "tablet": 0 if is_shared else Tablet.objects.filter(site=site, revoked_at=None).count(),
        }
        if has := ", ".join(counted(number, noun) for noun, number in held.items() if number):
            yield ("sites",), f"the site {site.code} cannot be removed or recoded: it has {has}"


def _in_use(key: str, what: str, patients: int, advice: str = "") -> Iterator[Problem]:
    if patients:
        whom = counted(patients, "patient")
        yield (key,), f"{what} must stay: it is on record for {whom}{advice}"
