"""Notice, from the audit trail, whose records change while an import is being staged."""

from django.utils.translation import gettext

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

    def refuse_if_amended(self) -> None:
        now, then = Study.objects.get(pk=self._study.pk), self._study
        if (now.protocol_source, now.version_of) != (then.protocol_source, then.version_of):
            raise Refusal(
                gettext("Nothing was imported, because the study was amended meanwhile. Try again.")
            )

    def changed(self) -> set[str] | None:
        """Return the old and new IDs of patients changed since the last call. None means all."""
        self.refuse_if_amended()
        recent, self._floor = self._entries.filter(pk__gt=self._floor), _floor()
        entries = recent.values_list("pk", "patient_id", "action")
        new = [entry for entry in entries if entry[0] not in self._seen]
        self._seen.update(pk for pk, _, _ in new)
        if any(action == IMPORTED for _, _, action in new):
            self._codes = dict(self._study.patients.values_list("pk", "code"))
            return None
        keys = {patient for _, patient, _ in new if patient}
        before = {self._codes[pk] for pk in keys if pk in self._codes}
        after = {pk: each.code for pk, each in Patient.objects.only("code").in_bulk(keys).items()}
        self._codes |= after
        return before | set(after.values())


def _floor() -> int:
    """Return a key so low that no entry at or below it is still uncommitted."""
    return (AuditEntry.objects.values_list("pk", flat=True).first() or 0) - LOOK_BACK
