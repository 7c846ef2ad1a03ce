import json
from datetime import timedelta

from django.db import models
from django.utils import timezone

from accounts.models import User
from candor_base.jobs.leases import LEASE, Leased
from exchange.exports.formats import FORMATS, LAYOUTS, Wanted
from studies.models import Site, Study

KEPT_FOR = timedelta(days=1)
ADDITIONS = (
    *("responses", "missed forms", "deaths"),
    *("days added", "deaths given a day or date", "patients recorded as alive"),
)
"""The counts of an import's tally that add something to a study."""
LEASES = (LEASE, 4 * LEASE, 16 * LEASE)
"""The lease of each attempt. They grow, in case a long call into a library stops the heartbeat."""


class Job(Leased):
    """An export or import that a worker runs for a member. Its file is kept for a day."""

    class State(models.TextChoices):
        UPLOADING = "uploading"
        QUEUED = "queued", "Waiting"
        RUNNING = "running"
        READY = "ready"  # an export can be downloaded; an import is checked
        DONE = "done"  # an import is stored
        FAILED = "failed"

    study = models.ForeignKey(Study, models.CASCADE, related_name="+")
    user = models.ForeignKey(User, models.PROTECT, related_name="+")
    state = models.CharField(max_length=10, choices=State, default=State.QUEUED)
    percent = models.PositiveSmallIntegerField(default=0)
    failure = models.TextField(blank=True)
    asked_at = models.DateTimeField(default=timezone.now)
    # When it was last queued.
    touched_at = models.DateTimeField(default=timezone.now)
    attempts = models.PositiveSmallIntegerField(default=0)
    size = models.PositiveBigIntegerField(default=0)

    def __str__(self) -> str:
        return f"{self._meta.verbose_name} {self.pk}"

    @property
    def lease(self) -> timedelta:
        return LEASES[min(self.attempts, len(LEASES) - 1)]

    @property
    def is_working(self) -> bool:
        return self.state in (self.State.QUEUED, self.State.RUNNING)

    @property
    def audit_scope(self) -> dict[str, int]:
        return {"study_id": self.study_id}


class Piece(models.Model):
    """Part of a job's file, compressed. It is in the database because a worker may run anywhere."""

    job = models.ForeignKey(Job, models.CASCADE, related_name="pieces")
    claim = models.PositiveIntegerField()
    content = models.BinaryField()

    def __str__(self) -> str:
        return f"Piece {self.pk}"


class Export(Job):
    options = models.JSONField()
    sites = models.ManyToManyField(Site, related_name="+")
    # Whether the study was blinded when the file was made.
    blinded = models.BooleanField(default=False)
    notes = models.JSONField(default=list)

    @property
    def wanted(self) -> Wanted:
        return Wanted(**self.options)

    @property
    def title(self) -> str:
        wanted = self.wanted
        version = self.study.version_of.get(wanted.instrument)
        what = version.instrument.name if version else wanted.instrument or "Whole study"
        return f"{what}, {FORMATS[wanted.format].label}"

    @property
    def layout(self) -> str:
        return LAYOUTS[self.wanted.layout]

    @property
    def file_name(self) -> str:
        wanted = self.wanted
        wide = "wide" if wanted.layout == "patients" else ""
        parts = self.study.code, wanted.instrument, wide, f"{self.asked_at:%Y-%m-%d}"
        return f"{'-'.join(filter(None, parts))}.{wanted.file.ending}"


class Import(Job):
    instrument_code = models.CharField(max_length=64)
    name = models.CharField(max_length=200)
    choices = models.JSONField()
    findings = models.JSONField(default=dict)
    confirmed = models.BooleanField(default=False)

    @property
    def instrument_name(self) -> str:
        version = self.study.version_of.get(self.instrument_code)
        return version.instrument.name if version else self.instrument_code

    @property
    def is_open(self) -> bool:
        return self.state in (self.State.READY, self.State.FAILED)

    @property
    def can_be_stored(self) -> bool:
        tally = dict(self.findings.get("tally", ()))
        return self.state == self.State.READY and bool(tally.keys() & set(ADDITIONS))


class Staging(Leased):
    """One import's rows on their way into a study. See `imports/staging.py`."""

    class State(models.TextChoices):
        FILLING = "filling"
        PUBLISHED = "published"

    study = models.ForeignKey(Study, models.CASCADE, related_name="+")
    state = models.CharField(max_length=10, choices=State, default=State.FILLING)
    # When it was made, or last queued for clearing.
    touched_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return f"Staging {self.pk}"

    @property
    def lease(self) -> timedelta:
        """A long lease, because only the import's own writes renew it."""
        return LEASES[-1]


class CompactJSON(json.JSONEncoder):
    """Leaves out spaces, so that publishing has less to copy."""

    item_separator, key_separator = ",", ":"


class StagedPatient(models.Model):
    """A patient of an import. From `site` on, the fields are those of `Patient`."""

    staging = models.ForeignKey(Staging, models.CASCADE, related_name="patients")
    is_new = models.BooleanField()
    # For a new patient, it is null until the import is published.
    patient = models.ForeignKey("patients.Patient", models.CASCADE, null=True, related_name="+")
    site = models.ForeignKey(Site, models.CASCADE, related_name="+")
    code = models.CharField(max_length=64, db_index=True)
    arm = models.CharField(max_length=64)
    cohorts = models.JSONField()
    characteristics = models.JSONField()
    language = models.CharField(max_length=35)
    left_on = models.DateField(null=True)
    left_because = models.CharField(max_length=10, default="")
    death_day = models.FloatField(null=True)
    survival = models.CharField(max_length=10, default="")

    def __str__(self) -> str:
        return f"Staged patient {self.pk}"


class StagedVisit(models.Model):
    """A visit as an import will leave it. After `owner`, the fields are those of `Visit`."""

    owner = models.ForeignKey(StagedPatient, models.CASCADE, related_name="+")
    timepoint = models.CharField(max_length=80)
    instruments = models.JSONField()
    opens = models.DateField(null=True)
    target = models.DateField(null=True)
    closes = models.DateField(null=True)
    scheduled = models.BooleanField()
    done = models.BooleanField()
    answered_on = models.DateField(null=True)
    missed_because = models.CharField(max_length=40)

    def __str__(self) -> str:
        return f"Staged visit {self.pk}"


class StagedResponse(models.Model):
    """A response that an import will add. After `timepoint`, the fields are those of `Response`."""

    owner = models.ForeignKey(StagedPatient, models.CASCADE, related_name="+")
    timepoint = models.CharField(max_length=80)
    version_id = models.BigIntegerField()
    instrument_code = models.CharField(max_length=64)
    status = models.CharField(max_length=10)
    mode = models.CharField(max_length=12)
    wording = models.CharField(max_length=10)
    language = models.CharField(max_length=35)
    answers = models.JSONField(encoder=CompactJSON)
    had_help = models.BooleanField()
    seconds = models.FloatField(null=True)
    answered_at = models.DateTimeField(null=True)
    day = models.FloatField(null=True)
    received_at = models.DateTimeField(null=True)
    scores = models.JSONField(encoder=CompactJSON, null=True)
    scored_with_id = models.BigIntegerField(null=True)

    def __str__(self) -> str:
        return f"Staged response {self.pk}"
