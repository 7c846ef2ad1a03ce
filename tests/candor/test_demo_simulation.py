"""The simulator, with no database."""

from datetime import date, timedelta

import numpy as np
import pytest

from candor.demo import answering, journeys, people
from candor.demo.journeys import Journey, Planner
from candor.demo.latent import Latent
from candor.demo.scenario import measures, scenario_of
from questionnaires import library as instruments
from questionnaires.scoring import answer_frame, score
from studies import library

TODAY = date(2028, 2, 29)


def planned(code, today=TODAY, seed=0):
    scenario = scenario_of(code)
    days = {site.code: today for site in scenario.sites}
    return Planner(library.builtin(code), scenario, days, np.random.default_rng(seed)).journeys()


@pytest.mark.parametrize("code", library.codes())
def test_a_scenario_names_only_what_its_protocol_has(code):
    protocol, scenario = library.builtin(code), scenario_of(code)
    choices = {each.code: set(each.choices) for each in protocol.characteristics}
    assert set(scenario.languages) <= set(protocol.languages)
    for pathway in scenario.pathways:
        assert pathway.arm in (protocol.arms or [""])
        assert set(pathway.cohorts) <= {cohort.code for cohort in protocol.cohorts}
        assert set(pathway.events) <= set(protocol.events)
        for table in (scenario.shares, scenario.effects, pathway.shares):
            assert all(set(given) <= choices[name] for name, given in table.items())


@pytest.mark.parametrize("code", library.codes())
def test_on_a_leap_day_a_handful_are_due_and_nothing_lies_in_the_future(code):
    found = planned(code)
    assert sum(journey.is_due() for journey in found) == journeys.DUE
    assert sum(journey.is_upcoming() for journey in found) >= journeys.UPCOMING
    for journey in found:
        assert journey.enrolled <= TODAY
        for call in (call for call in journey.calls if call.day):
            assert call.day in call.window
            assert journey.enrolled <= call.day < (journey.left_on or TODAY)


def test_the_seed_decides_everything():
    assert planned("grix", seed=1) == planned("grix", seed=1) != planned("grix", seed=2)


@pytest.fixture(scope="module")
def crowd():
    """Thousands of patients on one day, with no burden from treatment or stage."""
    scenario, rng = scenario_of("grix"), np.random.default_rng(5)
    person = people.draw(library.builtin("grix"), scenario, scenario.pathways[0], rng)[0]
    journey = Journey(person, person.events(TODAY), TODAY)
    return lambda count, days: Latent(scenario, [(journey, days)] * count, rng)


@pytest.mark.parametrize("code", measures())
def test_every_scale_gets_the_mean_and_spread_that_it_is_given(code, crowd):
    instrument = instruments.builtin(code)
    wanted = {name: each.model_copy(update={"at": 0}) for name, each in measures()[code].items()}
    columns = answering.answers(instrument, wanted, crowd(2000, [TODAY]), np.random.default_rng(0))
    for item, codes in columns.items():
        assert all(instrument.kind(item).accept(given) == given for given in set(codes))
    rows = [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
    values = score(instrument, answer_frame(instrument, rows)).values
    for name in wanted.keys() & instrument.scale.keys():
        spread = values[name].std()
        assert values[name].mean() == pytest.approx(wanted[name].mean, abs=0.12 * spread), name
        assert spread == pytest.approx(wanted[name].sd or spread, rel=0.15), name


def test_patients_are_more_like_themselves_after_a_day_than_after_a_year(crowd):
    latent = crowd(2000, [TODAY, TODAY + timedelta(1), TODAY + timedelta(365)])
    _, next_day, next_year = np.corrcoef(latent.general.reshape(-1, 3).T)[0]
    assert next_day > 0.9
    assert next_year == pytest.approx(scenario_of("grix").memory.lasting, abs=0.05)
