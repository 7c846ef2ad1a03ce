"""When a visit has fallen due. The Compliance page and the reports share this rule."""

from collections import defaultdict
from datetime import date
from functools import cached_property

from django.db.models import Exists, OuterRef
from django.utils import timezone

from patients.day_counts import DayCounts
from patients.models import Event, Patient, Response, Visit
from studies import windows
from studies.models import Site, Study
from studies.windows import Status, Window, window_of


class DueVisits:
    """Decides which of one study's visits have fallen due, as of now."""

    def __init__(self, study: Study, counts: DayCounts | None = None) -> None:
        """`counts` places deaths that dates cannot. By default it rests on all the responses."""
        self.study, self._counts, now = study, counts, timezone.now()
        self.today = {site.pk: site.day(now) for site in Site.objects.all()}

    def status(self, visit: Visit) -> Status:
        today = self.today[visit.patient.site_id]
        status = visit.status(today)
        if visit.done or not visit.patient.has_died or not self.is_needed(visit):
            return status
        if self.had_died_by(visit):
            return Status.CANCELLED
        if visit.missed_because:
            return Status.MISSED
        if_alive = windows.status(visit.window, on=today, done=False, left=None)
        return if_alive if if_alive in (Status.WAITING, Status.MISSED) else status

    def had_died_by(self, visit: Visit) -> bool:
        patient = visit.patient
        if not patient.has_died:
            return False
        if patient.left_on and (visit.window or patient.consent_on):
            return windows.is_cancelled(visit.window, left=patient.left_on)
        self._counts = self._counts or DayCounts.of(self.study)
        return self._counts.had_died_by(visit)

    def is_needed(self, visit: Visit) -> bool:
        """Return whether the protocol still asks for the visit. If not, it is in no rate."""
        return visit.is_needed(self.today[visit.patient.site_id])

    def has_fallen_due(self, visit: Visit) -> bool:
        """Return whether the visit's forms count as missing if they are not answered.

        An imported patient has no dates, and nobody will ask them what their file lacks. So their
        visit falls due once the study has anybody's response at that timepoint.
        """
        patient = visit.patient
        if not self.is_needed(visit):
            return False
        if visit.is_explained:
            return True
        is_undated = patient.consent_on is None or (patient.has_left and not patient.left_on)
        if visit.closes is None and is_undated:
            return visit.timepoint in self._reached
        closes = visit.closes or (patient.left_on and self.supposed_last_days.get(visit.pk))
        return closes is not None and closes < self.today[patient.site_id]

    @cached_property
    def supposed_last_days(self) -> dict[int, date]:
        """The assumed last day of each undated visit of a patient who has left, by visit key.

        Such a visit will never get a date. A missing event is taken to be on the day on which they
        left, or on their latest date if that is later. An unanswered visit that another follows is
        taken to be on its target day.
        """
        left = Patient.objects.filter(study=self.study, left_on__isnull=False)
        visits: dict[int, dict[str, Visit]] = defaultdict(dict)
        theirs = Visit.objects.filter(patient__in=left, scheduled=True)
        for visit in theirs.only("patient", "timepoint", "opens", "target", "closes"):
            visits[visit.patient_id][visit.timepoint] = visit
        events: dict[int, dict[str, date]] = defaultdict(dict)
        for event in Event.objects.filter(patient__in=left):
            events[event.patient_id][event.name] = event.day
        found = {}
        for patient, left_on in left.values_list("pk", "left_on"):
            latest = max(filter(None, [left_on, *events[patient].values()]))
            supposed = dict.fromkeys(self.study.protocol.used_events, latest) | events[patient]
            for code, window in self._supposed(visits[patient], supposed).items():
                found[visits[patient][code].pk] = window.closes
        return found

    def _supposed(self, visits: dict[str, Visit], events: dict[str, date]) -> dict[str, Window]:
        targets = {code: visit.target for code, visit in visits.items() if visit.target}
        found = {}
        for code, occasion in self.study.protocol.occasions.items():
            is_undated = code in visits and code not in targets
            if is_undated and (window := window_of(occasion, events=events, answered=targets)):
                found[code], targets[code] = window, window.target
        return found

    @cached_property
    def _reached(self) -> set[str]:
        given = Response.objects.standing().exclude(status=Response.Status.DRAFT)
        visits = Visit.objects.filter(patient__study=self.study, scheduled=True)
        reached = visits.filter(Exists(given.filter(visit=OuterRef("pk"))))
        return set(reached.values_list("timepoint", flat=True).distinct())
