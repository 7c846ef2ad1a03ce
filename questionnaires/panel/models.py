"""The models of a draft's panel. `raters.py` and `ratings.py` change them."""

from django.db import models
from django.utils import timezone

from questionnaires.panel.indices import CLARITY, CRITERIA


def usual_criteria() -> list[str]:
    return list(CRITERIA)


class Panel(models.Model):
    draft = models.OneToOneField("questionnaires.Draft", models.PROTECT, related_name="panel")
    # A score is kept under its criterion's words, so a reworded criterion starts afresh.
    criteria = models.JSONField(default=usual_criteria)

    def __str__(self) -> str:
        return f"The panel of {self.draft}"


class Rater(models.Model):
    class Kind(models.TextChoices):
        EXPERT = "expert"
        PATIENT = "patient"

    panel = models.ForeignKey(Panel, models.PROTECT, related_name="raters")
    kind = models.CharField(max_length=7, choices=Kind)
    number = models.PositiveIntegerField()
    name = models.CharField(max_length=100, blank=True)
    language = models.CharField(max_length=35)
    token_hash = models.CharField(max_length=64, unique=True)
    expires_at = models.DateTimeField()
    is_revoked = models.BooleanField(default=False)
    is_set_aside = models.BooleanField(default=False)

    class Meta:
        ordering = ["kind", "number"]
        constraints = [
            models.UniqueConstraint(fields=["panel", "kind", "number"], name="one_rater_a_number"),
            # Every author reads a panel, and no role in a study guards it.
            models.CheckConstraint(
                condition=models.Q(kind="expert") | models.Q(name=""), name="only_experts_are_named"
            ),
        ]

    def __str__(self) -> str:
        return f"{self.get_kind_display()} {self.number}"

    @property
    def criteria(self) -> list[str]:
        return list(self.panel.criteria) if self.kind == self.Kind.EXPERT else [CLARITY]

    @property
    def has_expired(self) -> bool:
        return self.expires_at <= timezone.now()


class Rating(models.Model):
    """One rater's rating of one wording of an item. `item` is the id of its row in the draft."""

    rater = models.ForeignKey(Rater, models.PROTECT, related_name="ratings")
    item = models.CharField(max_length=32)
    code = models.TextField()
    wording = models.JSONField()
    digest = models.CharField(max_length=64)
    scores = models.JSONField(default=dict)
    comment = models.TextField(blank=True)

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(fields=["rater", "item", "digest"], name="one_rating_a_wording")
        ]

    def __str__(self) -> str:
        return f"{self.rater} on {self.code}"


class Decision(models.Model):
    """The investigator's decision on an item. A change adds a row, and the latest one counts."""

    class Choice(models.TextChoices):
        KEEP = "keep"
        REWORD = "reword"
        DROP = "drop"

    panel = models.ForeignKey(Panel, models.PROTECT, related_name="decisions")
    item = models.CharField(max_length=32)
    code = models.TextField()
    text = models.TextField()
    choice = models.CharField(max_length=6, choices=Choice)
    reason = models.CharField(max_length=500, blank=True)
    # By language, the digest of the wording that was decided on.
    digests = models.JSONField()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.get_choice_display()} {self.code}"
