"""The model's fixed effects, and the sums of products that are all it needs of the patients."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

ALIASED = 1e-9
"""An effect is dropped if those before it leave less than this share of its column unexplained."""


@dataclass(frozen=True, eq=False)
class Design:
    """Patients, grouped by the timepoints at which they have a score.

    A patient's mean at a timepoint is their predictors times that timepoint's coefficients. The
    first `varying` predictors have a coefficient for each timepoint, and the rest one for all.
    """

    patterns: Array  # pattern × timepoint: whether it has a score
    counts: Array  # the patients with each pattern
    sums: Array  # for each pattern, the products of (predictors, scores), with 0 for a gap
    varying: int

    @classmethod
    def of(cls, predictors: Array, scores: Array, varying: int) -> Self:
        """Sum the patients, who have a row each. A missing score is NaN."""
        patterns, which = np.unique(~np.isnan(scores), axis=0, return_inverse=True)
        rows = np.hstack([predictors, np.nan_to_num(scores)])
        counts = np.bincount(which)
        parts = np.split(rows[np.argsort(which, kind="stable")], counts.cumsum()[:-1])
        return cls(patterns, counts, np.array([part.T @ part for part in parts]), varying)

    def without(self, predictors: Array, scores: Array) -> Self:
        """Take one patient out of the sums."""
        is_theirs = (self.patterns != np.isnan(scores)).all(axis=1)
        row, sums = np.concatenate([predictors, np.nan_to_num(scores)]), self.sums.copy()
        sums[is_theirs] -= np.outer(row, row)
        return replace(self, counts=self.counts - is_theirs, sums=sums)

    @property
    def timepoints(self) -> int:
        return int(self.patterns.shape[1])

    @property
    def predictors(self) -> int:
        return int(self.sums.shape[1]) - self.timepoints

    @property
    def xx(self) -> Array:
        return self.sums[:, : self.predictors, : self.predictors]

    @property
    def yx(self) -> Array:
        return self.sums[:, self.predictors :, : self.predictors]

    @property
    def yy(self) -> Array:
        return self.sums[:, self.predictors :, self.predictors :]

    @property
    def together(self) -> Array:
        """For each two timepoints, the number of patients who have a score at both."""
        return np.asarray((self.patterns.T * self.counts) @ self.patterns)

    @cached_property
    def effects(self) -> Array:
        """The matrix that spreads the estimable effects over timepoint × predictor."""
        every, left = self._every_effect, self._unweighted.copy()
        kept = []
        for column, whole in enumerate(self._unweighted.diagonal()):
            if left[column, column] > ALIASED * max(whole, 1):
                kept.append(column)
                left -= np.outer(left[column], left[column]) / left[column, column]
        return every[:, kept]

    def is_estimable(self, weights: Array) -> bool:
        """Say whether the data determine a sum of coefficients (timepoint × predictor)."""
        return bool(np.allclose(weights.ravel() @ self._undetermined, 0, atol=1e-6))

    def weighted(self, weights: Array) -> Array:
        """Return X′WX over timepoint × predictor, where W has these weights for each pattern."""
        patterns, size = len(weights), self.timepoints * self.predictors
        products = weights.reshape(patterns, -1).T @ self.xx.reshape(patterns, -1)
        shape = (self.timepoints,) * 2 + (self.predictors,) * 2
        return products.reshape(shape).transpose(0, 2, 1, 3).reshape(size, size)

    @cached_property
    def _every_effect(self) -> Array:
        times, each = self.timepoints, np.eye(self.predictors)
        own = np.kron(np.eye(times), each[:, : self.varying])
        return np.hstack([own, np.kron(np.ones((times, 1)), each[:, self.varying :])])

    @cached_property
    def _unweighted(self) -> Array:
        products = self.weighted(self.patterns[:, :, None] * np.eye(self.timepoints))
        return np.asarray(self._every_effect.T @ products @ self._every_effect)

    @cached_property
    def _undetermined(self) -> Array:
        """The directions in which the coefficients can move without changing any fitted value."""
        dropped = len(self._unweighted) - self.effects.shape[1]
        return np.asarray(self._every_effect @ np.linalg.eigh(self._unweighted)[1][:, :dropped])
