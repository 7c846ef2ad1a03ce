"""Editing a patient's details, without overwriting a colleague's edit."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from typing import Any

from django.db import transaction

from accounts import audit
from candor_base.refusal import Fault, Refusal
from patients import date_checks
from patients.locking import lock_for_enrolling
from patients.models import Identity, Patient
from patients.scheduling import reschedule

ABOUT = "about-"
"""The prefix of a characteristic's field name."""
IDENTIFYING = ("name", "born", "email")
RECORDED = ("code", "language", "arm", "consent_on", "consent_version")


class EditConflict(Refusal):
    """A colleague changed the same details meanwhile. `theirs` has what they are now."""

    def __init__(self, theirs: dict[str, Any]) -> None:
        message = "A colleague has just changed this to “{}”. Save again to replace it with yours."
        faults = [Fault(name, message.format(value or "nothing")) for name, value in theirs.items()]
        super().__init__("Nothing was saved.", faults)
        self.theirs = theirs


def current_details(patient: Patient) -> dict[str, Any]:
    identity = Identity.objects.filter(patient=patient).first() or Identity()
    protocol = patient.study.protocol
    found = {name: getattr(patient, name) for name in RECORDED}
    found |= {name: getattr(identity, name) for name in IDENTIFYING}
    found |= {ABOUT + c.code: patient.characteristics.get(c.code) for c in protocol.characteristics}
    found["cohorts"] = [code for code in _chosen_cohorts(patient) if code in patient.cohorts]
    return {name: _as_json(value) for name, value in found.items()}


@transaction.atomic
def edit(
    *,
    patient: Patient,
    seen: Mapping[str, Any],
    wanted: Mapping[str, Any],
    reason: str,
    by: audit.Actor,
) -> None:
    """Save what differs between the details `seen` and those `wanted`, and nothing else."""
    patient.lock()
    now = current_details(patient)
    edited = [name for name, value in wanted.items() if _as_json(value) != seen.get(name)]
    changes = {name: wanted[name] for name in edited if _as_json(wanted[name]) != now[name]}
    if clashes := {name: now[name] for name in changes if now[name] != seen.get(name)}:
        raise EditConflict(clashes)
    if not changes:
        return
    if "code" in changes:
        lock_for_enrolling(patient.study)  # an import may be about to give someone this ID
        if patient.study.patients.filter(code=changes["code"]).exists():
            fault = Fault("code", f"{changes['code']} is in this study already.")
            raise Refusal("Nothing was saved.", [fault])
    if days := {name: day for name, day in changes.items() if name in ("born", "consent_on")}:
        _check_days(patient, days)
    _apply(patient, changes)
    reschedule(patient)
    shown = [name for name in changes if name not in IDENTIFYING]
    change = {"before": {n: now[n] for n in shown}, "after": {n: changes[n] for n in shown}}
    audit.record(by, "details edited", patient, changed=list(changes), **change, reason=reason)
    patient.study.mark_changed()


def _check_days(patient: Patient, days: dict[str, Any]) -> None:
    """Refuse an impossible date of birth or consent. Each is a date or its ISO text."""
    days = {name: date.fromisoformat(str(day)) if day else None for name, day in days.items()}
    faults = [
        *date_checks.in_future(days, patient.site.day()),
        *replace(date_checks.stored_dates(patient), **days).faults(days),
    ]
    date_checks.refuse("Nothing was saved.", faults)


def _apply(patient: Patient, changes: dict[str, Any]) -> None:
    for name, value in changes.items():
        if name in RECORDED:
            setattr(patient, name, value)
        elif name == "cohorts":
            kept = [code for code in patient.cohorts if code not in _chosen_cohorts(patient)]
            patient.cohorts = kept + value
        elif name.startswith(ABOUT):
            patient.characteristics[name.removeprefix(ABOUT)] = value
    known = patient.characteristics.items()
    patient.characteristics = {code: value for code, value in known if value not in (None, "")}
    patient.save()
    if who := {name: changes[name] for name in IDENTIFYING if name in changes}:
        Identity.objects.update_or_create(patient=patient, defaults=who)
    if "email" in changes:  # earlier links may have been sent to someone else
        patient.links.all().delete()


def _chosen_cohorts(patient: Patient) -> list[str]:
    return [cohort.code for cohort in patient.study.protocol.cohorts if cohort.who == "chosen"]


def _as_json(value: Any) -> Any:
    if isinstance(value, date):
        return value.isoformat()
    return None if value in ("", []) else value
