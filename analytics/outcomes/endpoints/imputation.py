"""Conditional mean imputation with a jackknife, as in Wolbers and others (2022) and R's rbmi.

Each missing score is replaced by its expectation under the MMRM, given the patient's other scores.
After a patient's last score, their expected course may be taken from the reference group. The
filled scores go into an analysis of covariance. Nothing is random.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.polynomial import Polynomial

from analytics.endpoint import Endpoint
from analytics.outcomes.mmrm import fitting
from analytics.outcomes.mmrm.design import Array
from analytics.outcomes.mmrm.likelihood import Likelihood, by_pattern
from analytics.outcomes.repeated_measures import RepeatedMeasures
from analytics.results import NoValue

NO_REFERENCE = NoValue("The reference group has no mean at a timepoint that the imputation needs.")
UNSTABLE = NoValue(
    "The model cannot be fitted without one of its patients, so it has no jackknife."
)


@dataclass(frozen=True)
class Replicates:
    """A difference and its jackknife variance, as functions of delta."""

    estimate: Polynomial
    variance: Polynomial

    def at(self, delta: float) -> tuple[float, float]:
        """Return the estimate and its SE."""
        return float(self.estimate(delta)), float(np.sqrt(self.variance(delta)))


class Jackknife:
    """One model's fits to all patients and to all but each, which its endpoints share."""

    def __init__(self, model: RepeatedMeasures) -> None:
        self.model, self.scores = model, model.scores
        self.patterns, self.pattern = np.unique(~np.isnan(self.scores), axis=0, return_inverse=True)
        # Patient × timepoint: whether they had dropped out by then.
        self.is_gone = np.array(model.places) > model.followed.last_scored[model.counts, None]
        self.has_left = (
            model.followed.last_scored[model.counts] < len(model.followed.timepoints) - 1
        )

    def differences(self, endpoint: Endpoint) -> list[Replicates] | NoValue:
        """Compare each other group with the reference."""
        model = self.model
        if why := model.obstacle(endpoint.at):
            return why
        if isinstance(fits := self._fits, NoValue):
            return fits
        at = np.isin(model.followed.timepoints, endpoint.at)[model.places]
        if endpoint.missing not in (None, "at-random") and self._lacks_reference(at):
            return NO_REFERENCE
        others = slice(1, model.varying - 1)
        x = model.predictors.copy()
        x[:, 0] = 1  # so that each other group's coefficient is its difference from the reference
        if (
            np.linalg.matrix_rank(x) - np.linalg.matrix_rank(np.delete(x, others, 1))
            < others.stop - 1
        ):
            return model.confounding
        shifted = (self.is_gone & ~model.groups[:, :1])[:, at].mean(axis=1)
        xx, found = x.T @ x, []
        for without, (coefficients, covariance) in enumerate(fits, -1):
            filled = self._filled(coefficients, covariance, endpoint.missing)[:, at].mean(axis=1)
            y = np.column_stack([model.unit * filled, shifted])
            own = slice(without, without + 1) if without >= 0 else slice(0)
            inverse = np.linalg.pinv(xx - x[own].T @ x[own], rcond=1e-10, hermitian=True)
            found.append((inverse @ (x.T @ y - x[own].T @ y[own]))[others])
        return [_replicates(each) for each in np.transpose(found, (1, 0, 2))]

    @cached_property
    def _fits(self) -> list[tuple[Array, Array]] | NoValue:
        """The coefficients and covariance with everyone, and then without each patient in turn."""
        found = []
        for fit in self._each_fit():
            if isinstance(fit, NoValue):
                return UNSTABLE
            found.append((fit.coefficients, fit.covariance))
        return found

    def _each_fit(self) -> Iterator[Likelihood | NoValue]:
        yield (whole := self.model.fit)
        if not isinstance(whole, NoValue):
            for predictors, scores in zip(self.model.predictors, self.scores, strict=True):
                yield fitting.refit(whole, whole.design.without(predictors, scores))

    def _lacks_reference(self, at: Array) -> bool:
        is_needed = at | ~np.isnan(self.scores[self.has_left]).all(axis=0)
        return bool((is_needed & (self.model.sizes[0, self.model.places] == 0)).any())

    def _filled(self, coefficients: Array, covariance: Array, method: str | None) -> Array:
        """Return every score, with μ + Σ W (y − μ) in each gap."""
        means = self._means(coefficients, method)
        _, w = by_pattern(covariance, self.patterns)
        residuals = np.nan_to_num(self.scores - means)
        return np.asarray(means + np.einsum("ist,it->is", w[self.pattern], residuals) @ covariance)

    def _means(self, coefficients: Array, method: str | None) -> Array:
        """Return each patient's expected course, before their own scores are taken into account."""
        model = self.model
        own = model.predictors @ coefficients.T
        if method in (None, "at-random"):
            return np.asarray(own)
        effects = coefficients[:, : model.varying - 1]
        gained = model.groups @ (effects - effects[:, :1]).T
        if method == "copy-reference":
            return np.asarray(own - gained * self.has_left[:, None])
        if method == "copy-increments":
            # What they had gained over the reference by their last score stays.
            stayed = (~self.is_gone).sum(axis=1, keepdims=True)
            gained = gained - np.take_along_axis(np.pad(gained, ((0, 0), (1, 0))), stayed, axis=1)
        return np.asarray(own - gained * self.is_gone)


def _replicates(found: Array) -> Replicates:
    """Pool the rows of (difference, its slope in delta), of which the first is of all patients."""
    whole, left_out = found[0], found[1:]
    (fixed, shared), (_, sloping) = (len(left_out) - 1) * np.cov(left_out.T, bias=True)
    return Replicates(Polynomial(whole), Polynomial([fixed, 2 * shared, sloping]))
