"""Completion rates: visits expected, visits done, and why the rest are missing."""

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
    """Counts of visits. A visit is in a rate once it is done or its window has closed."""

    done: int = 0
    still_open: int = 0
    missed: Counter[str] = field(default_factory=Counter)
    left: Counter[str] = field(default_factory=Counter)

    @property
    def expected(self) -> int:
        """The number of visits that fell due while the patient was in the study."""
        return self.done + self.missed.total()

    @property
    def enrolled(self) -> int:
        """The number expected, plus those after a withdrawal or death."""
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
        if status == Status.OPEN:
            self.still_open += 1
        else:
            counter = self.left if status == Status.CANCELLED else self.missed
            counter[_why_missing(visit, status)] += 1


@dataclass
class Compliance:
    overall: Tally
    by_timepoint: dict[str, Tally]  # in the protocol's order
    by_site: dict[str, Tally]
    by_arm: dict[str, Tally]


def compliance(study: Study, patients: QuerySet[Patient]) -> Compliance:
    """Count these patients' scheduled visits: overall, and by timepoint, site and arm."""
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
    for visit, status, _why in not_done(study, visits):
        for tally in tallies(visit.timepoint, visit.patient.site_id, visit.patient.arm):
            tally.add(visit, status)
    order = [*study.protocol.occasions, *sorted(timepoints)]
    return Compliance(
        overall,
        {code: timepoints[code] for code in order if code in timepoints},
        dict(sorted(sites.items())),
        dict(sorted(arms.items())),
    )


def not_done(study: Study, visits: QuerySet[Visit]) -> Iterator[tuple[Visit, Status, str]]:
    """List the visits that are open or missing, each with its status and why it is missing."""
    due = DueVisits(study)
    last = max(due.today.values(), default=date.max)
    undone = visits.filter(done=False, dropped=False).exclude(opens__gt=last, missed_because="")
    unread = ["instruments", "changed_at", "given_reason"]
    unread += ["patient__cohorts", "patient__characteristics"]
    for visit in undone.select_related("patient").defer(*unread).order_by("pk").iterator():
        status = due.status(visit)
        if status == Status.OPEN or due.has_fallen_due(visit):
            yield visit, status, "" if status == Status.OPEN else _why_missing(visit, status)


def _why_missing(visit: Visit, status: Status) -> str:
    if status == Status.CANCELLED:
        return visit.patient.get_left_because_display() or "Left the study"
    if status == Status.WAITING:
        return NO_ROW
    return visit.get_missed_because_display() or (PARTLY if visit.answered_on else UNEXPLAINED)
