"""The difference between groups on every scale at every timepoint, adjusted for baseline."""

from collections.abc import Iterator

import numpy as np

from analytics.outcomes import random_intercept
from analytics.outcomes.comparison import AVERAGE, FEW, t_test, too_few, untested
from analytics.outcomes.followed import Followed
from analytics.outcomes.mmrm.likelihood import Likelihood
from analytics.outcomes.repeated_measures import MOST_TIMEPOINTS, RepeatedMeasures
from analytics.outcomes.sample import Sample
from analytics.psychometrics.summary import SAME, given
from analytics.results import Estimate, NoValue, Row, Subject

SUMMARY = ("baseline_mean", "baseline_slope", "df", "patient_sd", "residual_sd")
NO_AVERAGE = NoValue(f"At no later timepoint does every group have {FEW} patients in the model.")
NO_SLOPE = NoValue("Every patient in the model has the same baseline score.")
NO_WELCH = NoValue("Each group needs two patients with a score, and the scores must vary.")


def analyse(sample: Sample) -> Iterator[Row]:
    if not sample.groups or not sample.scored:
        return
    if len(sample.scored) == 1:
        yield from _at_one_timepoint(sample)
    elif has_random_intercept(sample):
        yield from random_intercept.analyse(sample)
    elif sample.later:
        for scale in sample.dataset.instrument.scales:
            model = RepeatedMeasures(Followed.of(sample, scale), sample.plan.covariance)
            yield from _of_scale(sample, model)


def has_random_intercept(sample: Sample) -> bool:
    """Say whether the plan asks for that model, or there are too many timepoints for the MMRM."""
    is_asked = sample.plan.model == "random-intercept"
    return bool(sample.later) and (is_asked or len(sample.later) > MOST_TIMEPOINTS)


def model_rows(model: RepeatedMeasures, subject: Subject) -> Iterator[Row]:
    """Say which covariance was used, why others were not, and which timepoints are left out."""
    for name, why in model.failures.items():
        yield from subject._replace(versus=name).rows(used=why)
    if not isinstance(model.fit, NoValue):
        yield from subject._replace(versus=model.covariance).rows(used=1)
        sds = dict(zip(model.places, np.sqrt(model.fit.covariance.diagonal()), strict=True))
        for place, timepoint in enumerate(model.followed.timepoints):
            sd = model.left_out.get(timepoint) or model.unit * sds[place]
            if model.sizes[:, place].any():
                yield from subject._replace(timepoint=timepoint).rows(sd=sd)
    if lacking := int(np.sum(~model.counts)):
        yield from subject.rows(without_covariates=lacking)


def _of_scale(sample: Sample, model: RepeatedMeasures) -> Iterator[Row]:
    scale = model.followed.scale.code
    subject = Subject("model", scale=scale)
    yield from subject.rows(n=model.is_fitted.sum(), scores=np.sum(~np.isnan(model.scores)))
    yield from model_rows(model, subject)
    if isinstance(model.fit, NoValue):
        yield from subject.rows(**dict.fromkeys(SUMMARY, model.fit))
    else:
        yield from subject.rows(**_summary(model, model.fit))
    places = [] if isinstance(model.fit, NoValue) else model.places
    firm = [sample.later[at] for at in places if model.sizes[:, at].min() >= FEW]
    for timepoint in firm:
        yield from subject._replace(timepoint=timepoint).rows(in_average=1)
    for group, at in zip(*model.sizes.nonzero(), strict=True):
        timepoint, term = sample.later[at], sample.groups[group].term
        found = model.mean(group, [timepoint])
        del found["p"]
        yield from Subject("adjusted", timepoint, scale, term).rows(
            n=model.sizes[group, at], **found
        )
    unaveraged = model.obstacle([]) or NO_AVERAGE
    for pair in sample.pairs:
        group, versus = map(sample.groups.index, pair)
        subject = Subject("difference", AVERAGE, scale, pair[0].term, pair[1].term)
        for timepoint, sizes in zip(sample.later, model.sizes.T, strict=True):
            here, fewest = subject._replace(timepoint=timepoint), sizes[[group, versus]].min()
            if why := too_few(sample, pair, timepoint, fewest):
                yield from here.rows(estimate=why)
            else:
                yield from here.rows(**model.difference(group, versus, [timepoint]), fewest=fewest)
        found = model.difference(group, versus, firm) if firm else untested(unaveraged)
        yield from subject.rows(**found, timepoints=len(firm))


def _summary(model: RepeatedMeasures, fit: Likelihood) -> dict[str, Estimate]:
    """Sum up the model in the terms of a random intercept, by averaging over the timepoints."""
    everyone = model.followed.baseline[model.counts]
    baseline, size = everyone[model.is_fitted], len(fit.covariance)
    variance = fit.covariance.trace() / size
    shared = max(0, (fit.covariance.sum() - size * variance) / max(size * (size - 1), 1))
    found: dict[str, Estimate] = {"baseline_mean": baseline.mean(), "baseline_slope": NO_SLOPE}
    if is_adjusted := np.ptp(baseline) > SAME:
        slope = fit.coefficients[:, model.varying - 1].mean()
        found["baseline_slope"] = slope * model.unit / everyone.std()
    return found | {
        "df": len(baseline) - model.groups[model.is_fitted].any(axis=0).sum() - int(is_adjusted),
        "patient_sd": model.unit * np.sqrt(shared),
        "residual_sd": model.unit * np.sqrt(variance - shared),
    }


def _at_one_timepoint(sample: Sample) -> Iterator[Row]:
    """Compare the groups by Welch's t, as one timepoint is no baseline."""
    for scale in sample.dataset.instrument.scale:
        scores = sample.scores(scale)[sample.baseline]
        for pair in sample.pairs:
            own, other = (given(scores[sample.terms == group.term].to_numpy()) for group in pair)
            subject = Subject("difference", sample.baseline, scale, pair[0].term, pair[1].term)
            sizes = np.array([len(own), len(other)])
            if sizes.min() < 2 or np.ptp(own) + np.ptp(other) < SAME:
                yield from subject.rows(estimate=NO_WELCH)
                continue
            parts = np.array([own.var(ddof=1), other.var(ddof=1)]) / sizes
            df = parts.sum() ** 2 / np.sum(parts**2 / (sizes - 1))
            found = t_test(own.mean() - other.mean(), np.sqrt(parts.sum()), df)
            yield from subject.rows(**found, df=df, fewest=sizes.min())
