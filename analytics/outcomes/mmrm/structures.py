"""The covariances of a patient's scores, each as a function of its parameters."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, Protocol

import numpy as np

from analytics.endpoint import Covariance
from analytics.outcomes.mmrm.design import Array


class Structure(Protocol):
    def start(self, sds: Array, correlation: float) -> Array:
        """Return parameters that give about these SDs and this correlation."""

    def matrix(self, parameters: Array) -> Array: ...

    def slopes(self, parameters: Array) -> Array:
        """Return the matrix's derivative in each parameter."""

    def curvature(self, parameters: Array, gradient: Array) -> Array:
        """Return the matrix's second derivatives, each summed with the weights `gradient`."""


@dataclass(frozen=True)
class Unstructured:
    """Every variance and covariance is a parameter."""

    size: int

    def start(self, sds: Array, correlation: float) -> Array:
        correlations = correlation + (1 - correlation) * np.eye(self.size)
        return np.asarray((np.outer(sds, sds) * correlations)[np.tril_indices(self.size)])

    def matrix(self, parameters: Array) -> Array:
        return np.tensordot(parameters, self._cells, 1)

    def slopes(self, parameters: Array) -> Array:
        return self._cells

    def curvature(self, parameters: Array, gradient: Array) -> Array:
        return np.zeros((len(parameters),) * 2)

    @cached_property
    def _cells(self) -> Array:
        rows, columns = np.tril_indices(self.size)
        cells, each = np.zeros((len(rows), self.size, self.size)), np.arange(len(rows))
        cells[each, rows, columns] = cells[each, columns, rows] = 1
        return cells


@dataclass(frozen=True)
class ByLag:
    """A correlation that depends only on how many timepoints apart two scores are.

    The parameters are the logarithm of one SD, or of each timepoint's, and then the correlations.
    """

    size: int
    correlation: Literal["free", "decaying", "equal"]
    is_heterogeneous: bool

    def start(self, sds: Array, correlation: float) -> Array:
        logs = np.log(sds) if self.is_heterogeneous else [np.log(sds).mean()]
        count = self.size - 1 if self.correlation == "free" else 1
        return np.array([*logs, *[correlation] * count])

    def matrix(self, parameters: Array) -> Array:
        products, correlations, _, _ = self._parts(parameters)
        return np.asarray(products * correlations)

    def slopes(self, parameters: Array) -> Array:
        products, correlations, first, _ = self._parts(parameters)
        return np.concatenate([self._sds * products * correlations, products * first])

    def curvature(self, parameters: Array, gradient: Array) -> Array:
        products, _, _, second = self._parts(parameters)
        sds, found = len(self._sds), np.zeros((len(parameters),) * 2)
        found[:sds] = np.einsum("ist,jst->ij", self._sds * gradient, self.slopes(parameters))
        found[sds:, :sds] = found[:sds, sds:].T
        found[-1, -1] = np.sum(gradient * products * second)
        return found

    @cached_property
    def _sds(self) -> Array:
        """For each SD, how many times it is a factor of each cell."""
        uses = np.eye(self.size) if self.is_heterogeneous else np.ones((1, self.size))
        return np.asarray(uses[:, :, None] + uses[:, None, :])

    def _parts(self, parameters: Array) -> tuple[Array, Array, Array, Array]:
        """Return the products of the SDs, the correlations, and their first and second slopes."""
        logs, rho = np.split(parameters, [len(self._sds)])
        products = np.exp(np.tensordot(logs, self._sds, 1))
        lags = np.abs(np.subtract.outer(*[np.arange(self.size)] * 2))
        if self.correlation == "decaying":
            first = lags * rho ** np.maximum(lags - 1, 0)
            second = lags * (lags - 1) * rho ** np.maximum(lags - 2, 0)
            return products, rho**lags, first[None], second
        is_free = self.correlation == "free"
        first = lags == np.arange(1, self.size)[:, None, None] if is_free else (lags > 0)[None]
        return products, np.eye(self.size) + np.tensordot(rho, first, 1), first, 0 * lags


def named(name: Covariance, size: int) -> Structure:
    """Return a structure for `size` timepoints. With one timepoint, all are one variance."""
    if name == "unstructured" or size == 1:
        return Unstructured(size)
    return {
        "toeplitz": ByLag(size, "free", is_heterogeneous=True),
        "ar1-heterogeneous": ByLag(size, "decaying", is_heterogeneous=True),
        "ar1": ByLag(size, "decaying", is_heterogeneous=False),
        "symmetry": ByLag(size, "equal", is_heterogeneous=False),
    }[name]
