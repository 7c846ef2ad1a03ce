"""Noticing whose records change while an import is staged. Every write leaves an audit entry."""

from accounts.models import AuditEntry
from candor_base.refusal import Refusal
from patients.models import Patient
from studies.models import Study

IMPORTED = "answers imported"
LOOK_BACK = 2000
"""On PostgreSQL an entry can be committed after one with a higher key."""


class Watch:
    def __init__(self, study: Study) -> None:
        self._study = study
        self._entries, self._floor = AuditEntry.objects.filter(study_id=study.pk), _floor()
        self._seen = set(self._entries.filter(pk__gt=self._floor).values_list("pk", flat=True))
        self._codes = dict(study.patients.values_list("pk", "code"))

    def changed(self) -> set[str] | None:
        """The IDs, old and new, of the patients changed since the last call. None if anyone."""
        now = Study.objects.get(pk=self._study.pk)
        if (now.protocol_source, now.version_of) != (
            self._study.protocol_source,
            self._study.version_of,
        ):
            raise Refusal("Nothing was imported, as the study was amended meanwhile. Try again.")
        recent, self._floor = self._entries.filter(pk__gt=self._floor), _floor()
        entries = recent.values_list("pk", "patient_id", "action")
        new = [entry for entry in entries if entry[0] not in self._seen]
        self._seen.update(pk for pk, _, _ in new)
        if any(action == IMPORTED for _, _, action in new):
            self._codes = dict(now.patients.values_list("pk", "code"))
            return None
        keys = {patient for _, patient, _ in new if patient}
        before = {self._codes[pk] for pk in keys if pk in self._codes}
        after = {pk: each.code for pk, each in Patient.objects.only("code").in_bulk(keys).items()}
        self._codes |= after
        return before | set(after.values())


def _floor() -> int:
    """No entry with a key as low as this is still to come."""
    return (AuditEntry.objects.values_list("pk", flat=True).first() or 0) - LOOK_BACK
