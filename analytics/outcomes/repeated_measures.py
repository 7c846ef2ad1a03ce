"""One scale's MMRM: which patients, timepoints and covariance it has, and its estimates.

In R's terms it is `score ~ group * timepoint + baseline * timepoint + covariates`.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from analytics.endpoint import Covariance
from analytics.outcomes.comparison import BY_A_COVARIATE, FEW, t_test, untested
from analytics.outcomes.followed import Followed
from analytics.outcomes.mixed import CONFOUNDED, NO_ERROR, TOO_FEW
from analytics.outcomes.mmrm import fitting
from analytics.outcomes.mmrm.design import Array, Design
from analytics.outcomes.mmrm.kenward_roger import KenwardRoger
from analytics.outcomes.mmrm.likelihood import Likelihood
from analytics.results import Estimate, NoValue

FALLBACKS: dict[Covariance, Covariance] = {
    "unstructured": "toeplitz",
    "toeplitz": "ar1-heterogeneous",
    "ar1-heterogeneous": "symmetry",
    "ar1": "symmetry",
}
MOST_TIMEPOINTS = 32
"""The work grows with the fourth power of their number."""
NEGLIGIBLE = 1e-10

THIN = NoValue("Too few patients have a score then to estimate its variance.")
FLAT = NoValue("The scores then do not vary about the model.")
TOO_LONG = NoValue(f"The model takes {MOST_TIMEPOINTS} timepoints after baseline at most.")
UNFITTED = NoValue("The model could not be fitted with any covariance.")


class RepeatedMeasures:
    """Scores and predictors are standardised inside, and estimates are in the scale's own units."""

    def __init__(self, followed: Followed, wanted: Covariance) -> None:
        self.followed, self.counts = followed, followed.has_covariates
        self.groups = followed.groups[self.counts]
        adjusting = np.column_stack([followed.baseline, followed.covariates])[self.counts]
        self.predictors = np.hstack([self.groups, _standardised(adjusting)[0]])
        self.varying = self.groups.shape[1] + 1
        every, self.centre, self.unit = _standardised(followed.scores[self.counts].reshape(-1, 1))
        self._scores = every.reshape(len(self.groups), len(followed.timepoints))
        self.sizes = self.groups.T.astype(int) @ followed.is_scored[self.counts]
        """The patients scored in each group at each timepoint."""
        self.left_out = dict(self._unfit_timepoints())
        self.failures: dict[Covariance, NoValue] = {}
        self.covariance = wanted
        self.fit = self._fit()

    @property
    def places(self) -> list[int]:
        """The places of the timepoints that are in the model."""
        return [at for at, t in enumerate(self.followed.timepoints) if t not in self.left_out]

    @property
    def scores(self) -> Array:
        return self._scores[:, self.places]

    @property
    def is_fitted(self) -> Array:
        """For each patient who counts, whether they have a score in the model."""
        return np.asarray(~np.isnan(self.scores).all(axis=1))

    @property
    def confounding(self) -> NoValue:
        """The reason to give if the data cannot tell the groups' effect from another."""
        return BY_A_COVARIATE if self.followed.covariates.shape[1] else CONFOUNDED

    def mean(self, group: int, timepoints: Sequence[str]) -> dict[str, Estimate]:
        """Estimate a group's adjusted mean: its mean prediction over all the patients fitted."""
        if why := self.obstacle(timepoints):
            return untested(why)
        predictors = self.predictors[self.is_fitted].mean(axis=0)
        predictors[: self.varying - 1] = np.arange(self.varying - 1) == group
        return self._test(predictors, timepoints, self.centre)

    def difference(self, group: int, versus: int, timepoints: Sequence[str]) -> dict[str, Estimate]:
        if why := self.obstacle(timepoints):
            return untested(why)
        each = np.eye(self.predictors.shape[1])
        return self._test(each[group] - each[versus], timepoints, 0)

    def obstacle(self, timepoints: Sequence[str]) -> NoValue | None:
        """Say why the model has no estimate at these timepoints, if it has none."""
        if isinstance(self.fit, NoValue):
            return self.fit
        return next((self.left_out[t] for t in timepoints if t in self.left_out), None)

    def _test(
        self, predictors: Array, timepoints: Sequence[str], centre: float
    ) -> dict[str, Estimate]:
        chosen = np.isin(self.followed.timepoints, timepoints)[self.places]
        weights = np.outer(chosen / chosen.sum(), predictors)
        if not self._tests.fit.design.is_estimable(weights):
            return untested(self.confounding)
        estimate, se, df = self._tests.of(weights)
        return t_test(centre + self.unit * estimate, self.unit * se, df) | {"df": df}

    @cached_property
    def _tests(self) -> KenwardRoger:
        if isinstance(self.fit, NoValue):
            raise ValueError(self.fit.why)
        return KenwardRoger(self.fit)

    def _unfit_timepoints(self) -> Iterator[tuple[str, NoValue]]:
        """Find the timepoints whose own least-squares fit leaves nothing to estimate a variance."""
        least = 1 if self.sizes.any(axis=0).sum() == 1 else 2
        for timepoint, scores in zip(self.followed.timepoints, self._scores.T, strict=True):
            x, y = self.predictors[~np.isnan(scores), : self.varying], scores[~np.isnan(scores)]
            coefficients, _, rank, _ = np.linalg.lstsq(x, y, rcond=NEGLIGIBLE)
            if len(y) - rank < least:
                yield timepoint, THIN
            elif np.sum((y - x @ coefficients) ** 2) < NEGLIGIBLE:
                yield timepoint, FLAT

    def _fit(self) -> Likelihood | NoValue:
        if not self.places:
            return NO_ERROR if FLAT in self.left_out.values() else TOO_FEW
        if len(self.places) > MOST_TIMEPOINTS:
            return TOO_LONG
        while isinstance(fit := self._attempt(), NoValue):
            self.failures[self.covariance] = fit
            if self.covariance not in FALLBACKS:
                return UNFITTED
            self.covariance = FALLBACKS[self.covariance]
        return fit

    def _attempt(self) -> Likelihood | NoValue:
        """Fit the covariance. A few stragglers at one timepoint do not cost the others theirs."""
        if (
            not isinstance(fit := self._fit_as_it_is(), NoValue)
            or self.covariance != "unstructured"
        ):
            return fit
        before, sizes = self.left_out, self.sizes.sum(axis=0)
        is_sparse = (sizes < 2 * FEW) & (4 * sizes < sizes.max())
        sparse = np.array(self.followed.timepoints)[is_sparse].tolist()
        self.left_out = dict.fromkeys(sparse, THIN) | before
        is_other = self.places and len(self.left_out) > len(before)
        if is_other and not isinstance(second := self._fit_as_it_is(), NoValue):
            return second
        self.left_out = before
        return fit

    def _fit_as_it_is(self) -> Likelihood | NoValue:
        predictors, scores = self.predictors[self.is_fitted], self.scores[self.is_fitted]
        return fitting.fit(Design.of(predictors, scores, self.varying), self.covariance)


def _standardised(columns: Array) -> tuple[Array, float, float]:
    """Give each column a mean of 0 and an SD of 1, and return the first's mean and SD too."""
    if np.isnan(columns).all():
        return columns, 0, 1
    means, sds = np.nanmean(columns, axis=0), np.nanstd(columns, axis=0)
    sds[sds < NEGLIGIBLE] = 1
    return (columns - means) / sds, means[0], sds[0]
