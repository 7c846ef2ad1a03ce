from datetime import date

from django.db import models
from django.utils.translation import gettext as _

from accounts.models import User
from candor_base.text.prose import written
from patients.models.stamps import Stamped, StampingQuerySet
from studies.access import Ability, allowed
from studies.models import Site, Study


def in_the_study(path: str = "") -> models.Q:
    """Return a filter for patients who have not left. `path` leads to them, as `patient__`."""
    return models.Q(**{f"{path}left_on": None, f"{path}left_because": ""})


class PatientQuerySet(StampingQuerySet["Patient"]):
    def open_to(self, user: User, ability: Ability = Ability.SEE_PATIENTS) -> "PatientQuerySet":
        return self.filter(allowed(user, ability))

    def include(self, path: str = "patient") -> models.Exists:
        """Return a filter for these patients' records that lets the records' own indexes be used.

        Given `patient__in`, SQLite starts from the patients and reads every record of each.
        """
        return models.Exists(self.filter(pk=models.OuterRef(path)))


class Patient(Stamped):
    """A person in one study, known here only by their participant ID."""

    class Leaving(models.TextChoices):
        WITHDREW = "withdrew"
        DIED = "died"

    class Survival(models.TextChoices):
        IMPORTED = "imported"  # an import said whether they have died
        UNDONE = "undone"  # staff removed a death, which no import may bring back

    study = models.ForeignKey(Study, models.PROTECT, related_name="patients")
    site = models.ForeignKey(Site, models.PROTECT, related_name="patients")
    code = models.CharField("participant ID", max_length=64)
    arm = models.CharField(max_length=64, blank=True)
    cohorts = models.JSONField(default=list)
    characteristics = models.JSONField(default=dict)
    language = models.CharField(max_length=35)
    consent_on = models.DateField(null=True)
    consent_version = models.CharField(max_length=40, blank=True)
    left_on = models.DateField(null=True)
    left_because = models.CharField(max_length=10, choices=Leaving, blank=True)
    # An imported death may have no date. Its day is counted as the days of their responses are.
    death_day = models.FloatField(null=True)
    survival = models.CharField(
        max_length=10, choices=Survival, blank=True, default="", db_default=""
    )

    objects = PatientQuerySet.as_manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["study", "code"], name="one_patient_a_study_id")
        ]

    def __str__(self) -> str:
        return self.code

    @property
    def audit_scope(self) -> dict[str, int]:
        return {"study_id": self.study_id, "site_id": self.site_id, "patient_id": self.pk}

    @property
    def has_left(self) -> bool:
        return bool(self.left_on or self.left_because)

    @property
    def has_died(self) -> bool:
        return self.left_because == self.Leaving.DIED

    @property
    def is_survival_known(self) -> bool:
        """Whether a death would be on record: staff follow them, or an import said."""
        return bool(self.consent_on or self.has_died or self.survival)

    @property
    def leaving(self) -> list[str | date | float | None]:
        """Why and when they left, for an audit entry. Any day of death comes last."""
        day = [] if self.death_day is None else [self.death_day]
        return [self.left_because, self.left_on, *day]

    @property
    def leaving_in_words(self) -> str:
        what = self.get_left_because_display() or _("Left")
        if self.left_on:
            words = _("{what} on {date}").format(what=what, date=written(self.left_on))
            if self.death_day is None:
                return words
            return _("{words}, day {day:g}").format(words=words, day=self.death_day)
        if self.death_day is None:
            return _("{what}, date not recorded").format(what=what)
        return _("{what} on day {day:g}").format(what=what, day=self.death_day)

    def lock(self) -> None:
        """Lock and reread the patient. Every write to their record calls this first."""
        self.refresh_from_db(from_queryset=Patient.objects.select_for_update(no_key=True))


class Identity(models.Model):
    """A patient's name and contact details. They reach no export, report, audit entry or log."""

    patient = models.OneToOneField(Patient, models.CASCADE, related_name="identity")
    name = models.CharField(max_length=150)
    born = models.DateField(null=True)
    email = models.EmailField(blank=True)

    class Meta:
        verbose_name_plural = "identities"

    def __str__(self) -> str:
        return f"Identity {self.pk}"

    @property
    def given_name(self) -> str:
        """The first word of the name that is not a title or initial, after its comma if any."""
        before, _, after = self.name.partition(",")
        words = [*after.split(), *before.split()]
        titles = ("mr", "mrs", "ms", "miss", "dr", "sr", "sra", "jr")
        names = (w for w in words if not w.endswith(".") and w.casefold() not in titles)
        return next(names, "")


class Event(Stamped):
    """A date from which visits are counted, such as the start of radiotherapy."""

    patient = models.ForeignKey(Patient, models.CASCADE, related_name="events")
    name = models.CharField(max_length=64)
    day = models.DateField()
    # A planned day already places the visits. Staff confirm it once it has happened.
    confirmed = models.BooleanField(default=True)

    objects = StampingQuerySet.as_manager()

    class Meta:
        indexes = [
            models.Index(fields=["day"], condition=models.Q(confirmed=False), name="planned_events")
        ]
        constraints = [models.UniqueConstraint(fields=["patient", "name"], name="one_day_an_event")]

    def __str__(self) -> str:
        return f"{self.name} on {self.day}"
