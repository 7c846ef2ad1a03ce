"""McDonald's omega, from one common factor fitted by maximum likelihood."""

import numpy as np

from analytics.results import Estimate, NoValue
from questionnaires.scoring import Column

LEAST_UNIQUENESS = 1e-4
LEAST_LOADING = 1e-3
SINGULAR = 1e-8
CONVERGED = 1e-4


def omega(covariance: Column, items: list[str]) -> Estimate:
    """Compute (Σλ)² / ((Σλ)² + Σθ), with loadings λ and error variances θ in the items' units.

    McDonald (1999). It needs three items or more, each of which varies. The fit keeps every error
    variance positive, so one that ends on that limit marks an improper (Heywood) solution.
    """
    sd = np.sqrt(np.diag(covariance))
    correlation = covariance / np.outer(sd, sd)
    if np.linalg.eigvalsh(correlation)[0] < SINGULAR:
        return NoValue(
            "The items’ correlation matrix is singular: there are too few patients, "
            "or one item follows exactly from the others."
        )
    uniqueness = _fit(correlation)
    if uniqueness.min() <= LEAST_UNIQUENESS * 1.01:
        return NoValue(
            "The one-factor solution is improper: "
            f"it leaves {items[uniqueness.argmin()]} no positive error variance."
        )
    if np.abs(_discrepancy(uniqueness, correlation)[1]).max() > CONVERGED:
        return NoValue("The one-factor model did not converge.")
    loadings = _loadings(uniqueness, correlation)
    if np.count_nonzero(np.abs(loadings) > LEAST_LOADING) < 3:
        return NoValue("The one-factor model is not identified: fewer than three items correlate.")
    common = float(loadings @ sd) ** 2
    return common / (common + float(uniqueness @ sd**2))


def _fit(correlation: Column) -> Column:
    """Estimate the uniquenesses by maximum likelihood, from Jöreskog's (1967) starting values."""
    from scipy.optimize import minimize

    count = len(correlation)
    start = (1 - 0.5 / count) / np.diag(np.linalg.inv(correlation))
    fit = minimize(
        _discrepancy,
        np.maximum(start, LEAST_UNIQUENESS),
        args=(correlation,),
        jac=True,
        method="L-BFGS-B",
        bounds=[(LEAST_UNIQUENESS, None)] * count,
        options={"ftol": 1e-15, "gtol": 1e-7, "maxiter": 1000},
    )
    return np.asarray(fit.x)


def _loadings(uniqueness: Column, correlation: Column) -> Column:
    """Compute the best loadings for these uniquenesses, from the first eigenvector."""
    root = np.sqrt(uniqueness)
    values, vectors = np.linalg.eigh(correlation / np.outer(root, root))
    return np.asarray(root * vectors[:, -1] * np.sqrt(max(values[-1] - 1, 0)))


def _discrepancy(uniqueness: Column, correlation: Column) -> tuple[float, Column]:
    """Compute ln|Σ| + tr(RΣ⁻¹) at the best loadings, and its gradient in the uniquenesses."""
    loadings = _loadings(uniqueness, correlation)
    signal = float(loadings**2 @ (1 / uniqueness))
    value = float(np.sum(np.log(uniqueness) + 1 / uniqueness) + np.log1p(signal)) - signal
    return value, (loadings**2 + uniqueness - 1) / uniqueness**2
