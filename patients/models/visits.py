from collections.abc import Iterable
from datetime import date
from typing import TYPE_CHECKING

from django.db import models
from django.db.models import F, Q

from patients.models.days import at_sites
from patients.models.people import Patient
from patients.models.stamps import Stamped, StampingQuerySet
from questionnaires.definition import Instrument
from studies import windows
from studies.models import Site
from studies.protocol import in_words
from studies.windows import Status, Window

if TYPE_CHECKING:
    from patients.models.responses import Response


class VisitQuerySet(StampingQuerySet["Visit"]):
    def due(self, sites: Iterable[Site] | None = None) -> "VisitQuerySet":
        """Still to do, with today in their window. `sites` are the patients', if they are known."""
        sites = list(Site.objects.all() if sites is None else sites)
        in_window = at_sites(sites, "opens__lte") & at_sites(sites, "closes__gte")
        return self.filter(in_window, patient__left_on=None, done=False, missed_because="")


class Visit(Stamped):
    """A patient at a timepoint. Its window is whole days at the patient's site."""

    class Missed(models.TextChoices):
        TOO_ILL = "too ill", "Too ill"
        REFUSED = "refused"
        ABSENT = "did not attend", "Did not attend"
        UNREACHABLE = "not reached", "Could not be reached"
        STAFF_ERROR = "staff error", "Staff error"
        TECHNICAL = "technical fault", "Technical fault"
        OTHER = "other", "Another reason"
        NOT_RECORDED = "not recorded", "Blank in an import"

    patient = models.ForeignKey(Patient, models.CASCADE, related_name="visits")
    timepoint = models.CharField(max_length=80)
    # Instrument codes, in the order in which this patient is asked them.
    instruments = models.JSONField()
    opens = models.DateField(null=True)
    target = models.DateField(null=True)
    closes = models.DateField(null=True)
    # These two follow from the responses; `responses.settle` keeps them.
    done = models.BooleanField(default=False)
    answered_on = models.DateField(null=True)
    missed_because = models.CharField(max_length=40, choices=Missed, blank=True)
    # A finished visit keeps its window. If the patient's dates then move, this says whether the
    # day it was answered lies in the window that it would have now.
    fits_new_dates = models.BooleanField(null=True)
    # False for a visit that staff added, which the protocol knows nothing of.
    scheduled = models.BooleanField(default=True)

    objects = VisitQuerySet.as_manager()

    class Meta:
        indexes = [
            models.Index(
                fields=["closes", "opens", "missed_because", "patient"],
                condition=Q(done=False),
                name="undone_visits",
            ),
            models.Index(fields=["patient", "done"], condition=Q(done=True), name="done_visits"),
            models.Index(fields=["answered_on"], name="visits_by_day_answered"),
        ]
        constraints = [
            models.UniqueConstraint(fields=["patient", "timepoint"], name="one_visit_a_timepoint"),
            models.CheckConstraint(
                condition=Q(opens=None, target=None, closes=None)
                | Q(opens__isnull=False, target__isnull=False, closes__isnull=False)
                & Q(opens__lte=F("closes")),
                name="window_is_whole_or_absent",
            ),
        ]

    def __str__(self) -> str:
        return self.title

    @property
    def window(self) -> Window | None:
        if self.opens and self.target and self.closes:
            return Window(self.opens, self.target, self.closes)
        return None

    @window.setter
    def window(self, window: Window | None) -> None:
        self.opens, self.target, self.closes = (
            (window.opens, window.target, window.closes) if window else (None, None, None)
        )

    @property
    def title(self) -> str:
        occasion = self.patient.study.protocol.occasions.get(self.timepoint)
        return occasion.title if occasion else in_words(self.timepoint)

    @property
    def phase(self) -> str:
        occasion = self.patient.study.protocol.occasions.get(self.timepoint)
        return occasion.timepoint.phase if occasion else ""

    @property
    def forms(self) -> list[tuple[Instrument, "Response | None"]]:
        """Each instrument asked, the staff's last, with its response if that holds anything."""
        standing = [each for each in self.responses.all() if each.status != each.Status.VOID]
        made = {each.instrument_code: each for each in standing if each.answers}
        version_of = self.patient.study.version_of
        forms = [(version_of[code].instrument, made.get(code)) for code in self.instruments]
        return sorted(forms, key=lambda form: form[0].filled_by == "staff")

    @property
    def is_finished(self) -> bool:
        """Done, or missed for a reason on record. No change of dates or protocol touches it."""
        return self.done or bool(self.missed_because)

    @property
    def audit_scope(self) -> dict[str, int]:
        return self.patient.audit_scope

    @property
    def outside_window(self) -> bool:
        if self.fits_new_dates is not None:
            return not self.fits_new_dates
        window = self.window
        return bool(self.answered_on and window and self.answered_on not in window)

    def status(self, on: date | None = None) -> Status:
        if self.missed_because and not self.done:
            return Status.MISSED
        today = on or self.patient.site.day()
        return windows.status(self.window, on=today, done=self.done, left=self.patient.left_on)
