"""The REML criterion at one covariance, with its analytic derivatives.

V is the covariance of all scores and W its inverse, Φ = (X′WX)⁻¹, r the residuals, and Dⱼ the
derivative of V in parameter j. The formulas are those of Harville (1977). Every sum over patients
is a sum over patterns of gaps, whose W is padded with zeros to the size of all timepoints.
"""

from functools import cached_property
from itertools import combinations_with_replacement

import numpy as np

from analytics.outcomes.mmrm.design import Array, Design
from analytics.outcomes.mmrm.structures import Structure


class Likelihood:
    """Raises `numpy.linalg.LinAlgError` if the parameters give no covariance."""

    def __init__(self, design: Design, structure: Structure, parameters: Array) -> None:
        self.design, self.structure, self.parameters = design, structure, parameters
        self.covariance = structure.matrix(parameters)
        np.linalg.cholesky(self.covariance)
        padded, self.w = by_pattern(self.covariance, design.patterns)
        effects = design.effects
        information = effects.T @ design.weighted(self.w) @ effects
        self.phi = np.linalg.inv(information)
        estimates = self.phi @ effects.T @ (self.w @ design.yx).sum(axis=0).ravel()
        self.coefficients = fitted = (effects @ estimates).reshape(design.timepoints, -1)
        self._rx = design.yx - fitted @ design.xx
        self._rr = design.yy - fitted @ design.yx.mT - self._rx @ fitted.T
        # −2 log likelihood, without its constant: log|V| + log|X′WX| + r′Wr.
        self.criterion = float(
            design.counts @ np.linalg.slogdet(padded).logabsdet
            + np.linalg.slogdet(information).logabsdet
            + np.sum(self.w * self._rr)
        )

    @cached_property
    def slopes(self) -> Array:
        """Each Dⱼ for one patient with no gap, as a row."""
        return self.structure.slopes(self.parameters).reshape(len(self.parameters), -1)

    @cached_property
    def gradient(self) -> Array:
        return np.asarray(self.slopes @ self._by_cell.ravel())

    @cached_property
    def expected_hessian(self) -> Array:
        """tr(P Dⱼ P Dₗ), where P = W − WXΦX′W."""
        through_effects = (self.phi @ self.p).reshape(len(self.parameters), -1)
        transposed = (self.p @ self.phi).reshape(len(self.parameters), -1)
        traces = self._traces(self._counted_w - 2 * self._w_hat_w)
        return np.asarray(traces + through_effects @ transposed.T)

    @cached_property
    def hessian(self) -> Array:
        """2 r′W Dⱼ P Dₗ Wr − tr(P Dⱼ P Dₗ), and what the structure's curvature adds."""
        design, count = self.design, len(self.parameters)
        times, patterns = design.timepoints, len(self.w)
        products = self.w.reshape(patterns, -1).T @ (self.w @ self._rx).reshape(patterns, -1)
        products = products.reshape(times, times, times, -1).transpose(1, 2, 0, 3)
        moves = (self.slopes @ products.reshape(times**2, -1)).reshape(count, -1) @ design.effects
        of_residuals = self._traces(self._w_rr_w) - moves @ self.phi @ moves.T
        curvature = self.structure.curvature(self.parameters, self._by_cell)
        return np.asarray(2 * of_residuals - self.expected_hessian + curvature)

    @cached_property
    def p(self) -> Array:
        """X′W Dⱼ WX for each parameter."""
        design, times, count = self.design, self.design.timepoints, len(self.parameters)
        flat = self.w.reshape(len(self.w), -1)
        own = design.effects.reshape(times, design.predictors, -1)
        found = np.zeros((count, *self.phi.shape))
        for a, b in combinations_with_replacement(range(design.predictors), 2):
            if (used := design.xx[:, a, b] != 0).any():
                products = (flat[used].T * design.xx[used, a, b]) @ flat[used]
                block = (self.slopes @ _inner_first(products, times)).reshape(count, times, times)
                rows, columns = (np.flatnonzero(own[:, each].any(axis=0)) for each in (a, b))
                share = own[:, a, rows].T @ block @ own[:, b, columns]
                found[:, rows[:, None], columns] += share / (1 + (a == b))
        return np.asarray(found + found.mT)

    @property
    def _by_cell(self) -> Array:
        """The criterion's derivative in each cell of the covariance."""
        return np.asarray((self._counted_w - self._w_hat_w - self._w_rr_w).sum(axis=0))

    @property
    def _counted_w(self) -> Array:
        return np.asarray(self.design.counts[:, None, None] * self.w)

    @cached_property
    def _w_rr_w(self) -> Array:
        return np.asarray(self.w @ self._rr @ self.w)

    @cached_property
    def _w_hat_w(self) -> Array:
        """WXΦX′W, summed over each pattern's patients."""
        design, times = self.design, self.design.timepoints
        spread = (design.effects @ self.phi @ design.effects.T).reshape(
            (times, design.predictors) * 2
        )
        return np.asarray(self.w @ np.tensordot(design.xx, spread, ((1, 2), (1, 3))) @ self.w)

    def _traces(self, matrices: Array) -> Array:
        """Sum tr(M Dⱼ W Dₗ) over the patterns, each with its own symmetric M."""
        products = matrices.reshape(len(self.w), -1).T @ self.w.reshape(len(self.w), -1)
        inner_first = _inner_first(products, self.design.timepoints)
        return np.asarray(self.slopes @ inner_first @ self.slopes.T)


def by_pattern(covariance: Array, patterns: Array) -> tuple[Array, Array]:
    """Return each pattern's covariance, padded with the identity, and its W."""
    is_scored = patterns[:, :, None] & patterns[:, None, :]
    padded = np.where(is_scored, covariance, np.eye(len(covariance)))
    return padded, np.linalg.inv(padded) * is_scored


def _inner_first(products: Array, size: int) -> Array:
    """Reorder A[s, c] B[d, t] to have rows (c, d) and columns (s, t), so that D times it is ADB."""
    return products.reshape((size,) * 4).transpose(1, 2, 0, 3).reshape(size**2, size**2)
