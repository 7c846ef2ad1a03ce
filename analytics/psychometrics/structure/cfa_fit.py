"""Correlated factors fitted by maximum likelihood (Jöreskog 1969), by Fisher scoring.

Every factor has variance 1. The estimates do not depend on the items' units, so the model is fitted
to correlations. Error variances are not bounded, so that a negative one can be reported.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from analytics.psychometrics.structure.sample import UnfitError
from questionnaires.scoring import Column

MOST_STEPS = 500
MOST_HALVINGS = 30
CONVERGED = 1e-7
RIDGE = 1e-10
UNIDENTIFIED = 1e-9


@dataclass(frozen=True, eq=False)
class Model:
    free: NDArray[np.bool_]  # items by factors: which loadings are not fixed at 0
    parameters: Column  # the free loadings, the error variances, the factors' correlations

    @cached_property
    def loadings(self) -> Column:
        loadings = np.zeros(self.free.shape)
        loadings[self.free] = self.parameters[: self.free.sum()]
        return loadings

    @property
    def errors(self) -> Column:
        return self.parameters[self.free.sum() :][: len(self.free)]

    @cached_property
    def between(self) -> Column:
        upper = np.zeros((self.free.shape[1],) * 2)
        upper[np.triu_indices_from(upper, 1)] = self.parameters[self.free.sum() + len(self.free) :]
        return upper + upper.T + np.eye(len(upper))

    @cached_property
    def implied(self) -> Column:
        return self.loadings @ self.between @ self.loadings.T + np.diag(self.errors)

    @property
    def standardised(self) -> Column:
        return np.asarray(self.loadings / np.sqrt(np.diag(self.implied))[:, np.newaxis])

    def discrepancy(self, matrix: Column) -> float:
        """Compute ln|Σ| + tr(RΣ⁻¹) − ln|R| − p, or infinity if Σ is not positive definite."""
        try:
            root = np.linalg.cholesky(self.implied)
        except np.linalg.LinAlgError:
            return np.inf
        ratio = 2 * np.log(np.diag(root)).sum() - np.linalg.slogdet(matrix).logabsdet
        return float(ratio + np.trace(np.linalg.solve(self.implied, matrix)) - len(matrix))

    def slopes(self, matrix: Column) -> tuple[Column, Column]:
        """Compute the discrepancy's gradient and expected Hessian.

        Σ's derivative in each parameter is ab′ + ba′ for two vectors, the columns of a and b.
        """
        unit, (items, factors) = np.eye(len(matrix)), np.nonzero(self.free)
        first, second = np.triu_indices_from(self.between, 1)
        a = np.hstack([unit[:, items], unit, self.loadings[:, first]])
        b = np.hstack(
            [(self.loadings @ self.between)[:, factors], unit / 2, self.loadings[:, second]]
        )
        weight = np.linalg.inv(self.implied)
        gradient = 2 * (a * ((weight - weight @ matrix @ weight) @ b)).sum(axis=0)
        cross = a.T @ weight @ b
        return gradient, 2 * ((a.T @ weight @ a) * (b.T @ weight @ b) + cross * cross.T)


def degrees_of_freedom(free: NDArray[np.bool_]) -> int:
    items, factors = free.shape
    return int(items * (items - 1) // 2 - free.sum() - factors * (factors - 1) // 2)


def fit(matrix: Column, free: NDArray[np.bool_]) -> Model:
    if degrees_of_freedom(free) < 0:
        raise UnfitError(
            "The model is not identified: its factors have too few items of their own."
        )
    model = _start(matrix, free)
    for _ in range(MOST_STEPS):
        gradient, information = model.slopes(matrix)
        if np.abs(gradient).max() < CONVERGED:
            return _identified(model, information)
        step = np.linalg.solve(information + RIDGE * np.eye(len(gradient)), gradient)
        if (better := _downhill(model, np.asarray(step, float), matrix)) is None:
            break
        model = better
    raise UnfitError("The model did not converge.")


def _downhill(model: Model, step: Column, matrix: Column) -> Model | None:
    """Halve a step until it does not raise the discrepancy. A tie within rounding is accepted."""
    height = model.discrepancy(matrix) + 1e-13
    tries = (Model(model.free, model.parameters - step / 2**n) for n in range(MOST_HALVINGS))
    return next((tried for tried in tries if tried.discrepancy(matrix) <= height), None)


def _identified(model: Model, information: Column) -> Model:
    values = np.linalg.eigvalsh(information)
    if values[0] < UNIDENTIFIED:
        raise UnfitError("The model is not identified: other estimates fit these data as well.")
    return model


def _start(matrix: Column, free: NDArray[np.bool_]) -> Model:
    """Choose starting values from the first principal component of each factor's items."""
    components = np.zeros(free.shape)
    for factor, own in enumerate(free.T):
        values, vectors = np.linalg.eigh(matrix[np.ix_(own, own)])
        components[own, factor] = vectors[:, -1] / np.sqrt(values[-1])
    loadings = 0.85 * (matrix @ components) * free / free.sum(axis=1, keepdims=True)
    between = components.T @ matrix @ components
    errors = 1 - np.diag(loadings @ between @ loadings.T)
    return Model(free, np.r_[loadings[free], errors, between[np.triu_indices_from(between, 1)]])
