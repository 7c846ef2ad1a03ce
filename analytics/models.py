from django.db import models

from studies.models import Study


class Analysis(models.Model):
    """One instrument's latest results in a study, and the state of the job that renews them."""

    study = models.ForeignKey(Study, models.CASCADE, related_name="analyses")
    instrument_code = models.CharField(max_length=64)
    # The study's revision that the results were computed from; 0 before the first.
    revision = models.PositiveBigIntegerField(default=0)
    computed_at = models.DateTimeField(null=True)
    summary = models.JSONField(default=dict)
    stale_since = models.DateTimeField(null=True)
    queued_at = models.DateTimeField(null=True)
    claimed_at = models.DateTimeField(null=True)
    failed_revision = models.PositiveBigIntegerField(default=0)
    failure = models.TextField(blank=True)

    class Meta:
        verbose_name_plural = "analyses"
        constraints = [
            models.UniqueConstraint(
                fields=["study", "instrument_code"], name="one_analysis_an_instrument"
            )
        ]

    def __str__(self) -> str:
        return f"Analysis of {self.instrument_code}"

    @property
    def is_stale(self) -> bool:
        return self.revision < self.study.revision

    @property
    def has_failed(self) -> bool:
        return self.failed_revision == self.study.revision

    @property
    def audit_scope(self) -> dict[str, int]:
        return {"study_id": self.study_id}


class Rendering(models.Model):
    """The report in one format. It is in the database because a worker may run anywhere."""

    PAGE = "page"  # the body of the report's page; the other formats are files

    analysis = models.ForeignKey(Analysis, models.CASCADE, related_name="renderings")
    format = models.CharField(max_length=10)
    content = models.BinaryField()
    # Why there is no content, such as a font that is lacking.
    refusal = models.TextField(blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["analysis", "format"], name="one_rendering_a_format")
        ]

    def __str__(self) -> str:
        return self.format
