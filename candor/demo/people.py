"""Drawing the simulated patients: their sites, languages, ages and characteristics."""

from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np
from numpy.random import Generator

from candor.demo.scenario import Pathway, Scenario, Weights
from studies.protocol import ENROLLED, Protocol

CONSENT_VERSION = "simulated"
NAMES = {
    "en": "Simulated Patient",
    "es": "Paciente Simulado",
    "pt": "Doente Simulado",
    "zh-hans": "模拟患者",
    "zh-hant": "模擬病人",
}


@dataclass(frozen=True)
class Person:
    """Everything about a patient that does not depend on when they enrol."""

    pathway: Pathway
    site: str
    language: str
    age: float
    cohorts: list[str]
    characteristics: dict[str, str | float]
    days_until: dict[str, int]

    def events(self, enrolled: date) -> dict[str, date]:
        later = {event: enrolled + timedelta(days) for event, days in self.days_until.items()}
        return {ENROLLED: enrolled, **later}

    def born(self, enrolled: date) -> date:
        return enrolled - timedelta(round(self.age * 365.25))


def study_id(number: int) -> str:
    return f"SIM-{number:03}"


def name(number: int, language: str) -> str:
    return f"{NAMES[language]} {number:03}"


def draw(protocol: Protocol, scenario: Scenario, pathway: Pathway, rng: Generator) -> list[Person]:
    count = pathway.patients
    dealt = {
        code: _deal(weights, count, rng)
        for code, weights in (scenario.shares | pathway.shares).items()
    }
    sites = _deal({site.code: 1 for site in scenario.sites}, count, rng)
    languages = _deal(scenario.languages, count, rng)
    # Clear of a birthday, so that the age in years is the same however leap days fall.
    ages = rng.normal(*scenario.age, count).clip(18, 90).round() + rng.uniform(0.01, 0.99, count)
    return [
        Person(
            pathway=pathway,
            site=sites[n],
            language=languages[n],
            age=age,
            cohorts=_cohorts(protocol, pathway, rng),
            characteristics={"age": age // 1, **{code: dealt[code][n] for code in dealt}},
            days_until={
                event: int(rng.integers(fewest, most, endpoint=True))
                for event, (fewest, most) in pathway.events.items()
            },
        )
        for n, age in enumerate(ages.tolist())
    ]


def _deal(weights: Weights, count: int, rng: Generator) -> list[str]:
    """Draw shuffled choices in the given proportions, so that a small study has each group."""
    choices, shares = list(weights), np.cumsum(list(weights.values())) / sum(weights.values())
    places = (rng.permutation(count) + 0.5) / count
    return [choices[n] for n in np.searchsorted(shares, places)]


def _cohorts(protocol: Protocol, pathway: Pathway, rng: Generator) -> list[str]:
    return [
        cohort.code
        for cohort in protocol.cohorts
        if cohort.who == "everyone"
        or cohort.code in pathway.cohorts
        or rng.random() < (cohort.share or 0)
    ]
