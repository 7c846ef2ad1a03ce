from collections.abc import Iterable
from datetime import date, datetime

from django.db import models
from django.db.models import F, Q

from patients.models.days import at_sites
from patients.models.people import Patient, in_the_study
from patients.models.reasons import MissedReason
from patients.models.responses import Response
from patients.models.stamps import Stamped, StampingQuerySet
from questionnaires.definition import Instrument
from studies import windows
from studies.models import Site
from studies.parts import in_words
from studies.windows import Status, Window


class VisitQuerySet(StampingQuerySet["Visit"]):
    def due(self, sites: Iterable[Site] | None = None) -> "VisitQuerySet":
        """Keep unfinished visits whose window includes today. Pass `sites` to save a query."""
        sites = list(Site.objects.all() if sites is None else sites)
        in_window = at_sites(sites, "opens__lte") & at_sites(sites, "closes__gte")
        return self.filter(in_window, in_the_study("patient__"), done=False, missed_because="")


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
    # These two follow from the responses; `responses.update_visit` keeps them.
    done = models.BooleanField(default=False)
    answered_on = models.DateField(null=True)
    # The reason that explains the visit now. It follows from `given_reason` and the window.
    missed_because = models.CharField(max_length=40, choices=Missed, blank=True)
    # What staff recorded, as a `MissedReason`. It is kept while the visit is done or asked again.
    given_reason = models.JSONField(null=True)
    # True if the protocol no longer asks for the visit, or the one that it follows was missed.
    # It then has no window. Its row stays for what is on record, and because it may come back.
    dropped = models.BooleanField(default=False)
    # For a visit that follows an unanswered one: the last day of that one's window.
    waits_until = models.DateField(null=True)
    # A visit that is done keeps its window. This says whether the day it was answered lies in the
    # window that it would have now, if the window that it kept would say otherwise.
    fits_new_dates = models.BooleanField(null=True)
    # False for a visit that staff added, which is not in the protocol.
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
    def forms(self) -> list[tuple[Instrument, Response | None]]:
        """Each instrument asked, staff forms last, with its response if that has any answers."""
        standing = [each for each in self.responses.all() if each.status != each.Status.VOID]
        made = {each.instrument_code: each for each in standing if each.answers}
        version_of = self.patient.study.version_of
        forms = [(version_of[code].instrument, made.get(code)) for code in self.instruments]
        return sorted(forms, key=lambda form: form[0].filled_by == "staff")

    @property
    def is_finished(self) -> bool:
        """Whether it is done, or missed with a reason on record."""
        return self.done or bool(self.missed_because)

    @property
    def is_explained(self) -> bool:
        """Whether it is missed with a reason on record, and was not cancelled by leaving."""
        if self.missed_because in ("", self.Missed.NOT_RECORDED):
            return bool(self.missed_because)
        return not windows.is_cancelled(self.window, left=self.patient.left_on)

    @property
    def reason(self) -> MissedReason | None:
        return MissedReason.model_validate(self.given_reason) if self.given_reason else None

    @property
    def lapsed_reason(self) -> str:
        """The reason that staff gave for an earlier window, if it does not cover this one."""
        reason = self.reason
        is_lapsed = reason and not self.done and not reason.covers(self.window)
        return str(self.Missed(reason.because).label) if reason and is_lapsed else ""

    @property
    def follows(self) -> str:
        """The title of the visit from whose answers this one counts, if there is one."""
        patient, occasions = self.patient, self.patient.study.protocol.occasions
        own = occasions.get(self.timepoint)
        if own and own.timepoint.follows and own.timepoint.applies_to(patient.arm, patient.cohorts):
            return occasions[own.timepoint.follows].title
        return ""

    @property
    def audit_scope(self) -> dict[str, int]:
        return self.patient.audit_scope

    @property
    def outside_window(self) -> bool:
        if self.fits_new_dates is not None:
            return not self.fits_new_dates
        window = self.window
        return bool(self.answered_on and window and self.answered_on not in window)

    def give_reason(self, because: str, *, at: datetime) -> None:
        """Set why the visit is missed in its present window, without saving. "" removes it."""
        patient = self.patient
        reason = MissedReason(
            because=because,
            given_on=patient.site.day(at),
            window=self.window,
            amendments=sum(each.at <= at for each in patient.study.history),
        )
        self.missed_because = because
        self.given_reason = reason.model_dump(mode="json") if because else None

    def is_needed(self, on: date | None = None) -> bool:
        """Return False if it is dropped, or follows a visit that was missed by `on` or today."""
        if self.done or self.waits_until is None:
            return self.done or not self.dropped
        today = on or self.patient.site.day()
        # If the patient left in time, the earlier visit is cancelled and not missed.
        return min(today, self.patient.left_on or today) <= self.waits_until

    def status(self, on: date | None = None) -> Status:
        today = on or self.patient.site.day()
        if not self.is_needed(today):
            return Status.CANCELLED
        if self.is_explained and not self.done:
            return Status.MISSED
        if self.patient.has_left and not (self.patient.left_on or self.done):
            return Status.CANCELLED  # a death with no date; `DueVisits` places it by its day
        return windows.status(self.window, on=today, done=self.done, left=self.patient.left_on)
