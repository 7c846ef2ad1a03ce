from datetime import timedelta

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.utils import timezone

from patients.models.home import Link
from patients.models.people import Patient
from patients.models.responses import Response
from studies.models import Site

SITTING_LIFETIME = timedelta(hours=2)
"""A sitting that nobody touches for this long is over. Its answers stay, to be resumed."""
LONGEST_SILENCE = timedelta(minutes=1)
"""A tablet that was heard within this time counts as connected."""
LARGEST_TEXT_SIZE = 2


class Tablet(models.Model):
    """A clinic's device. Its credential lets it show only the patients who are sent to it."""

    site = models.ForeignKey(Site, models.PROTECT, related_name="tablets")
    name = models.CharField(max_length=60)
    code_hash = models.CharField(max_length=64, blank=True)
    code_expires_at = models.DateTimeField(null=True)
    token_hash = models.CharField(max_length=64, blank=True, db_index=True)
    seen_at = models.DateTimeField(null=True)
    revoked_at = models.DateTimeField(null=True)

    sitting: "Sitting | None" = None
    """The live sitting on it, on a tablet that `tablets_at` found."""

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name

    @property
    def in_use(self) -> bool:
        return self.sitting is not None

    @property
    def is_connected(self) -> bool:
        return bool(self.seen_at and timezone.now() - self.seen_at < LONGEST_SILENCE)

    @property
    def audit_scope(self) -> dict[str, int]:
        return {"site_id": self.site_id}


class SittingQuerySet(models.QuerySet["Sitting"]):
    def live(self) -> "SittingQuerySet":
        return self.filter(ended_at=None, active_at__gt=timezone.now() - SITTING_LIFETIME)

    def end(self) -> None:
        self.filter(ended_at=None).update(ended_at=timezone.now())


class Sitting(models.Model):
    """One patient's session on one device, answering what is due.

    The paired tablet, or the browser that holds the token, may read it while it is live. The key
    only writes, and still works afterwards, so that delayed answers are never refused.
    """

    class Ending(models.TextChoices):
        """How the patient ended a sitting. One that staff ended has none of these."""

        FINISHED = "finished"
        STOPPED = "the patient stopped"
        NOT_ME = "someone else had the device"
        WRONG_YEARS = "too many wrong years of birth"

    patient = models.ForeignKey(Patient, models.PROTECT, related_name="sittings")
    responses = models.ManyToManyField(Response, related_name="sittings")
    tablet = models.ForeignKey(Tablet, models.PROTECT, null=True, related_name="sittings")
    code_hash = models.CharField(max_length=64, blank=True, db_index=True)
    token_hash = models.CharField(max_length=64, blank=True, db_index=True)
    key = models.CharField(max_length=64, unique=True)
    mode = models.CharField(max_length=12, choices=Response.Mode, default=Response.Mode.TABLET)
    language = models.CharField(max_length=35)
    # The patient chose the language, so a sitting that resumes this one keeps it.
    language_chosen = models.BooleanField(default=False)
    text_size = models.PositiveSmallIntegerField(default=0)
    # Opened by a personal link on the patient's own device, where no member of staff is near.
    at_home = models.BooleanField(default=False)
    link = models.ForeignKey(Link, models.SET_NULL, null=True, related_name="sittings")
    # For each page load, the number up to which every tap has been received.
    received = models.JSONField(default=dict)
    # For each page load, the time of its first tap, and the taps received beyond a gap.
    pages = models.JSONField(default=dict)
    wrong_years = models.PositiveSmallIntegerField(default=0)
    started_at = models.DateTimeField(default=timezone.now)
    active_at = models.DateTimeField(default=timezone.now)
    fetched_at = models.DateTimeField(null=True)
    # When staff last changed its answers. A page made before then loads itself again.
    changed_at = models.DateTimeField(null=True)
    confirmed_at = models.DateTimeField(null=True)
    ended_at = models.DateTimeField(null=True)
    ended_because = models.CharField(max_length=60, blank=True)

    objects = SittingQuerySet.as_manager()

    class Meta:
        indexes = [
            models.Index(
                fields=["ended_at"], condition=Q(ended_at__isnull=False), name="ended_sittings"
            )
        ]
        constraints = [
            models.UniqueConstraint(
                fields=[field], condition=Q(ended_at=None), name=f"one_open_sitting_a_{field}"
            )
            for field in ("patient", "tablet")
        ]

    def __str__(self) -> str:
        return f"Sitting {self.pk}"

    @property
    def is_live(self) -> bool:
        return self.ended_at is None and timezone.now() - self.active_at < SITTING_LIFETIME

    @property
    def is_locked(self) -> bool:
        """Whether it has been idle for so long that someone else may be holding the device."""
        return self.idle_seconds >= settings.TABLET_LOCK_AFTER

    @property
    def idle_seconds(self) -> float:
        return (timezone.now() - self.active_at).total_seconds()

    @property
    def is_fetched(self) -> bool:
        """Whether a device has asked for this sitting's screen, and so shows this patient."""
        return bool(self.fetched_at or self.confirmed_at)

    @property
    def is_sending(self) -> bool:
        """Whether it was sent to a tablet a moment ago, and has not been fetched yet."""
        return not self.is_fetched and self.idle_seconds < settings.TABLET_FETCH_SECONDS

    @property
    def audit_scope(self) -> dict[str, int]:
        return self.patient.audit_scope

    def parts(self) -> list[Response]:
        found = self.responses.select_related("visit", "version")
        return sorted(found, key=_asked_order)


def _asked_order(response: Response) -> tuple[int, int]:
    return response.visit_id, response.visit.instruments.index(response.instrument_code)


class HeldAnswers(models.Model):
    """Answers that arrived but are held until staff accept, move or reject them."""

    class Outcome(models.TextChoices):
        ACCEPTED = "accepted"
        SET_ASIDE = "set aside", "Rejected"
        GIVEN = "given", "Moved to the next patient"

    response = models.ForeignKey(Response, models.PROTECT, related_name="held")
    sitting = models.ForeignKey(Sitting, models.PROTECT, related_name="held")
    # Who had been sent to the same tablet by then, and so may be the one who tapped.
    next_sitting = models.ForeignKey(Sitting, models.PROTECT, null=True, related_name="+")
    because = models.CharField(max_length=200)
    answers = models.JSONField(default=dict)
    # Each answer's `Origin`, so that an older answer replaces no newer one.
    origins = models.JSONField(default=dict)
    submitted = models.BooleanField(default=False)
    # If submitted: the items that its review showed as unanswered. Null if the page did not say.
    skipped = models.JSONField(null=True)
    given_at = models.DateTimeField()
    received_at = models.DateTimeField(default=timezone.now)
    outcome = models.CharField(max_length=10, choices=Outcome, blank=True)

    class Meta:
        verbose_name_plural = "held answers"

    def __str__(self) -> str:
        return f"Held answers {self.pk}"
