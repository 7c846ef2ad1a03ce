"""An endpoint that is the time until a patient's score is worse than their baseline."""

from collections.abc import Iterator

import numpy as np

from analytics.endpoint import Endpoint
from analytics.outcomes.endpoints import survival
from analytics.outcomes.endpoints.survival import CENSORED, COMPETING, EVENT, Curve
from analytics.outcomes.followed import Followed
from analytics.outcomes.mmrm.design import Array
from analytics.outcomes.sample import Sample
from analytics.results import NoValue, Row, Subject

NO_DAYS = NoValue("It needs the day of each answer, which the data lack at some timepoint.")


def analyse(
    sample: Sample, endpoint: Endpoint, subject: Subject, followed: Followed
) -> Iterator[Row]:
    own = [subject._replace(term=group.term) for group in sample.groups]
    versus = [each._replace(versus=own[0].term) for each in own[1:]]
    if (ends := times_to(endpoint, followed)) is None:
        yield from (row for each in versus for row in each.rows(estimate=NO_DAYS, p=NO_DAYS))
        return
    times, outcomes, is_death = ends
    if assumed := int(np.sum(followed.is_scored & np.isnan(followed.days))):
        yield from subject.rows(days_assumed=assumed)
    if lacking := int(np.sum(~followed.has_covariates)):
        yield from subject.rows(without_covariates=lacking)
    for each, members in zip(own, followed.groups.T, strict=True):
        curve = Curve(times[members], outcomes[members])
        yield from each.rows(n=members.sum(), events=np.sum(outcomes[members] == EVENT))
        if endpoint.death != "censored" and sample.deaths is not None:
            yield from each.rows(deaths=is_death[members].sum())
        if endpoint.death != "competing":
            yield from each.rows(**curve.median())
        for day in endpoint.days:
            yield from each._replace(versus=str(day)).rows(deteriorated_pct=curve.percent_by(day))
    ratios = survival.hazard_ratios(times, outcomes == EVENT, followed.groups, followed.covariates)
    for place, (each, ratio) in enumerate(zip(versus, ratios, strict=True), 1):
        pair = followed.groups[:, [0, place]].any(axis=1)
        p = survival.logrank_p(times[pair], outcomes[pair] == EVENT, followed.groups[pair, place])
        yield from each.rows(n=followed.has_covariates[pair].sum(), **ratio, logrank_p=p)


def times_to(endpoint: Endpoint, followed: Followed) -> tuple[Array, Array, Array] | None:
    """Return each patient's last day at risk, how it ended, and whether that was by their death.

    A score with no day has its timepoint's median day. Return None if that is unknown too.
    """
    is_scored, places = followed.is_scored, range(len(followed.timepoints))
    usual = [followed.median_day(place) for place in places]
    days = np.where(is_scored, np.where(np.isnan(followed.days), usual, followed.days), 0)
    if np.isnan(days).any():
        return None
    is_down = followed.gains <= -(endpoint.size_on(followed.scale) or 0)
    # Going backwards: whether the scores still to come confirm a deterioration.
    holds, counts = np.full(len(days), endpoint.lasting != "confirmed"), np.zeros_like(is_down)
    for place in reversed(places):
        counts[:, place] = is_down[:, place] & holds
        if endpoint.lasting != "first":
            passed_on = is_down if endpoint.lasting == "confirmed" else counts
            holds = np.where(is_scored[:, place], passed_on[:, place], holds)
    has_fallen, last = counts.any(axis=1), days.max(axis=1)
    is_death = ~has_fallen & ~np.isnan(followed.death) & (endpoint.death != "censored")
    fell_on = days[np.arange(len(days)), counts.argmax(axis=1)]
    times = np.select([has_fallen, is_death], [fell_on, np.fmax(followed.death, last)], last)
    of_a_death = EVENT if endpoint.death == "event" else COMPETING
    return times, np.select([has_fallen, is_death], [EVENT, of_a_death], CENSORED), is_death
