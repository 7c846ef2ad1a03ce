"""The audit trail. A write calls `record` inside its own transaction."""

import getpass
from dataclasses import dataclass
from typing import Any

from django.db import connection, models

from accounts.models import AuditEntry, User


@dataclass(frozen=True)
class Agent:
    """An actor who is not signed in."""

    name: str

    def __str__(self) -> str:
        return self.name


Actor = User | Agent

PATIENT = Agent("the patient")
SYSTEM = Agent("Candor")
STRANGER = Agent("someone not signed in")


def command_line() -> Agent:
    try:
        return Agent(f"command line ({getpass.getuser()})")
    except (KeyError, OSError):  # a container's user may have no name
        return Agent("command line")


def entry(
    by: Actor, action: str, subject: models.Model, *, reason: str = "", **details: Any
) -> AuditEntry:
    """Return an unsaved entry. A subject's `audit_scope` names its study, site and patient.

    No patient's name or contact details may be among the details.
    """
    return AuditEntry(
        actor=by.email if isinstance(by, User) else by.name,
        user=by if isinstance(by, User) else None,
        action=action,
        subject=f"{subject._meta.model_name} {subject.pk}",
        reason=reason,
        details=details,
        **getattr(subject, "audit_scope", {}),
    )


def record(
    by: Actor, action: str, subject: models.Model, *, reason: str = "", **details: Any
) -> None:
    if not connection.in_atomic_block:
        raise RuntimeError(f"{action!r} must be audited in the transaction that does it.")
    entry(by, action, subject, reason=reason, **details).save()


def note(by: Actor, action: str, subject: models.Model, **details: Any) -> None:
    """Save an entry outside a transaction, for an action that changes nothing, such as a view."""
    entry(by, action, subject, **details).save()
