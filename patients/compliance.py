"""Visits expected against visits completed, and why the rest are missing."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date

from django.db.models import QuerySet

from patients.models import Patient, Visit
from studies.models import Study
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
        if status == Status.DONE:
            self.done += 1
        elif status == Status.OPEN:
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


def compliance(study: Study, patients: QuerySet[Patient], instrument: str = "") -> Compliance:
    """Of the protocol's visits for these patients; with `instrument`, of those that ask it."""
    overall = Tally()
    timepoints, sites, arms = (defaultdict[str, Tally](Tally) for _ in range(3))
    answered = Visit.objects.filter(patient__study=study, done=True)
    reached = set(answered.values_list("timepoint", flat=True).distinct())
    for visit, status in _fallen_due(patients, reached):
        if not instrument or instrument in visit.instruments:
            patient = visit.patient
            for tally in (
                overall,
                timepoints[visit.timepoint],
                sites[patient.site.name],
                arms[patient.arm],
            ):
                tally.add(visit, status)
    order = [*study.protocol.occasions, *sorted(timepoints)]
    return Compliance(
        overall,
        {code: timepoints[code] for code in order if code in timepoints},
        dict(sorted(sites.items())),
        dict(sorted(arms.items())),
    )


def _fallen_due(patients: QuerySet[Patient], reached: set[str]) -> Iterator[tuple[Visit, Status]]:
    """An imported patient has no dates, so theirs fall due once anybody has `reached` them."""
    known = {patient.pk: patient for patient in patients.prefetch_related("site")}
    today: dict[int, date] = {p.site_id: p.site.day() for p in known.values()}
    for visit in Visit.objects.filter(patient__in=patients, scheduled=True).iterator():
        if (patient := known.get(visit.patient_id)) is None:
            continue  # enrolled a moment ago
        visit.patient, day = patient, today[patient.site_id]
        status = visit.status(day)
        is_ahead = status == Status.CANCELLED and visit.closes and visit.closes >= day
        if status == Status.WAITING:
            if patient.consent_on is None and visit.timepoint in reached:
                yield visit, status
        elif status != Status.UPCOMING and not is_ahead:
            yield visit, status
