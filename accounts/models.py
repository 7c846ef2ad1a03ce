from typing import Any, ClassVar

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.core.serializers.json import DjangoJSONEncoder
from django.db import models
from django.db.models.functions import Lower
from django.utils import timezone

from candor_base.jobs.leases import Leased


class UserManager(BaseUserManager["User"]):
    def get_by_natural_key(self, username: str | None) -> "User":
        return self.get(email=(username or "").lower())


class User(AbstractBaseUser):
    """A member of staff. What they may see depends on their roles in studies."""

    email = models.EmailField("e-mail address", unique=True)
    name = models.CharField(max_length=150)
    is_active = models.BooleanField(default=True)
    # May create studies and give roles in them. This gives no access to any patient.
    is_administrator = models.BooleanField(default=False)
    # Who was shown the last link that set the password. They could have used it themselves.
    used_link_shown_to = models.ForeignKey("self", models.SET_NULL, null=True, related_name="+")

    objects: ClassVar[UserManager] = UserManager()
    USERNAME_FIELD = "email"

    class Meta:
        constraints = [
            models.CheckConstraint(
                condition=models.Q(email=Lower("email")), name="email_in_lower_case"
            )
        ]

    def __str__(self) -> str:
        return self.name or self.email

    @property
    def is_invited(self) -> bool:
        return not self.has_usable_password()

    def lock(self) -> None:
        """Lock the account until the transaction ends, and read it again."""
        self.refresh_from_db(from_queryset=User.objects.select_for_update(no_key=True))


def lock_accounts(*users: User) -> None:
    """Lock several accounts, always in the same order, so that two writes cannot deadlock."""
    for user in sorted(users, key=lambda user: user.pk):
        user.lock()


class Policy(models.Model):
    """What the installation's administrators ask of every account. There is at most one row."""

    needs_second_factor = models.BooleanField(default=False)

    def __str__(self) -> str:
        return "Sign-in policy"


class Invitation(models.Model):
    """A one-time link to choose a password. With no user, it makes the first administrator."""

    user = models.ForeignKey(User, models.CASCADE, null=True, related_name="invitations")
    token_hash = models.CharField(max_length=64, unique=True)
    expires_at = models.DateTimeField()
    # The colleague who is to pass it on. There is none for a link that is mailed or printed.
    shown_to = models.ForeignKey(User, models.CASCADE, null=True, related_name="+")

    def __str__(self) -> str:
        return f"Invitation {self.pk}"


class ApiToken(models.Model):
    """Lets a program act as its user, with that user's roles as they are at each request."""

    user = models.ForeignKey(User, models.CASCADE, related_name="api_tokens")
    name = models.CharField(max_length=80)
    token_hash = models.CharField(max_length=64, unique=True)
    made_at = models.DateTimeField(default=timezone.now)
    expires_at = models.DateTimeField()
    used_on = models.DateField(null=True)
    revoked_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.name

    @property
    def is_live(self) -> bool:
        return self.revoked_at is None and self.expires_at > timezone.now()


class Receipt(models.Model):
    """An API write that came with an idempotency key, and the id of what it made."""

    user = models.ForeignKey(User, models.CASCADE, related_name="+")
    key_hash = models.CharField(max_length=64)
    fingerprint = models.CharField(max_length=64)
    made = models.BigIntegerField(default=0)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "key_hash"], name="key_used_once")]

    def __str__(self) -> str:
        return f"Receipt {self.pk}"


class SentForm(models.Model):
    """A staff form that has been sent, so that a repeat of it is not carried out."""

    class State(models.TextChoices):
        BEGUN = "begun"
        DONE = "done"
        FAILED = "failed"

    fingerprint = models.CharField(max_length=64, primary_key=True)
    sent_at = models.DateTimeField(default=timezone.now, db_index=True)
    state = models.CharField(max_length=10, choices=State, default=State.BEGUN)
    # Encrypted with a key that only the same request can make.
    reply = models.BinaryField(null=True)

    def __str__(self) -> str:
        return f"Form sent at {self.sent_at}"


class AuditEntry(models.Model):
    """Who did what, and why. It holds plain ids of study, site and patient, from higher layers."""

    at = models.DateTimeField(default=timezone.now)
    actor = models.CharField(max_length=320)
    user = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    action = models.CharField(max_length=80)
    subject = models.CharField(max_length=80)
    study_id = models.BigIntegerField(null=True)
    site_id = models.BigIntegerField(null=True)
    patient_id = models.BigIntegerField(null=True)
    reason = models.TextField(blank=True)
    details = models.JSONField(default=dict, encoder=DjangoJSONEncoder)
    # Its link in the hash chain, which `chain.seal` gives it within seconds.
    position = models.BigIntegerField(null=True)
    hash = models.CharField(max_length=64, blank=True)

    class Meta:
        ordering = ["-id"]
        indexes = [
            models.Index(fields=["study_id", "-id"]),
            models.Index(fields=["patient_id", "-id"]),
            models.Index(fields=["id"], condition=models.Q(position=None), name="unsealed_entries"),
        ]
        constraints = [
            models.CheckConstraint(condition=~models.Q(actor=""), name="audit_entry_has_an_actor"),
            models.UniqueConstraint(
                fields=["position"],
                condition=models.Q(position__isnull=False),
                name="one_entry_a_link",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.actor}: {self.action}"

    def save(self, *args: Any, **kwargs: Any) -> None:
        if not self._state.adding:
            raise TypeError("An audit entry never changes.")
        super().save(*args, **kwargs)


class ChainEnd(models.Model):
    """The last link of the audit trail's chain. There is one row."""

    position = models.BigIntegerField(default=0)
    hash = models.CharField(max_length=64, blank=True)

    def __str__(self) -> str:
        return f"link {self.position}, {self.hash}"


class Mail(Leased):
    """An e-mail, written in the transaction that calls for it and sent later by a worker."""

    class State(models.TextChoices):
        QUEUED = "queued", "Waiting to be sent"
        CLAIMED = "claimed", "Being sent"
        SENT = "sent"
        KEPT = "kept", "Not sent: no mail server is set"
        FAILED = "failed", "Could not be sent"
        CANCELLED = "cancelled", "No longer needed"

    class Cause(models.TextChoices):
        """Why the last try failed. `accounts/mail/failures.py` says what to do about each."""

        UNREACHABLE = "unreachable", "The mail server cannot be reached"
        UNTRUSTED = "untrusted", "The mail server’s certificate is not trusted"
        WRONG_NAME = "wrong name", "The mail server’s certificate is for another name"
        OUT_OF_DATE = "out of date", "The mail server’s certificate has expired or is not valid yet"
        AUTHORITY_FILE = "authority file", "The certificate authority’s file cannot be used"
        ENCRYPTION = "encryption", "Candor and the mail server do not agree on encryption"
        SIGN_IN = "sign-in", "The mail server does not accept Candor’s user name and password"
        SENDER = "sender", "The mail server does not let Candor send from its address"
        BUSY = "busy", "The mail server asks Candor to try later"
        ADDRESS = "address", "The recipient’s address was refused"
        CONTENT = "content", "The mail server refused the message"

    to = models.EmailField()
    subject = models.CharField(max_length=200)
    body = models.TextField()
    study_id = models.BigIntegerField(null=True)
    site_id = models.BigIntegerField(null=True)
    state = models.CharField(max_length=10, choices=State, default=State.QUEUED)
    written_at = models.DateTimeField(default=timezone.now)
    # When a worker may next take it: after a delay, or after a failure.
    not_before = models.DateTimeField(default=timezone.now)
    attempts = models.PositiveSmallIntegerField(default=0)
    cause = models.CharField(max_length=20, choices=Cause, blank=True)
    # The server's own words, which may hold the recipient's address.
    failure = models.CharField(max_length=200, blank=True)

    class Meta:
        ordering = ["-id"]
        indexes = [models.Index(fields=["state", "not_before"])]

    def __str__(self) -> str:
        return f"Mail {self.pk}"

    @property
    def audit_scope(self) -> dict[str, int | None]:
        return {"study_id": self.study_id, "site_id": self.site_id}
