"""The audit trail's hash chain. Writers add unsealed entries, and one sealer links them after.

An entry's place in the chain is the order in which it was sealed. That can differ from the order
of ids, since transactions need not commit in the order in which they began.
"""

import hashlib
import json
from collections.abc import Iterator
from datetime import UTC
from typing import Any

from django.db import transaction

from accounts.models import AuditEntry, ChainEnd
from candor_base.refusal import Fault

BATCH = 50
HASHED = (
    "id",
    "actor",
    "user_id",
    "action",
    "subject",
    "study_id",
    "site_id",
    "patient_id",
    "reason",
)


def seal() -> int:
    sealed = 0
    while AuditEntry.objects.filter(position=None).exists():
        sealed += _seal_batch()
    return sealed


def hash_of(entry: AuditEntry, previous: str) -> str:
    """Return an entry's hash. Stored chains depend on this exact form, so it must never change."""
    at = entry.at.astimezone(UTC).isoformat(timespec="microseconds")
    content = [previous, at, *(getattr(entry, name) for name in HASHED), _portable(entry.details)]
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()


def faults() -> Iterator[Fault]:
    last = end()  # read first, as the sealer may go on meanwhile
    sealed = AuditEntry.objects.filter(position__isnull=False).order_by("position")
    position, previous, reaches_end = 0, "", last.position == 0
    for entry in sealed.iterator(2000):
        place = f"audit entry {entry.pk}, link {entry.position}"
        if entry.position != position + 1:
            yield Fault(place, f"the entries before it are gone, from link {position + 1}")
        elif entry.hash != hash_of(entry, previous):
            yield Fault(place, "it, or the hash before it, differs from what was sealed")
        position, previous = entry.position or 0, entry.hash
        reaches_end |= (position, previous) == (last.position, last.hash)
    if not reaches_end:
        yield Fault(f"link {last.position}", "the last entry that was sealed is gone or replaced")


def end() -> ChainEnd:
    return ChainEnd.objects.first() or ChainEnd()


@transaction.atomic
def _seal_batch() -> int:
    """Seal a batch of entries, holding a lock on the chain's end that only sealers take."""
    last, _ = ChainEnd.objects.select_for_update().get_or_create(pk=1)
    entries = list(AuditEntry.objects.filter(position=None).order_by("pk")[:BATCH])
    for entry in entries:
        last.position, last.hash = last.position + 1, hash_of(entry, last.hash)
        AuditEntry.objects.filter(pk=entry.pk).update(position=last.position, hash=last.hash)
    last.save()
    return len(entries)


def _portable(value: Any) -> Any:
    """Turn numbers into floats, since PostgreSQL's JSON may return 1e20 as a whole number."""
    if isinstance(value, dict):
        return {key: _portable(each) for key, each in value.items()}
    if isinstance(value, list):
        return [_portable(each) for each in value]
    is_number = isinstance(value, int | float) and not isinstance(value, bool)
    return float(value) + 0.0 if is_number else value
