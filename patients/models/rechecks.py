from django.db import models

from patients.models.people import Patient


class Recheck(models.Model):
    """A patient whose visits and alerts a worker has yet to bring up to date."""

    class Cause(models.TextChoices):
        AMENDMENT = "amendment"
        RESCORING = "rescoring"
        UPGRADE = "upgrade"

    patient = models.ForeignKey(Patient, models.CASCADE, related_name="rechecks")
    cause = models.CharField(max_length=20, choices=Cause)

    def __str__(self) -> str:
        return f"Recheck {self.pk}"
