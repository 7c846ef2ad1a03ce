"""Enrolling one patient, or many at once."""

import secrets
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date

from django.db import IntegrityError, transaction
from django.utils.text import capfirst

from accounts import audit
from candor_base.refusal import Fault, Refusal
from patients import date_checks
from patients.events import ends_too_soon
from patients.locking import lock_for_enrolling
from patients.models import Event, Identity, Patient
from patients.scheduling import reschedule
from studies.models import Site, Study
from studies.protocol import ENROLLED, Protocol


@dataclass(frozen=True, kw_only=True)
class Newcomer:
    code: str
    site: Site
    language: str
    consent_on: date
    consent_version: str = ""
    name: str = ""
    born: date | None = None
    email: str = ""
    arm: str = ""
    cohorts: Collection[str] = ()
    characteristics: Mapping[str, str | float] = field(default_factory=dict)
    events: Mapping[str, date] = field(default_factory=dict)


@transaction.atomic
def enrol(*, study: Study, newcomer: Newcomer, by: audit.Actor) -> Patient:
    today = newcomer.site.day()
    events = {ENROLLED: today, **newcomer.events}
    date_checks.refuse("The patient was not enrolled.", _faults(newcomer, events, today))
    lock_for_enrolling(study)
    recorded = {
        "code": newcomer.code,
        "arm": newcomer.arm,
        "language": newcomer.language,
        "cohorts": draw_cohorts(study.protocol, chosen=newcomer.cohorts),
        "characteristics": dict(newcomer.characteristics),
        "consent_on": newcomer.consent_on,
        "consent_version": newcomer.consent_version,
    }
    try:
        patient = Patient.objects.create(study=study, site=newcomer.site, **recorded)
    except IntegrityError:
        fault = Fault("code", f"{newcomer.code} is in this study already.")
        raise Refusal("The patient was not enrolled.", [fault]) from None
    who = {"name": newcomer.name, "born": newcomer.born, "email": newcomer.email}
    if any(who.values()):
        Identity.objects.create(patient=patient, **who)
    Event.objects.bulk_create(
        Event(patient=patient, name=name, day=day, confirmed=day <= today)
        for name, day in events.items()
    )
    reschedule(patient)
    audit.record(by, "patient enrolled", patient, after=recorded | {"events": events})
    study.mark_changed()
    return patient


@transaction.atomic
def enrol_all(*, study: Study, newcomers: Collection[Newcomer], by: audit.Actor) -> None:
    """Enrol all of these patients, or none if any is refused."""
    for newcomer in newcomers:
        enrol(study=study, newcomer=newcomer, by=by)
    audit.record(by, "patients enrolled from a file", study, patients=len(newcomers))


def _faults(newcomer: Newcomer, events: Mapping[str, date], today: date) -> Iterator[Fault]:
    born, consent_on = newcomer.born, newcomer.consent_on
    yield from date_checks.in_future({"born": born, "consent_on": consent_on}, today)
    yield from date_checks.enrolment_faults(born=born, consent_on=consent_on, events=events)
    for end, clash in ends_too_soon(events):
        yield Fault(date_checks.EVENT + end, f"{capfirst(clash)}.")


def draw_cohorts(protocol: Protocol, *, chosen: Collection[str]) -> list[str]:
    chance = secrets.SystemRandom()
    return [
        cohort.code
        for cohort in protocol.cohorts
        if cohort.who == "everyone"
        or (cohort.who == "chosen" and cohort.code in chosen)
        or (cohort.share is not None and chance.random() < cohort.share)
    ]
