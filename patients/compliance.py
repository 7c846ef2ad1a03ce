"""Visits expected against visits completed, and why the rest are missing."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date

from django.db.models import Count, QuerySet

from patients.due_visits import DueVisits
from patients.models import Patient, Visit
from studies.models import Site, Study
from studies.windows import Status

PARTLY = "Partly answered"
UNEXPLAINED = "No reason recorded"
NO_ROW = "No row in the import"


@dataclass
class Tally:
    """A visit counts once it is done or its window has closed. One still open counts in no rate."""

    done: int = 0
    still_open: int = 0
    missed: Counter[str] = field(default_factory=Counter)
    left: Counter[str] = field(default_factory=Counter)

    @property
    def expected(self) -> int:
        """Of patients who were still in the study."""
        return self.done + self.missed.total()

    @property
    def enrolled(self) -> int:
        """Also those that patients who withdrew or died would have had."""
        return self.expected + self.left.total()

    @property
    def percent_of_expected(self) -> float | None:
        return 100 * self.done / self.expected if self.expected else None

    @property
    def percent_of_enrolled(self) -> float | None:
        return 100 * self.done / self.enrolled if self.enrolled else None

    @property
    def reasons(self) -> list[tuple[str, int]]:
        return [*self.missed.most_common(), *self.left.most_common()]

    def add(self, visit: Visit, status: Status) -> None:
        """One that is not done."""
        if status == Status.OPEN:
            self.still_open += 1
        elif status == Status.CANCELLED:
            self.left[visit.patient.get_left_because_display() or "Left the study"] += 1
        elif status == Status.WAITING:
            self.missed[NO_ROW] += 1
        else:
            unexplained = PARTLY if visit.answered_on else UNEXPLAINED
            self.missed[visit.get_missed_because_display() or unexplained] += 1


@dataclass
class Compliance:
    overall: Tally
    by_timepoint: dict[str, Tally]  # in the protocol's order
    by_site: dict[str, Tally]
    by_arm: dict[str, Tally]


def compliance(study: Study, patients: QuerySet[Patient]) -> Compliance:
    """Of the protocol's visits for these patients. The database counts those that are done."""
    overall = Tally()
    timepoints, sites, arms = (defaultdict[str, Tally](Tally) for _ in range(3))
    names = dict(Site.objects.values_list("pk", "name"))

    def tallies(timepoint: str, site: int, arm: str) -> tuple[Tally, ...]:
        return overall, timepoints[timepoint], sites[names[site]], arms[arm]

    visits = Visit.objects.filter(patient__in=patients, scheduled=True)
    done = visits.filter(done=True).values_list("timepoint", "patient__site", "patient__arm")
    for timepoint, site, arm, count in done.annotate(Count("pk")):
        for tally in tallies(timepoint, site, arm):
            tally.done += count
    for visit, status in _undone(visits, DueVisits(study)):
        for tally in tallies(visit.timepoint, visit.patient.site_id, visit.patient.arm):
            tally.add(visit, status)
    order = [*study.protocol.occasions, *sorted(timepoints)]
    return Compliance(
        overall,
        {code: timepoints[code] for code in order if code in timepoints},
        dict(sorted(sites.items())),
        dict(sorted(arms.items())),
    )


def _undone(visits: QuerySet[Visit], reckoning: DueVisits) -> Iterator[tuple[Visit, Status]]:
    """Those that are open or have fallen due."""
    last = max(reckoning.today.values(), default=date.max)
    undone = visits.filter(done=False, dropped=False).exclude(opens__gt=last, missed_because="")
    unread = ["instruments", "changed_at", "given_reason"]
    unread += ["patient__cohorts", "patient__characteristics"]
    for visit in undone.select_related("patient").defer(*unread).order_by("pk").iterator():
        status = reckoning.status(visit)
        if status == Status.OPEN or reckoning.has_fallen_due(visit):
            yield visit, status
