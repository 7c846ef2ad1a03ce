"""Principal axes, their promax rotation, and parallel analysis, on a correlation matrix."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analytics.psychometrics.structure.sample import UnfitError, named
from questionnaires.scoring import Column

PLAIN_STEPS = 50
MOST_STEPS = 1000
CONVERGED = 1e-6
RUNAWAY = 10
"""A communality that reaches this is growing without end."""
EMPTY_FACTOR = 1e-6
PROMAX_POWER = 4

RANDOM_SETS = 200
PERCENTILE = 95
SEED = 1965


@dataclass(frozen=True, eq=False)
class Solution:
    pattern: Column  # items by factors
    between: Column  # the factors' correlations
    communalities: Column
    flaw: str  # why it is not admissible, if it is not

    @property
    def variance_pct(self) -> Column:
        """Each factor's share of all variance. Shares add up to the mean communality."""
        shares = np.diag(self.between @ self.pattern.T @ self.pattern)
        return np.asarray(100 * shares / len(self.pattern))


def reduced_eigenvalues(matrix: Column) -> Column:
    """Compute eigenvalues, largest first, with squared multiple correlations on the diagonal."""
    return np.linalg.eigvalsh(matrix - np.diag(1 / np.diag(np.linalg.inv(matrix))))[::-1]


def over_their_mean(eigenvalues: Column) -> int:
    return int(np.count_nonzero(eigenvalues > eigenvalues.mean()))


def random_eigenvalues(patients: int, items: int) -> Column:
    """Simulate the 95th percentile of each reduced eigenvalue of unrelated items (Horn 1965).

    Each matrix is drawn by Bartlett's decomposition, so the cost does not grow with the patients.
    """
    random, found = np.random.default_rng(SEED), []
    for _ in range(RANDOM_SETS):
        root = np.tril(random.standard_normal((items, items)), -1)
        np.fill_diagonal(root, np.sqrt(random.chisquare(patients - 1 - np.arange(items))))
        root /= np.linalg.norm(root, axis=1, keepdims=True)
        found.append(reduced_eigenvalues(root @ root.T))
    return np.asarray(np.percentile(found, PERCENTILE, axis=0))


def solve(matrix: Column, count: int, items: Sequence[str]) -> Solution:
    """Extract and rotate factors, ordered by squared loadings. Each one's largest is positive."""
    if count == 0:
        raise UnfitError("The items do not correlate, so there is no factor to extract.")
    if count >= len(items):
        raise UnfitError(f"{len(items)} items cannot give {count} factors.")
    axes = _principal_axes(matrix, count)
    pattern, between = _promax(axes) if count > 1 else (axes, np.eye(1))
    order = np.argsort(-(pattern**2).sum(axis=0), kind="stable")
    signs = np.sign(pattern[np.abs(pattern).argmax(axis=0), np.arange(count)])
    turn = np.diag(signs)[:, order]
    communalities = (axes**2).sum(axis=1)
    flaw = _flaw(communalities, count, items)
    return Solution(pattern @ turn, turn.T @ between @ turn, communalities, flaw)


def _flaw(communalities: Column, count: int, items: Sequence[str]) -> str:
    if over := [item for item, share in zip(items, communalities, strict=True) if share > 1]:
        return f"The solution is improper: the communality of {named(over)} is over 1."
    if (len(items) - count) ** 2 < len(items) + count:
        return "The items are too few to identify so many factors: other loadings fit as well."
    return ""


def _principal_axes(matrix: Column, count: int) -> Column:
    """Extract principal axes, iterating from squared multiple correlations.

    Each iteration is a step down the gradient of the squared residuals, and thousands may be
    needed. After the first few, a quasi-Newton search reaches the same fixed point sooner.
    """
    from scipy.optimize import minimize

    communalities = 1 - 1 / np.diag(np.linalg.inv(matrix))
    for _ in range(PLAIN_STEPS):
        step = _residuals(communalities, matrix, count)[1]
        communalities = communalities - step
        if np.abs(step).max() < CONVERGED**2:
            break
    communalities = minimize(
        _residuals,
        communalities,
        args=(matrix, count),
        jac=True,
        method="L-BFGS-B",
        bounds=[(None, RUNAWAY)] * len(matrix),
        options={"ftol": 0, "gtol": 1e-10, "maxiter": MOST_STEPS},
    ).x
    step = _residuals(communalities, matrix, count)[1]
    if communalities.max() >= RUNAWAY or np.abs(step).max() > CONVERGED:
        raise UnfitError("The principal axes did not converge: there may be too many factors.")
    axes = _axes(communalities, matrix, count)[0]
    if (axes**2).sum(axis=0).min() < EMPTY_FACTOR:
        raise UnfitError("The items have too little in common to give so many factors.")
    return axes


def _axes(communalities: Column, matrix: Column, count: int) -> tuple[Column, Column]:
    """Return the leading axes of the reduced matrix, and the residual matrix."""
    reduced = matrix + np.diag(communalities - 1)
    values, vectors = np.linalg.eigh(reduced)
    axes = vectors[:, ::-1][:, :count] * np.sqrt(np.maximum(values[::-1][:count], 0))
    return axes, reduced - axes @ axes.T


def _residuals(communalities: Column, matrix: Column, count: int) -> tuple[float, Column]:
    """Compute half the sum of squared residuals, and its gradient in the communalities."""
    left = _axes(communalities, matrix, count)[1]
    return float((left**2).sum() / 2), np.diag(left)


def _promax(axes: Column) -> tuple[Column, Column]:
    """Rotate by promax (Hendrickson and White 1964), with rows normalised as SPSS does."""
    lengths = np.maximum(np.linalg.norm(axes, axis=1, keepdims=True), 1e-12)
    orthogonal = _varimax(axes / lengths)
    target = orthogonal * np.abs(orthogonal) ** (PROMAX_POWER - 1)
    turn = np.linalg.lstsq(orthogonal, target)[0]
    if np.linalg.cond(turn) > 1 / EMPTY_FACTOR:
        raise UnfitError("The rotation merges two factors: there may be too many.")
    turn *= np.sqrt(np.diag(np.linalg.inv(turn.T @ turn)))
    return orthogonal @ turn * lengths, np.linalg.inv(turn.T @ turn)


def _varimax(axes: Column) -> Column:
    """Rotate by varimax (Kaiser 1958), using repeated singular value decomposition."""
    rotated, reached = axes, 0.0
    for _ in range(2 * MOST_STEPS):
        slope = axes.T @ (rotated**3 - rotated * (rotated**2).mean(axis=0))
        left, values, right = np.linalg.svd(slope)
        rotated = axes @ left @ right
        if values.sum() <= reached * (1 + 1e-12):
            break
        reached = values.sum()
    return rotated
