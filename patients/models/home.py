from django.db import models

from accounts.models import Mail
from patients.models.people import Patient
from patients.models.visits import Visit


class Link(models.Model):
    """A personal link that opens a patient's questionnaires while its visit is due."""

    patient = models.ForeignKey(Patient, models.CASCADE, related_name="links")
    visit = models.ForeignKey(Visit, models.CASCADE, related_name="links")
    token_hash = models.CharField(max_length=64, unique=True)

    def __str__(self) -> str:
        return f"Link {self.pk}"

    @property
    def audit_scope(self) -> dict[str, int]:
        return self.patient.audit_scope


class Reminder(models.Model):
    """An invitation, which is turn 0, or a later reminder. A moved window starts again at 0."""

    visit = models.ForeignKey(Visit, models.CASCADE, related_name="reminders")
    opens = models.DateField()
    turn = models.PositiveSmallIntegerField()
    day = models.DateField()
    mail = models.ForeignKey(Mail, models.PROTECT, related_name="reminders")

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["visit", "opens", "turn"], name="reminded_once_a_turn")
        ]

    def __str__(self) -> str:
        return f"Reminder {self.pk}"
