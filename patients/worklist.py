"""What a coordinator has to do today, so that nobody is missed."""

from dataclasses import dataclass
from datetime import timedelta

from django.db.models import Exists, F, OuterRef, Prefetch, Q, QuerySet
from django.utils import timezone

from patients.models import Event, Patient, Response, Sitting, Visit
from patients.models.visits import VisitQuerySet
from studies.models import Site, Study

CLOSING = timedelta(days=1)
"""A window is about to close on its last day and the day before."""
JUST_FINISHED = timedelta(hours=3)


@dataclass(frozen=True)
class Worklist:
    patients: QuerySet[Patient]
    studies: list[Study]
    sites: list[Site]

    def part_way(self) -> QuerySet[Visit]:
        return self._due().filter(self._is_begun()).order_by("closes", "patient__code")

    def just_finished(self) -> QuerySet[Visit]:
        """So that gaps are seen while the patient may still be in the room."""
        recent = Sitting.objects.filter(ended_at__gte=timezone.now() - JUST_FINISHED)
        visits = Response.objects.filter(sittings__in=recent).values("visit")
        return self._visits().filter(done=True, pk__in=visits).order_by("patient__code")

    def closing(self) -> QuerySet[Visit]:
        return self._not_begun().filter(self._at_sites("closes__lte", CLOSING))

    def due(self) -> QuerySet[Visit]:
        return self._not_begun().filter(self._at_sites("closes__gt", CLOSING))

    def staff_forms(self) -> QuerySet[Visit]:
        """Visits that the patient has done and that still lack a form of the staff's."""
        lacking = Q(pk__in=[])
        for study in self.studies:
            for code, version in study.version_of.items():
                if version.instrument.filled_by == "staff":
                    occasions = study.protocol.occasions.items()
                    asked = [name for name, o in occasions if code in o.timepoint.instruments]
                    has = Response.objects.counted().filter(
                        visit=OuterRef("pk"), instrument_code=code
                    )
                    lacking |= Q(~Exists(has), patient__study=study, timepoint__in=asked)
        recent = self._at_sites("answered_on__gte", timedelta(days=-7))
        return self._visits().filter(lacking, recent, done=True).order_by("-answered_on", "pk")

    def missed(self) -> QuerySet[Visit]:
        """Those with no reason on record yet, latest first."""
        was_in = Q(patient__left_on=None) | Q(patient__left_on__gt=F("closes"))
        closed = self._visits().filter(self._at_sites("closes__lt"), was_in)
        return closed.filter(done=False, missed_because="").order_by("-closes", "pk")

    def dates_needed(self) -> QuerySet[Patient]:
        """Patients with a visit that waits for a date, or a planned date that has come."""
        waiting = Q(pk__in=[])
        for study in self.studies:
            occasions = study.protocol.occasions.items()
            on_events = [name for name, each in occasions if not each.timepoint.follows]
            waiting |= Q(patient__study=study, timepoint__in=on_events)
        undated = Visit.objects.filter(waiting, done=False, missed_because="", closes=None)
        unconfirmed = Event.objects.filter(self._at_sites("day__lte"), confirmed=False)
        lacks = Q(pk__in=undated.values("patient")) | Q(pk__in=unconfirmed.values("patient"))
        active = self.patients.filter(lacks, left_on=None, consent_on__isnull=False)
        named = active.select_related("study", "site", "identity")
        return named.prefetch_related("events", "visits").order_by("consent_on", "pk")

    def _visits(self) -> VisitQuerySet:
        responses = Response.objects.standing().defer("scores").prefetch_related("version")
        live = Sitting.objects.live().select_related("tablet")
        return (
            Visit.objects.filter(patient__in=self.patients)
            .select_related("patient__site", "patient__identity")
            .prefetch_related(
                Prefetch("responses", responses),
                Prefetch("patient__sittings", live, to_attr="live_sittings"),
                "patient__study__versions",
            )
        )

    def _due(self) -> QuerySet[Visit]:
        return self._visits().due()

    def _not_begun(self) -> QuerySet[Visit]:
        return self._due().exclude(self._is_begun()).order_by("closes", "patient__code")

    def _is_begun(self) -> Q:
        own = Response.objects.standing().filter(visit=OuterRef("pk"))
        by_patient = own.filter(answered_at__isnull=False, sittings__isnull=False)
        return Q(Exists(by_patient)) | Q(Exists(own.filter(sittings__in=Sitting.objects.live())))

    def _at_sites(self, lookup: str, after: timedelta = timedelta()) -> Q:
        """Compares a date with today, or so long after today, at each patient's own site."""
        found = Q(pk__in=[])
        for site in self.sites:
            found |= Q(patient__site=site, **{lookup: site.day() + after})
        return found


def dates_to_give(patient: Patient) -> list[tuple[str, Event | None]]:
    """Each event that wants attention, with its planned date if it has one."""
    occasions, today = patient.study.protocol.occasions, patient.site.day()
    known = {event.name: event for event in patient.events.all()}
    waiting = [v.timepoint for v in patient.visits.all() if not v.window and not v.is_finished]
    anchors = {occasions[code].timepoint.anchor for code in waiting if code in occasions}
    return [
        (name, event)
        for name in dict.fromkeys([*patient.study.protocol.events, *known])
        if ((event := known.get(name)) is None and name in anchors)
        or (event and not event.confirmed and event.day <= today)
    ]
