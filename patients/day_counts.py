"""Counting days from each patient's baseline, for records that have dates, days or both."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from datetime import date, timedelta
from functools import cached_property
from statistics import median
from typing import Any, NamedTuple, Self

from patients.models import Patient, Response, Visit
from studies.models import Study
from studies.protocol import Protocol


class Timing(NamedTuple):
    """When a response was given, as far as that is known."""

    patient: str
    timepoint: str
    on: date | None
    day: float | None  # as an import gave it
    is_answered: bool


def baseline_of(study: Study, instrument: str | None = None) -> str | None:
    """Return the timepoint that days and change are counted from, for one instrument or for any."""
    return baseline_in(study.protocol, study.plan or {}, instrument)


def baseline_in(protocol: Protocol, plan: dict[str, Any], instrument: str | None) -> str | None:
    """Return the baseline under a protocol and a plan, which need not be those in use.

    That is the plan's. Else it is one of the baseline phase: the one so named, or the last before
    treatment that is neither a retest nor only a cohort's, or the first.
    """
    asked = [
        each
        for each in protocol.occasions.values()
        if instrument is None or instrument in each.timepoint.instruments
    ]
    if (stated := str(plan.get("baseline"))) in (each.code for each in asked):
        return stated
    early = [each for each in asked if each.timepoint.phase == "baseline"]
    for each in early or asked:
        if "baseline" in (each.code.casefold(), each.title.casefold()):
            return each.code
    retests = {str(pair[-1]) for pair in plan.get("retest", ())}
    found = early[0].code if early else None
    for each in asked[asked.index(early[0]) :] if early else ():
        point = each.timepoint
        if point.phase != "baseline":
            break
        if not (point.follows or point.cohorts or each.code in retests):
            found = each.code
    return found


def day_zero(timings: Iterable[Timing], baseline: str | None, due: date | None) -> date | None:
    """Return the date of one patient's day 0, or None if their records do not show it.

    A response with both a date and a day settles it. Else it is the date of their baseline, or the
    date on which that was `due`, or that of their first answers if they have no baseline.
    """
    timings = list(timings)
    dated = [(each.timepoint != baseline, each.on, each) for each in timings if each.on]
    dated.sort(key=lambda found: found[:2])
    for _, on, each in dated:
        if each.day is not None:
            return on - timedelta(each.day)
    first = next((on for _, on, _ in dated), None)
    if dated and dated[0][2].timepoint == baseline:
        return first
    is_undated = (t.is_answered and not t.on for t in timings if t.timepoint == baseline)
    has_own_count = any(is_undated) or any(each.day is not None for each in timings)
    return due or (None if has_own_count else first)


class DayCounts:
    """The days of a study's answers and deaths. Imported days are as they were given."""

    def __init__(self, study: Study, baseline: str | None, timings: Iterable[Timing]) -> None:
        self._study, self._baseline = study, baseline
        self._place = {code: place for place, code in enumerate(study.protocol.occasions)}
        self._timings: dict[str, list[Timing]] = defaultdict(list)
        for timing in timings:
            self._timings[timing.patient].append(timing)
        self._zeros: dict[str, date | None] = {}

    @classmethod
    def of(cls, study: Study) -> Self:
        """Count from the responses to all of a study's questionnaires."""
        given = Response.objects.standing().exclude(status=Response.Status.DRAFT)
        rows = given.filter(visit__patient__study=study, visit__scheduled=True).values_list(
            "visit__patient__code", "visit__timepoint", "visit__answered_on", "day", "status"
        )
        timings = (
            Timing(who, at, on, day, status != Response.Status.MISSED)
            for who, at, on, day, status in rows
        )
        return cls(study, baseline_of(study), timings)

    def day(self, patient: str, on: date | None, given: float | None = None) -> float | None:
        """Return the day that was `given`, or else count the days to a date."""
        if given is not None or on is None:
            return given
        if patient not in self._zeros:
            own = self._timings.get(patient, ())
            self._zeros[patient] = day_zero(own, self._baseline, self._due.get(patient))
        zero = self._zeros[patient]
        return float((on - zero).days) if zero else None

    def had_died_by(self, visit: Visit) -> bool:
        """Say whether a patient who died had done so by a visit, where a date is lacking.

        It is so after their last answers, unless they were alive on the visit's last day, or with
        no window, on the median day of the answers at its timepoint.
        """
        patient, place = visit.patient, self._place.get(visit.timepoint, len(self._place))
        answered = (t.timepoint for t in self._timings.get(patient.code, ()) if t.is_answered)
        if any(self._place.get(timepoint, -1) >= place for timepoint in answered):
            return False
        death, day = self.death_of(patient), self.day(patient.code, visit.closes)
        day = self._usual_days.get(visit.timepoint) if day is None else day
        return death is None or day is None or death <= day

    def death_of(self, patient: Patient) -> float | None:
        return self.day(patient.code, patient.left_on, patient.death_day)

    @cached_property
    def _due(self) -> Mapping[str, date | None]:
        visits = Visit.objects.filter(patient__study=self._study, timepoint=self._baseline or "")
        return dict(visits.values_list("patient__code", "target"))

    @cached_property
    def _usual_days(self) -> dict[str, float]:
        """Each timepoint's median day, which is never under that of the one before it."""
        days = defaultdict(list)
        for own in self._timings.values():
            for each in own:
                if (day := self.day(each.patient, each.on, each.day)) is not None:
                    days[each.timepoint].append(day)
        found, medians = {}, []
        for code in self._place:
            medians += [median(days[code])] if days[code] else []
            if medians:
                found[code] = max(medians)
        return found
