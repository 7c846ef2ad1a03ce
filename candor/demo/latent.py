"""The latent state behind simulated answers: how each patient is, by domain and day.

A domain's value is `link` times how the patient is in general, plus a part of its own, plus the
burden of treatment. The first two are standard normal, and drift as an Ornstein-Uhlenbeck
process about a level that is the patient's own.
"""

from collections.abc import Sequence
from datetime import date
from math import sqrt

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from candor.demo.journeys import Journey
from candor.demo.scenario import GENERAL, Measure, Scenario

Values = NDArray[np.float64]


class Latent:
    """The latent state, with a row for each day on which a patient answers, patient by patient."""

    def __init__(
        self, scenario: Scenario, days: Sequence[tuple[Journey, Sequence[date]]], rng: Generator
    ) -> None:
        self.scenario, self.days, self.rng = scenario, days, rng
        self.patient = np.repeat(np.arange(len(days)), [len(own) for _, own in days])
        self.turn = np.concatenate([np.arange(len(own)) for _, own in days])
        ordinals = np.array([day.toordinal() for _, own in days for day in own])
        self.kept = np.exp(-np.abs(np.diff(ordinals, prepend=0)) / scenario.memory.days)
        self.susceptibility = rng.normal(1, scenario.susceptibility, len(days)).clip(0)
        self.general = self._drifting(1)[:, 0]
        self.own: dict[str, Values] = {}
        self.burdens: dict[str, Values] = {}

    def domain(self, name: str, measure: Measure) -> Values:
        if name not in self.own:
            self.own[name] = (self._fixed(1) if measure.steady else self._drifting(1))[:, 0]
        state = measure.link * self.general + sqrt(1 - measure.link**2) * self.own[name]
        passing = self.rng.standard_normal(len(state))
        state = sqrt(1 - measure.fickle) * state + sqrt(measure.fickle) * passing
        return state + measure.response * (self._burden(name) - measure.at)

    def quirks(self, items: int) -> Values:
        """Simulate each item's own noise, which is partly the patient's habit and partly chance."""
        habit = self.scenario.memory.habit
        chance = self.rng.standard_normal((len(self.patient), items))
        return sqrt(habit) * self._drifting(items) + sqrt(1 - habit) * chance

    def _fixed(self, columns: int) -> Values:
        return self.rng.standard_normal((len(self.days), columns))[self.patient]

    def _drifting(self, columns: int) -> Values:
        drift = self.rng.standard_normal((len(self.patient), columns))
        for turn in range(1, self.turn.max() + 1):
            rows = np.flatnonzero(self.turn == turn)
            kept = self.kept[rows, None]
            drift[rows] = kept * drift[rows - 1] + np.sqrt(1 - kept**2) * drift[rows]
        lasting = self.scenario.memory.lasting
        return sqrt(lasting) * self._fixed(columns) + sqrt(1 - lasting) * drift

    def _burden(self, domain: str) -> Values:
        if not any(domain in pathway.course for pathway in self.scenario.pathways):
            domain = GENERAL
        if domain not in self.burdens:
            self.burdens[domain] = np.concatenate(
                [
                    self._effects(journey) + hit * _course(journey, own, domain)
                    for (journey, own), hit in zip(self.days, self.susceptibility, strict=True)
                ]
            )
        return self.burdens[domain]

    def _effects(self, journey: Journey) -> float:
        has = journey.person.characteristics
        return sum(by.get(str(has[code]), 0) for code, by in self.scenario.effects.items())


def _course(journey: Journey, days: Sequence[date], domain: str) -> Values:
    pathway = journey.person.pathway
    course = pathway.course.get(domain, pathway.course[GENERAL])
    elapsed = [(day - journey.events[pathway.since]).days for day in days]
    return np.interp(elapsed, list(course), list(course.values()))
