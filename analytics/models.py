from django.db import models
from django.db.models import Q
from django.utils import timezone

from accounts.models import User
from candor_base.jobs.leases import Leased
from studies.models import Study


class Result(models.Model):
    """What was computed for one instrument of a study."""

    class Kind(models.TextChoices):
        DASHBOARD = "dashboard"
        OUTCOMES = "outcomes", "Outcomes report"
        VALIDATION = "validation", "Validation report"

    instrument_code = models.CharField(max_length=64)
    kind = models.CharField(max_length=10, choices=Kind)
    # The study's revision that it was computed from; 0 before the first.
    revision = models.PositiveBigIntegerField(default=0)
    computed_at = models.DateTimeField(null=True)
    summary = models.JSONField(default=dict)
    # Computed while the study was blinded, so that it says nothing of the arms.
    is_pooled = models.BooleanField(default=False)

    study: Study
    study_id: int

    class Meta:
        abstract = True

    @property
    def is_readable(self) -> bool:
        """Whether it may be shown. Results by arm are hidden while the study is blinded."""
        return self.computed_at is not None and (self.is_pooled or not self.study.blinded)

    @property
    def audit_scope(self) -> dict[str, int]:
        return {"study_id": self.study_id}


class Analysis(Result, Leased):
    study = models.ForeignKey(Study, models.CASCADE, related_name="analyses")
    stale_since = models.DateTimeField(null=True)
    is_awaited = models.BooleanField(default=False)
    claimed_at = models.DateTimeField(null=True)
    step = models.CharField(max_length=80, blank=True)
    percent = models.PositiveSmallIntegerField(default=0)
    failed_revision = models.PositiveBigIntegerField(default=0)
    failure = models.TextField(blank=True)

    class Meta:
        verbose_name_plural = "analyses"
        constraints = [
            models.UniqueConstraint(
                fields=["study", "instrument_code", "kind"], name="one_analysis_of_a_kind"
            )
        ]

    def __str__(self) -> str:
        return f"{self.get_kind_display()} of {self.instrument_code}"

    @property
    def is_stale(self) -> bool:
        return self.revision < self.study.revision

    @property
    def has_failed(self) -> bool:
        return self.failed_revision == self.study.revision

    @property
    def is_updating(self) -> bool:
        return self.is_stale and not self.has_failed


class FrozenReport(Result):
    study = models.ForeignKey(Study, models.PROTECT, related_name="frozen_reports")
    name = models.CharField(max_length=120)
    frozen_at = models.DateTimeField(default=timezone.now)
    frozen_by = models.ForeignKey(User, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.name


class Rendering(models.Model):
    """A report in one format. It is in the database because a worker may run anywhere."""

    PAGE = "page"  # the body of the report's page
    PILOT = "pilot"  # the evidence for a short form
    DATA = "zip"  # the data behind it; the other formats are the report as a file

    analysis = models.ForeignKey(Analysis, models.CASCADE, null=True, related_name="renderings")
    frozen = models.ForeignKey(FrozenReport, models.PROTECT, null=True, related_name="renderings")
    format = models.CharField(max_length=10)
    content = models.BinaryField()
    # Why there is no content, such as a font that is lacking.
    refusal = models.TextField(blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["analysis", "format"], name="one_rendering_a_format"),
            models.UniqueConstraint(fields=["frozen", "format"], name="one_frozen_file_a_format"),
            models.CheckConstraint(
                condition=Q(analysis=None) ^ Q(frozen=None), name="rendering_is_current_or_frozen"
            ),
        ]

    def __str__(self) -> str:
        return self.format
