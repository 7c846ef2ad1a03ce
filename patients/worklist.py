"""What a coordinator has to do today, so that nobody is missed."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property

from django.db.models import Exists, F, OuterRef, Prefetch, Q, QuerySet
from django.utils import timezone

from patients.models import Event, Patient, Response, Sitting, Visit
from patients.models.days import at_sites
from patients.models.people import PatientQuerySet, in_the_study
from patients.models.visits import VisitQuerySet
from studies.models import Site, Study
from studies.windows import Status

CLOSING = timedelta(days=1)
"""A visit is listed as “Due by tomorrow” on its last day and the day before."""
JUST_FINISHED = timedelta(hours=3)


@dataclass(frozen=True)
class Worklist:
    """The lists on Today. Each is of primary keys; `dates` and `visits` fetch the rows shown."""

    patients: PatientQuerySet
    studies: list[Study]
    sites: list[Site]

    def part_way(self) -> list[int]:
        return self._open["part way"]

    def just_finished(self) -> list[int]:
        """List visits just finished, so that staff see gaps while the patient is still there."""
        recent = Sitting.objects.filter(ended_at__gte=timezone.now() - JUST_FINISHED)
        visits = Response.objects.filter(sittings__in=recent).values("visit")
        return _keys(self._visits().filter(done=True, pk__in=visits).order_by("patient__code"))

    def closing(self) -> list[int]:
        return self._open["closing"]

    def due(self) -> list[int]:
        return self._open["due"]

    def staff_forms(self) -> list[int]:
        """List visits that the patient has done and that still lack a staff form."""
        of_staff = {
            study.pk: {c for c, v in study.version_of.items() if v.instrument.filled_by == "staff"}
            for study in self.studies
        }
        recent = self._visits().filter(
            at_sites(self.sites, "answered_on__gte", timedelta(days=-7)),
            patient__study__in=[study for study, codes in of_staff.items() if codes],
            done=True,
        )
        entered = Response.objects.standing().exclude(status=Response.Status.DRAFT)
        has = set(entered.filter(visit__in=recent).values_list("visit", "instrument_code"))
        # A visit has its own list of forms, as an amendment adds none to one that is done.
        rows = recent.order_by("-answered_on", "pk")
        return [
            key
            for key, study, asked in rows.values_list("pk", "patient__study", "instruments")
            if any((key, code) not in has for code in of_staff[study].intersection(asked))
        ]

    def missed(self) -> list[int]:
        """List missed visits with no reason on record, latest first."""
        was_in = in_the_study("patient__") | Q(patient__left_on__gt=F("closes"))
        closed = self._visits().filter(at_sites(self.sites, "closes__lt"), was_in)
        return _keys(closed.filter(done=False, missed_because="").order_by("-closes", "pk"))

    def dates_needed(self) -> list[int]:
        """List patients with a visit that needs a date, or a planned date to confirm."""
        waiting = Q(pk__in=[])
        for study in self.studies:
            occasions = study.protocol.occasions.items()
            on_events = [name for name, each in occasions if not each.timepoint.follows]
            waiting |= Q(patient__study=study, timepoint__in=on_events)
        undated = Visit.objects.filter(
            waiting, done=False, dropped=False, missed_because="", closes=None
        )
        unconfirmed = Event.objects.filter(at_sites(self.sites, "day__lte"), confirmed=False)
        lacks = Q(pk__in=undated.values("patient")) | Q(pk__in=unconfirmed.values("patient"))
        active = self.patients.filter(lacks, in_the_study(), consent_on__isnull=False)
        return _keys(active.order_by("consent_on", "pk"))

    def dates(self, keys: Collection[int]) -> list[tuple[Patient, list[tuple[str, Event | None]]]]:
        named = Patient.objects.filter(pk__in=keys).select_related("study", "site", "identity")
        found = named.prefetch_related("events", "visits").order_by("consent_on", "pk")
        return [(patient, _dates_to_give(patient)) for patient in found]

    def visits(self, keys: Collection[int]) -> dict[int, Visit]:
        responses = Response.objects.standing().defer("scores").select_related("version")
        live = Sitting.objects.live().select_related("tablet")
        found = Visit.objects.select_related("patient__identity").prefetch_related(
            Prefetch("responses", responses),
            Prefetch("patient__sittings", live, to_attr="live_sittings"),
        )
        return {visit.pk: visit for visit in self._share_studies(found.filter(pk__in=keys))}

    def expected(self, first: date, last: date) -> list[Visit]:
        """List unfinished visits that are open between these days, and not closed at their site."""
        ahead = self._visits().filter(in_the_study("patient__"), done=False, missed_because="")
        found = ahead.filter(
            at_sites(self.sites, "closes__gte"), closes__gte=first, opens__lte=last
        )
        named = found.select_related("patient").only(
            *("timepoint", "opens", "target", "closes"),
            *("patient__code", "patient__study", "patient__site"),
        )
        return self._share_studies(named.order_by("patient__code", "target"))

    def _share_studies(self, visits: QuerySet[Visit]) -> list[Visit]:
        """Give the visits shared study and site objects, so that each protocol is read once."""
        studies, sites = {s.pk: s for s in self.studies}, {s.pk: s for s in self.sites}
        for patient in (visit.patient for visit in visits):
            patient.study = studies.get(patient.study_id) or patient.study
            patient.site = sites.get(patient.site_id) or patient.site
        return list(visits)

    def _visits(self) -> VisitQuerySet:
        return Visit.objects.filter(self.patients.include())

    @cached_property
    def _open(self) -> dict[str, list[int]]:
        """The visits that are due, each on one of three lists."""
        by_patient = Q(answered_at__isnull=False, sittings__isnull=False)
        own = Response.objects.standing().filter(visit=OuterRef("pk"))
        begun = Exists(own.filter(by_patient | Q(sittings__in=Sitting.objects.live())))
        closing = at_sites(self.sites, "closes__lte", CLOSING)
        due = self._visits().due(self.sites).order_by("closes", "patient__code")
        marked = due.annotate(is_begun=begun, is_closing=closing)
        found = defaultdict(list)
        for key, is_begun, is_closing in marked.values_list("pk", "is_begun", "is_closing"):
            found["part way" if is_begun else "closing" if is_closing else "due"].append(key)
        return found


def _keys(records: QuerySet[Visit] | QuerySet[Patient]) -> list[int]:
    return list(records.values_list("pk", flat=True))


def _dates_to_give(patient: Patient) -> list[tuple[str, Event | None]]:
    occasions, today = patient.study.protocol.occasions, patient.site.day()
    known = {event.name: event for event in patient.events.all()}
    waiting = [v.timepoint for v in patient.visits.all() if v.status(today) == Status.WAITING]
    anchors = {occasions[code].timepoint.anchor for code in waiting if code in occasions}
    return [
        (name, event)
        for name in dict.fromkeys([*patient.study.protocol.events, *known])
        if ((event := known.get(name)) is None and name in anchors)
        or (event and not event.confirmed and event.day <= today)
    ]
