import json
from datetime import date, datetime, time
from functools import cached_property, lru_cache
from zoneinfo import ZoneInfo

from django.db import models
from django.utils import timezone

from accounts.models import User
from candor_base.tokens import digest
from questionnaires.models import InstrumentVersion
from studies.parts import Occasion, SiteEntry
from studies.protocol import Protocol


class Site(models.Model):
    """A hospital or clinic. Its tablets serve every study that runs there."""

    code = models.CharField(max_length=64, unique=True)
    name = models.CharField(max_length=200)
    time_zone = models.CharField(max_length=64)
    contact = models.CharField(max_length=200, blank=True)

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name

    @property
    def entry(self) -> SiteEntry:
        return SiteEntry(
            code=self.code, name=self.name, time_zone=self.time_zone, contact=self.contact or None
        )

    def clock(self, moment: datetime | None = None) -> datetime:
        """Return the site's local time at that moment, or now."""
        return (moment or timezone.now()).astimezone(ZoneInfo(self.time_zone))

    def day(self, moment: datetime | None = None) -> date:
        return self.clock(moment).date()

    def noon(self, day: date) -> datetime:
        """Return noon at the site, for an event on that day whose time is not known."""
        return datetime.combine(day, time(12), ZoneInfo(self.time_zone))


@lru_cache(maxsize=256)
def _parsed(source: str) -> Protocol:
    return Protocol.model_validate(json.loads(source))


class Study(models.Model):
    code = models.CharField(max_length=64, unique=True)
    title = models.CharField(max_length=200)
    protocol_source = models.TextField()
    sites = models.ManyToManyField(Site, related_name="studies")
    # The version of each instrument that new responses use.
    versions = models.ManyToManyField(InstrumentVersion, related_name="studies")
    # The versions in placeholder text that someone has agreed to show its patients.
    acknowledged = models.ManyToManyField(InstrumentVersion, related_name="+")
    plan = models.JSONField(default=dict)
    simulated = models.BooleanField(default=False)
    # While it is, no result, export or API answer tells the arms apart.
    blinded = models.BooleanField(default=False)
    # Results computed at an earlier revision are stale.
    revision = models.PositiveBigIntegerField(default=1)
    changed_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["title"]
        verbose_name_plural = "studies"

    def __str__(self) -> str:
        return self.title

    @property
    def protocol(self) -> Protocol:
        return _parsed(self.protocol_source)

    @protocol.setter
    def protocol(self, protocol: Protocol) -> None:
        self.code, self.title = protocol.code, protocol.title
        self.protocol_source = json.dumps(protocol.to_data(), ensure_ascii=False)

    def protocol_with_sites(self) -> Protocol:
        """Return the protocol with its sites as they are now, since another study may edit one."""
        order = {entry.code: position for position, entry in enumerate(self.protocol.sites)}
        sites = sorted(self.sites.all(), key=lambda site: order.get(site.code, 0))
        return self.protocol.model_copy(update={"sites": tuple(site.entry for site in sites)})

    def edition(self) -> str:
        """Return a hash that changes with every amendment, so that a stale draft can be refused."""
        return digest(f"{self.amendments.count()} {self.protocol_with_sites().model_dump_json()}")

    def occasion(self, code: str) -> Occasion | None:
        """Return a visit's occasion, even if an amendment has since removed it."""
        if found := self.protocol.occasions.get(code):
            return found
        former = (each.replaced.occasions.get(code) for each in reversed(self.history))
        return next(filter(None, former), None)

    @cached_property
    def history(self) -> list["Amendment"]:
        return list(self.amendments.order_by("pk"))

    @cached_property
    def version_of(self) -> dict[str, InstrumentVersion]:
        """The version in use of each instrument, by code, in the protocol's order."""
        found = {version.code: version for version in self.versions.all()}
        return {code: found[code] for code in self.protocol.instruments}

    @property
    def open_arms(self) -> tuple[str, ...]:
        """The arms by which results may be split: none while the study is blinded."""
        return () if self.blinded else self.protocol.arms

    @property
    def stand_ins(self) -> list[str]:
        """The names of the instruments that patients read in placeholder text."""
        instruments = [version.instrument for version in self.version_of.values()]
        return [each.name for each in instruments if each.wording == "stand-in"]

    @property
    def unacknowledged(self) -> list[InstrumentVersion]:
        """Its versions in placeholder text that patients may not be shown yet."""
        found = [each for each in self.version_of.values() if each.instrument.wording == "stand-in"]
        agreed = set(self.acknowledged.values_list("pk", flat=True)) if found else set()
        return [version for version in found if version.pk not in agreed]

    @property
    def audit_scope(self) -> dict[str, int]:
        return {"study_id": self.pk}

    def forget(self) -> None:
        """Clear the cached versions and history, after an amendment."""
        for name in ("history", "version_of"):
            vars(self).pop(name, None)

    def mark_changed(self) -> None:
        """Mark results stale. Call it last in a write, as it locks the study until the commit."""
        Study.objects.filter(pk=self.pk).update(
            revision=models.F("revision") + 1, changed_at=timezone.now()
        )


class Amendment(models.Model):
    """A change of protocol. It keeps the one that it replaced, for the finished visits."""

    study = models.ForeignKey(Study, models.PROTECT, related_name="amendments")
    replaced_source = models.TextField()
    reason = models.CharField(max_length=500)
    at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return f"Amendment {self.pk}"

    @property
    def replaced(self) -> Protocol:
        return _parsed(self.replaced_source)


class Role(models.TextChoices):
    ADMINISTRATOR = "administrator"
    COORDINATOR = "coordinator"
    CLINICIAN = "clinician"
    INVESTIGATOR = "investigator"
    MONITOR = "monitor"


class Membership(models.Model):
    """A role in a study, at one site or, with none, at all of them."""

    user = models.ForeignKey(User, models.PROTECT, related_name="memberships")
    study = models.ForeignKey(Study, models.PROTECT, related_name="memberships")
    site = models.ForeignKey(Site, models.PROTECT, null=True, related_name="+")
    role = models.CharField(max_length=20, choices=Role)
    may_export = models.BooleanField(default=False)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["user", "study", "site", "role"], name="role_held_once_at_a_site"
            ),
            models.UniqueConstraint(
                fields=["user", "study", "role"],
                condition=models.Q(site=None),
                name="role_held_once_at_all_sites",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.user}, {self.role}"

    @property
    def audit_scope(self) -> dict[str, int | None]:
        return {"study_id": self.study_id, "site_id": self.site_id}
