from django.db import models
from django.db.models import Q
from django.utils.translation import gettext as _

from patients.models.stamps import Stamped, StampingQuerySet
from questionnaires.definition import Instrument
from questionnaires.models import InstrumentVersion
from questionnaires.parts import Item


class ResponseQuerySet(StampingQuerySet["Response"]):
    def standing(self) -> "ResponseQuerySet":
        """Exclude voided responses, which leaves at most one for each instrument of a visit."""
        return self.exclude(status=Response.Status.VOID)

    def counted(self) -> "ResponseQuerySet":
        """Keep the responses that are scored and analysed: submitted and partial ones."""
        return self.filter(status__in=[Response.Status.SUBMITTED, Response.Status.PARTIAL])


class Response(Stamped):
    """One questionnaire at one visit."""

    class Status(models.TextChoices):
        DRAFT = "draft", "In progress"
        SUBMITTED = "submitted"
        PARTIAL = "partial", "Left unfinished"
        MISSED = "missed"  # a blank row of an import
        VOID = "void", "Voided"

    class Mode(models.TextChoices):
        TABLET = "tablet"
        OWN_DEVICE = "own device", "Own device"
        INTERVIEW = "interview"
        PAPER = "paper"
        IMPORT = "import"

    class Wording(models.TextChoices):
        PUBLISHED = "published"
        STAND_IN = "stand-in", "Placeholder text"

    visit = models.ForeignKey("Visit", models.PROTECT, related_name="responses")
    version = models.ForeignKey(InstrumentVersion, models.PROTECT, related_name="responses")
    # The version's code again, for the constraint below.
    instrument_code = models.CharField(max_length=64)
    status = models.CharField(max_length=10, choices=Status, default=Status.DRAFT)
    mode = models.CharField(max_length=12, choices=Mode)
    wording = models.CharField(max_length=10, choices=Wording)
    language = models.CharField(max_length=35, blank=True)
    # The codes as given. A skipped item is null, and one not shown or not reached is absent.
    answers = models.JSONField(default=dict)
    # Until submitted: each answer's `Origin`, so that a late one undoes no newer one.
    given_at = models.JSONField(default=dict)
    had_help = models.BooleanField(default=False)
    seconds = models.FloatField(null=True)
    answered_at = models.DateTimeField(null=True)
    # Days since the patient's baseline, as an import gave them.
    day = models.FloatField(null=True)
    received_at = models.DateTimeField(null=True)
    # Derived from the answers. Null while a worker has yet to score them.
    scores = models.JSONField(null=True)
    # The version whose scoring `scores` follow, after a correction. Null: the version answered.
    scored_with = models.ForeignKey(InstrumentVersion, models.PROTECT, null=True, related_name="+")

    objects = ResponseQuerySet.as_manager()

    class Meta:
        indexes = [
            models.Index(fields=["id"], condition=Q(status="draft"), name="draft_responses"),
            models.Index(
                fields=["status"], condition=Q(scores__isnull=True), name="unscored_responses"
            ),
        ]
        constraints = [
            models.UniqueConstraint(
                fields=["visit", "instrument_code"],
                condition=~Q(status="void"),
                name="one_response_an_instrument_and_visit",
            )
        ]

    def __str__(self) -> str:
        return f"{self.instrument.name} ({self.visit})"

    @property
    def instrument(self) -> Instrument:
        return self.version.instrument

    @property
    def scoring_version(self) -> InstrumentVersion:
        return self.scored_with or self.version

    @property
    def is_unfinished(self) -> bool:
        return self.status in (self.Status.DRAFT, self.Status.PARTIAL)

    @property
    def is_counted(self) -> bool:
        return self.status in (self.Status.SUBMITTED, self.Status.PARTIAL)

    @property
    def shown(self) -> list[Item]:
        return self.instrument.shown(self.answers)

    @property
    def gaps(self) -> list[Item]:
        return [item for item in self.shown if self.answers.get(item.code) is None]

    @property
    def skipped(self) -> list[str]:
        return [item.code for item in self.gaps if item.code in self.answers]

    @property
    def skipped_numbers(self) -> list[str]:
        return [self.instrument.number(code) for code in self.skipped]

    @property
    def progress(self) -> str:
        total, gaps = len(self.shown), len(self.gaps)
        return _("{answered} of {total} answered").format(answered=total - gaps, total=total)

    @property
    def audit_scope(self) -> dict[str, int]:
        return self.visit.patient.audit_scope
