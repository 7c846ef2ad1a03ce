"""An endpoint that is a difference of means: from the model, or after imputing."""

from collections.abc import Iterator, Sequence

import numpy as np

from analytics.endpoint import Endpoint
from analytics.outcomes.comparison import Z, against_reference, too_few, untested, z_test
from analytics.outcomes.differences import model_rows
from analytics.outcomes.endpoints.imputation import Jackknife, Replicates
from analytics.outcomes.repeated_measures import RepeatedMeasures
from analytics.outcomes.sample import Sample
from analytics.results import Estimate, NoValue, Row, Subject

NOT_SIGNIFICANT = NoValue("The difference is not significant with no delta, so nothing tips.")
NEVER_TIPS = NoValue("No unfavourable delta makes the difference lose its significance.")
UNFAVOURABLE = NoValue("The difference is unfavourable already, so there is no benefit to test.")
CURVE = np.linspace(0, 1, 21)


def modelled(
    sample: Sample, endpoint: Endpoint, subject: Subject, model: RepeatedMeasures
) -> Iterator[Row]:
    yield from subject.rows(n=model.is_fitted.sum(), scores=np.sum(~np.isnan(model.scores)))
    yield from model_rows(model, subject)
    for place, group in enumerate(sample.groups):
        found = model.mean(place, endpoint.at)
        own = {statistic: found[statistic] for statistic in ("estimate", "se", "low", "high")}
        n = model.groups[model.is_fitted, place].sum()
        yield from subject._replace(term=group.term).rows(n=n, **own)
    for place, versus in against_reference(sample, subject):
        for timepoints in (*([t] for t in sample.later), endpoint.at):
            why = _too_few(sample, model, place, timepoints)
            found = untested(why) if why else model.difference(place, 0, timepoints)
            timepoint = "" if timepoints is endpoint.at else timepoints[0]
            yield from versus._replace(timepoint=timepoint).rows(**found)


def imputed(
    sample: Sample, endpoint: Endpoint, subject: Subject, jackknife: Jackknife
) -> Iterator[Row]:
    model = jackknife.model
    gaps = ~model.followed.is_scored[model.counts][:, np.isin(sample.later, endpoint.at)]
    yield from subject.rows(n=len(gaps), imputed=gaps.sum())
    yield from model_rows(model, subject)
    for group, members in zip(sample.groups, model.groups.T, strict=True):
        yield from subject._replace(term=group.term).rows(
            n=members.sum(), imputed=gaps[members].sum()
        )
    found = jackknife.differences(endpoint)
    for place, versus in against_reference(sample, subject):
        if isinstance(found, NoValue):
            yield from versus.rows(**untested(found))
        elif why := _too_few(sample, model, place, endpoint.at):
            yield from versus.rows(**untested(why))
        else:
            yield from versus.rows(**z_test(*found[place - 1].at(endpoint.delta or 0)))
            if endpoint.tipping:
                yield from _tipping(model, versus, found[place - 1])


def _too_few(
    sample: Sample, model: RepeatedMeasures, place: int, timepoints: Sequence[str]
) -> NoValue | None:
    pair, fewest = (sample.groups[place], sample.groups[0]), model.sizes[[place, 0]].min(axis=0)
    reasons = (too_few(sample, pair, t, fewest[sample.later.index(t)]) for t in timepoints)
    return next(filter(None, reasons), None)


def _tipping(model: RepeatedMeasures, subject: Subject, found: Replicates) -> Iterator[Row]:
    """Find the tipping point, and give the difference at deltas on both sides of it."""
    worse = 1 if model.followed.scale.higher_is == "worse" else -1
    tipping = _tipping_delta(found, worse)
    yield from subject.rows(tipping_delta=tipping)
    furthest = worse * 2 * model.unit if isinstance(tipping, NoValue) else 2 * tipping
    for step, delta in enumerate(furthest * CURVE):
        point = subject._replace(analysis=f"{subject.analysis}:tipping", timepoint=str(step))
        yield from point.rows(delta=delta, **z_test(*found.at(delta)))


def _tipping_delta(found: Replicates, worse: int) -> Estimate:
    """Solve estimate² = z² × variance, of which both sides are quadratic in delta."""
    equation = found.estimate**2 - Z**2 * found.variance
    if equation(0) <= 0:
        return NOT_SIGNIFICANT
    if worse * found.estimate(0) > 0:
        return UNFAVOURABLE
    every = equation.trim(1e-14).roots().astype(complex)
    roots = [worse * float(root.real) for root in every if not root.imag]
    return next((worse * root for root in sorted(roots) if root > 0), NEVER_TIPS)
