from django.db import models


class Pulse(models.Model):
    class Of(models.TextChoices):
        SCHEDULER = "scheduler"
        SCORING = "scoring", "Scoring worker"
        REPORTS = "reports", "Report worker"

    process = models.CharField(max_length=10, choices=Of, primary_key=True)
    heard_at = models.DateTimeField()

    def __str__(self) -> str:
        return self.get_process_display()
