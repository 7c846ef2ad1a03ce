"""When a visit has fallen due: the one rule behind compliance and the reports' completion rates."""

from functools import cached_property

from django.db.models import Exists, OuterRef
from django.utils import timezone

from patients.models import Response, Visit
from studies.models import Site, Study
from studies.windows import Status


class Reckoning:
    """Of one study's visits, at one moment."""

    def __init__(self, study: Study) -> None:
        self.study, now = study, timezone.now()
        self.today = {site.pk: site.day(now) for site in Site.objects.all()}

    def status(self, visit: Visit) -> Status:
        return visit.status(self.today[visit.patient.site_id])

    def has_fallen_due(self, visit: Visit) -> bool:
        """Whether what the visit lacks is missing, and no longer awaited.

        An imported patient has no dates, and nobody will ask them what their file lacks. So their
        visit falls due once the study has anybody's response at that timepoint.
        """
        patient = visit.patient
        if visit.missed_because:
            return True
        if visit.closes:
            return visit.closes < self.today[patient.site_id]
        if patient.left_on:
            return True
        return patient.consent_on is None and visit.timepoint in self._reached

    @cached_property
    def _reached(self) -> set[str]:
        given = Response.objects.standing().exclude(status=Response.Status.DRAFT)
        visits = Visit.objects.filter(patient__study=self.study, scheduled=True)
        reached = visits.filter(Exists(given.filter(visit=OuterRef("pk"))))
        return set(reached.values_list("timepoint", flat=True).distinct())
