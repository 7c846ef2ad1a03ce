"""The endpoints that a plan states, with the correction for testing several."""

from collections.abc import Iterator
from functools import cache

import numpy as np

from analytics.endpoint import Covariance, Endpoint
from analytics.outcomes.comparison import against_reference, untested
from analytics.outcomes.endpoints import deterioration, means, responders
from analytics.outcomes.endpoints.imputation import Jackknife
from analytics.outcomes.followed import Followed
from analytics.outcomes.repeated_measures import RepeatedMeasures
from analytics.outcomes.sample import Sample
from analytics.results import NoValue, Row, Subject
from questionnaires.parts import Scale

UNSCORED = NoValue("Nobody has a score at that timepoint yet.")
NOT_LATER = NoValue("Its timepoint is not after the baseline.")
NOBODY = NoValue("Nobody has a score on its scale both at baseline and later.")
UNTESTED = NoValue("The comparison has no p to adjust.")


def analyse(sample: Sample) -> Iterator[Row]:
    if sample.groups and sample.plan.endpoints:
        rows = list(_compute(sample, only_confirmatory=False))
        terms = {group.term: sample.endpoint_term(group) for group in sample.groups}
        for row in (*rows, *_adjusted(sample, rows)):
            yield row._replace(
                term=terms.get(row.term, ""), versus=terms.get(row.versus, row.versus)
            )


def adjust(ps: list[float], method: str) -> list[float]:
    """Correct p values by Holm's method, or for a fixed sequence: the largest p so far."""
    if method == "sequence":
        return list(np.maximum.accumulate(ps))
    order = np.argsort(ps, kind="stable")
    stepped = np.maximum.accumulate(np.array(ps)[order] * np.arange(len(ps), 0, -1))
    return list(np.minimum(stepped, 1)[order.argsort()])


def _compute(sample: Sample, *, only_confirmatory: bool) -> Iterator[Row]:
    instrument = sample.dataset.instrument

    @cache
    def model(scale: str, covariance: Covariance) -> RepeatedMeasures:
        return RepeatedMeasures(Followed.of(sample, instrument.scale[scale]), covariance)

    jackknife = cache(Jackknife)
    for endpoint, scale in sample.plan.endpoints_on(instrument):
        if only_confirmatory and not endpoint.confirmatory:
            continue
        subject = Subject(endpoint.analysis, scale=scale.code)
        fitted = scale.code, endpoint.covariance or sample.plan.covariance
        if why := _obstacle(sample, endpoint, scale):
            for _, versus in against_reference(sample, subject):
                yield from versus.rows(**untested(why))
        elif endpoint.is_imputed:
            yield from means.imputed(sample, endpoint, subject, jackknife(model(*fitted)))
        elif endpoint.measure == "mean":
            yield from means.modelled(sample, endpoint, subject, model(*fitted))
        else:
            measure = deterioration if endpoint.measure == "deterioration" else responders
            followed = Followed.of(sample, scale)
            yield from measure.analyse(sample, endpoint, subject, followed)
            if undated := np.isneginf(followed.death).sum():
                yield from subject.rows(undated_deaths=undated)


def _obstacle(sample: Sample, endpoint: Endpoint, scale: Scale) -> NoValue | None:
    if problem := endpoint.problem_with(scale):
        return NoValue(f"It {problem}.")
    if not set(endpoint.at) <= set(sample.scored):
        return UNSCORED
    if not set(endpoint.at) <= set(sample.later):
        return NOT_LATER
    return None if sample.later and Followed.of(sample, scale).is_scored.any() else NOBODY


def _adjusted(sample: Sample, own: list[Row]) -> Iterator[Row]:
    """Adjust within one family, in which a comparison that cannot be made counts as p = 1."""
    others = (Sample(dataset, sample.plan) for dataset in sample.dataset.companions)
    rows = own + [r for s in others if s.groups for r in _compute(s, only_confirmatory=True)]
    ps = {(r.analysis, r.term): r.value for r in rows if r.statistic == "p" and not r.timepoint}
    confirmatory = [each.analysis for each in sample.plan.endpoints if each.confirmatory]
    family = [(analysis, group.term) for analysis in confirmatory for group in sample.groups[1:]]
    given = [1 if (p := ps.get(test)) is None else p for test in family]
    adjusted = dict(zip(family, adjust(given, sample.plan.multiplicity), strict=True))
    for row in own:
        if row.statistic == "p" and not row.timepoint and (row.analysis, row.term) in adjusted:
            found = UNTESTED if row.value is None else adjusted[row.analysis, row.term]
            yield from Subject(*row[:5]).rows(adjusted_p=found)
