from django.db import models
from django.db.models import Q
from django.utils import timezone

from accounts.models import Mail, User
from patients.models.responses import Response
from studies.access import Ability, allowed
from studies.alert_rules import AlertRule

PATIENT = "response__visit__patient"


class AlertQuerySet(models.QuerySet["Alert"]):
    def open(self) -> "AlertQuerySet":
        return self.filter(acknowledged_at=None, taken_back=False)

    def for_clinician(self, user: User) -> "AlertQuerySet":
        paths = {"study": f"{PATIENT}__study", "site": f"{PATIENT}__site"}
        return self.filter(allowed(user, Ability.HANDLE_ALERTS, **paths))


class Alert(models.Model):
    """One of the study's rules, met by one response.

    An acknowledged alert is never opened again. If the rule is met anew, that is another alert.
    """

    response = models.ForeignKey(Response, models.PROTECT, related_name="alerts")
    rule = models.TextField()
    about = models.TextField()
    finding = models.TextField()
    raised_at = models.DateTimeField(default=timezone.now)
    # True once it is retracted, because the record no longer meets the rule.
    taken_back = models.BooleanField(default=False)
    taken_back_at = models.DateTimeField(null=True)
    taken_back_because = models.TextField(blank=True)
    mails = models.ManyToManyField(Mail, related_name="alerts")
    acknowledged_at = models.DateTimeField(null=True)
    acknowledged_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    note = models.TextField(blank=True)

    objects = AlertQuerySet.as_manager()

    class Meta:
        indexes = [
            models.Index(
                fields=["raised_at"], condition=Q(acknowledged_at=None), name="open_alerts"
            )
        ]
        constraints = [
            models.UniqueConstraint(
                fields=["response", "rule"],
                condition=Q(taken_back=False),
                name="one_standing_alert_a_rule_and_response",
            )
        ]

    def __str__(self) -> str:
        return self.about

    @property
    def caption(self) -> str:
        """The rule in words, with an item's number and question as they are on paper."""
        rule = AlertRule.model_validate_json(self.rule) if self.rule else None
        if rule is None or rule.item is None:
            return self.about
        instrument = self.response.instrument
        return rule.caption(instrument) if rule.item in instrument.item else self.about

    @property
    def audit_scope(self) -> dict[str, int]:
        return self.response.audit_scope
