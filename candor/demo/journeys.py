"""When each simulated patient enrols, which visits they come to, and who is due today."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import date, timedelta

from numpy.random import Generator

from candor.demo import people
from candor.demo.people import Person
from candor.demo.scenario import Scenario
from studies.parts import Occasion
from studies.protocol import ENROLLED, Protocol
from studies.windows import Status, Window, schedule, status

DUE = 4
UPCOMING = 2
"""How many patients of each study are due today, and how many at least within the week."""

UNFINISHED = 0.008
"""The chance that a patient stops part-way through a visit and never comes back to it."""


@dataclass
class PlannedVisit:
    """A visit, and the day on which the patient came to it, if they did."""

    occasion: Occasion
    window: Window | None
    day: date | None = None
    finished: bool = False


@dataclass
class Journey:
    person: Person
    events: dict[str, date]
    today: date
    calls: list[PlannedVisit] = field(default_factory=list)
    left_on: date | None = None

    @property
    def enrolled(self) -> date:
        return self.events[ENROLLED]

    def is_due(self, days_ahead: int = 0) -> bool:
        on = self.today + timedelta(days_ahead)
        return any(
            status(call.window, on=on, done=call.finished, left=self.left_on) == Status.OPEN
            for call in self.calls
        )

    def is_upcoming(self) -> bool:
        return not self.is_due() and any(self.is_due(days) for days in range(1, 8))


@dataclass(frozen=True)
class Planner:
    protocol: Protocol
    scenario: Scenario
    # The date now at each site.
    today: Mapping[str, date]
    rng: Generator

    def journeys(self) -> list[Journey]:
        """Plan every patient's visits, in order of enrolment."""
        waiting = [
            person
            for pathway in self.scenario.pathways
            for person in people.draw(self.protocol, self.scenario, pathway, self.rng)
        ]
        wanted = [Journey.is_due] * DUE + [Journey.is_upcoming] * UPCOMING
        found = [self._current(waiting, fits) for fits in wanted]
        found += (self._not_due(person) for person in waiting)
        return sorted(found, key=lambda journey: journey.enrolled)

    def _current(self, waiting: list[Person], fits: Callable[[Journey], bool]) -> Journey:
        """Take a waiting person, and find a day of enrolment for which their journey `fits`."""
        while True:
            chosen = int(self.rng.integers(len(waiting)))
            person = waiting[chosen]
            days_ago = int(self.rng.integers(self._days_in_study(person)))
            if fits(journey := self.journey(person, days_ago)):
                del waiting[chosen]
                return journey

    def _not_due(self, person: Person) -> Journey:
        """Plan a patient who is not due today. Most enrolled early, and have had every visit."""
        opened = self.scenario.recruiting_days
        while True:
            journey = self.journey(person, round(self.rng.triangular(0, opened, opened)))
            if not journey.is_due():
                return journey

    def _days_in_study(self, person: Person) -> int:
        today = self.today[person.site]
        asked_today = dict.fromkeys(self.protocol.occasions, today)
        planned = self._planned(person, person.events(today), asked_today)
        return max((window.closes - today).days for window in planned.values() if window)

    def journey(self, person: Person, days_ago: int) -> Journey:
        today = self.today[person.site]
        enrolled = today - timedelta(days_ago)
        journey = Journey(person, person.events(enrolled), today)
        leaves = self.rng.random() < self.scenario.gaps.leaving
        last_day = enrolled + timedelta(self._days_until_leaving(person)) if leaves else date.max
        answered: dict[str, date] = {}
        planned = self._planned(person, journey.events, answered)
        for code in list(planned):
            occasion = self.protocol.occasions[code]
            if occasion.timepoint.follows:
                planned = self._planned(person, journey.events, answered)
            call = PlannedVisit(occasion, planned[code])
            self._attend(journey, call, before=min(today, last_day))
            journey.calls.append(call)
            if call.day:
                answered[code] = call.day
        if last_day < today and any(c.window and c.window.opens > last_day for c in journey.calls):
            journey.left_on = last_day
        elif last_day < today:  # with no visit left to cancel, nobody records that they went
            return self.journey(person, days_ago)
        return journey

    def _days_until_leaving(self, person: Person) -> int:
        return round(self._days_in_study(person) * self.rng.uniform(0.15, 0.8))

    def _attend(self, journey: Journey, call: PlannedVisit, *, before: date) -> None:
        """Choose the day of a visit, mostly near its target. The first visit is never missed."""
        window = call.window
        if window is None or (journey.calls and self.rng.random() < self.scenario.gaps.visit):
            return
        lateness = self.rng.normal(0, (window.closes - window.opens).days / 5)
        day = window.target + timedelta(round(lateness))
        earliest = max(
            [window.opens, journey.enrolled]
            + [earlier.day + timedelta(1) for earlier in journey.calls if earlier.day]
        )
        day = max(min(day, window.closes), earliest)
        if day in window and day < before:
            call.day = day
            call.finished = window.closes >= before or self.rng.random() >= UNFINISHED

    def _planned(
        self, person: Person, events: Mapping[str, date], answered: Mapping[str, date]
    ) -> dict[str, Window | None]:
        planned = schedule(
            self.protocol,
            arm=person.pathway.arm,
            cohorts=person.cohorts,
            events=events,
            answered=answered,
        )
        return {occasion.code: window for occasion, window in planned}
