from datetime import timedelta

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.utils import timezone

from patients.models.people import Patient
from patients.models.responses import Response
from studies.models import Site

SITTING_LIFETIME = timedelta(hours=2)
"""A sitting that nobody touches for this long is over. Its answers stay, to be resumed."""


class Tablet(models.Model):
    """A clinic's device. Its credential lets it show the patients sent to it, and no more."""

    site = models.ForeignKey(Site, models.PROTECT, related_name="tablets")
    name = models.CharField(max_length=60)
    code_hash = models.CharField(max_length=64, blank=True)
    code_expires_at = models.DateTimeField(null=True)
    token_hash = models.CharField(max_length=64, blank=True, db_index=True)
    seen_at = models.DateTimeField(null=True)
    revoked_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name

    @property
    def is_connected(self) -> bool:
        return bool(self.seen_at and timezone.now() - self.seen_at < timedelta(minutes=2))

    @property
    def audit_scope(self) -> dict[str, int]:
        return {"site_id": self.site_id}


class SittingQuerySet(models.QuerySet["Sitting"]):
    def live(self) -> "SittingQuerySet":
        return self.filter(ended_at=None, active_at__gt=timezone.now() - SITTING_LIFETIME)


class Sitting(models.Model):
    """One patient with one device, answering what is due.

    The paired tablet, or the browser that holds the token, may read it while it is live. The key
    only writes, and goes on working afterwards, so that answers which waited are never turned away.
    """

    patient = models.ForeignKey(Patient, models.PROTECT, related_name="sittings")
    responses = models.ManyToManyField(Response, related_name="sittings")
    tablet = models.ForeignKey(Tablet, models.PROTECT, null=True, related_name="sittings")
    code_hash = models.CharField(max_length=64, blank=True, db_index=True)
    token_hash = models.CharField(max_length=64, blank=True, db_index=True)
    key = models.CharField(max_length=64, unique=True)
    mode = models.CharField(max_length=12, choices=Response.Mode, default=Response.Mode.TABLET)
    language = models.CharField(max_length=35)
    # For each page load, the number of the last tap received from it.
    received = models.JSONField(default=dict)
    wrong_years = models.PositiveSmallIntegerField(default=0)
    started_at = models.DateTimeField(default=timezone.now)
    active_at = models.DateTimeField(default=timezone.now)
    confirmed_at = models.DateTimeField(null=True)
    ended_at = models.DateTimeField(null=True)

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
        """Idle for so long that someone else may be holding the device."""
        return (timezone.now() - self.active_at).total_seconds() >= settings.TABLET_LOCK_AFTER

    @property
    def audit_scope(self) -> dict[str, int]:
        return self.patient.audit_scope

    def parts(self) -> list[Response]:
        """Its responses, in the order in which they are asked."""
        found = self.responses.select_related("visit", "version")
        return sorted(found, key=_asked_order)


def _asked_order(response: Response) -> tuple[int, int]:
    return response.visit_id, response.visit.instruments.index(response.instrument_code)


class HeldAnswers(models.Model):
    """Answers that arrived but could not simply be taken. Staff decide what becomes of them."""

    class Outcome(models.TextChoices):
        ACCEPTED = "accepted"
        SET_ASIDE = "set aside"

    response = models.ForeignKey(Response, models.PROTECT, related_name="held")
    sitting = models.ForeignKey(Sitting, models.PROTECT, related_name="held")
    because = models.CharField(max_length=200)
    answers = models.JSONField(default=dict)
    submitted = models.BooleanField(default=False)
    given_at = models.DateTimeField()
    received_at = models.DateTimeField(default=timezone.now)
    outcome = models.CharField(max_length=10, choices=Outcome, blank=True)

    class Meta:
        verbose_name_plural = "held answers"

    def __str__(self) -> str:
        return f"Held answers {self.pk}"
