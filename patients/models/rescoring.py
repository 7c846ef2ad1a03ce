from django.db import models
from django.utils import timezone

from candor_base.jobs.leases import Leased
from patients.models.responses import Response
from questionnaires.models import InstrumentVersion
from studies.models import Study


class Rescoring(models.Model):
    """A rule that a study scores responses to one version with another version's scoring.

    It is permanent, so that a response to the old version that arrives late is rescored too.
    """

    study = models.ForeignKey(Study, models.PROTECT, related_name="rescorings")
    answered = models.ForeignKey(InstrumentVersion, models.PROTECT, related_name="+")
    scored_with = models.ForeignKey(InstrumentVersion, models.PROTECT, related_name="+")
    reason = models.CharField(max_length=500)
    # Responses are put in batches in order, and this is the last that has been looked at.
    batched_to = models.PositiveBigIntegerField(default=0)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["study", "answered"], name="one_scoring_a_version")
        ]

    def __str__(self) -> str:
        return f"Rescoring {self.pk}"


class RescoringBatch(Leased):
    """The responses under a rule whose keys run from `first` to `last`."""

    rule = models.ForeignKey(Rescoring, models.CASCADE, related_name="batches")
    first = models.PositiveBigIntegerField()
    last = models.PositiveBigIntegerField()
    claimed_at = models.DateTimeField(null=True)
    # The host and process that claimed it last.
    worker = models.CharField(max_length=300, blank=True)
    # Set in the transaction that stores its scores.
    done = models.BooleanField(default=False)

    class Meta:
        indexes = [
            models.Index(fields=["id"], condition=models.Q(done=False), name="undone_batches")
        ]
        verbose_name_plural = "rescoring batches"

    def __str__(self) -> str:
        return f"Rescoring batch {self.pk}"


class EarlierScores(models.Model):
    """A response's scores as they stood before it was rescored."""

    response = models.ForeignKey(Response, models.PROTECT, related_name="earlier_scores")
    scored_with = models.ForeignKey(InstrumentVersion, models.PROTECT, related_name="+")
    scores = models.JSONField()
    reason = models.CharField(max_length=500)
    replaced_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-pk"]
        verbose_name_plural = "earlier scores"

    def __str__(self) -> str:
        return f"Earlier scores {self.pk}"
