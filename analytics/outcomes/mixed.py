"""A linear model with a random intercept for each patient, by restricted maximum likelihood."""

import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from analytics.results import Estimate, NoValue

Array = NDArray[Any]

OPTIMISERS: tuple[dict[str, Any], ...] = (
    {"method": "bfgs", "gtol": 1e-6},
    {"method": "powell", "xtol": 1e-6, "ftol": 1e-10},
)
NEGLIGIBLE = 1e-12

TOO_FEW = NoValue("Too few patients have a score both at baseline and later to fit the model.")
CONFOUNDED = NoValue("The effect of the baseline score cannot be told from that of the groups.")
NO_ERROR = NoValue("The scores do not vary about the model, so their error cannot be estimated.")
UNCONVERGED = NoValue("The model did not converge.")


@dataclass(frozen=True)
class Fit:
    effects: Array
    covariance: Array
    df: int
    patient_sd: float
    residual_sd: float

    def contrast(self, weights: Array) -> dict[str, Estimate]:
        """A weighted sum of the effects, with its 95% interval and two-sided p from Student's t."""
        from scipy.special import stdtr, stdtrit

        estimate, se = weights @ self.effects, np.sqrt(weights @ self.covariance @ weights)
        margin = stdtrit(self.df, 0.975) * se
        return {
            "estimate": estimate,
            "se": se,
            "low": estimate - margin,
            "high": estimate + margin,
            "p": 2 * stdtr(self.df, -abs(estimate) / se),
        }


def fit(scores: Array, design: Array, patients: Array, df: int) -> Fit | NoValue:
    """`patients` numbers each row's patient from 0. With one row each, this is least squares."""
    if df < 1 or len(scores) <= design.shape[1]:
        return TOO_FEW
    if np.linalg.matrix_rank(design) < design.shape[1]:
        return CONFOUNDED
    if _is_exact(scores, design):
        return NO_ERROR
    within_scores, within_design = (x - _means(x, patients) for x in (scores[:, None], design))
    repeats = len(scores) - (patients.max() + 1) - np.linalg.matrix_rank(within_design, tol=1e-8)
    if repeats < 1:
        return _generalised(scores, design, patients, 0, df)
    if _is_exact(within_scores[:, 0], within_design.round(10)):
        return NO_ERROR
    ratio = _variance_ratio(scores, design, patients)
    return UNCONVERGED if ratio is None else _generalised(scores, design, patients, ratio, df)


def _is_exact(scores: Array, design: Array) -> bool:
    residuals = scores - design @ np.linalg.lstsq(design, scores)[0]
    return bool(np.mean(residuals**2) < NEGLIGIBLE)


def _means(columns: Array, patients: Array) -> Array:
    """Each row as the mean of its patient's rows."""
    sums = np.zeros((patients.max() + 1, columns.shape[1]))
    np.add.at(sums, patients, columns)
    return np.asarray(sums / np.bincount(patients)[:, None])[patients]


def _variance_ratio(scores: Array, design: Array, patients: Array) -> float | None:
    """The variance between patients over the residual variance."""
    from statsmodels.regression.mixed_linear_model import MixedLM

    for optimiser in OPTIMISERS:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of a variance near 0, which is a proper estimate
            try:
                found = MixedLM(scores / scores.std(), design, patients).fit(reml=True, **optimiser)
            except np.linalg.LinAlgError:
                continue
        ratio = float(np.asarray(found.cov_re_unscaled)[0, 0])
        if found.converged and np.isfinite(ratio):
            return ratio
    return None


def _generalised(scores: Array, design: Array, patients: Array, ratio: float, df: int) -> Fit:
    """The effects given the variances, with covariance (X′V⁻¹X)⁻¹ as in nlme, lme4 and SAS.

    statsmodels inverts the Hessian of all parameters instead, which differs in small samples and
    fails where the variance between patients is 0.
    """
    shrink = 1 - 1 / np.sqrt(1 + ratio * np.bincount(patients)[patients, None])
    y, x = (columns - shrink * _means(columns, patients) for columns in (scores[:, None], design))
    effects = np.linalg.lstsq(x, y[:, 0])[0]
    variance = np.sum((y[:, 0] - x @ effects) ** 2) / (len(y) - x.shape[1])
    covariance = variance * np.linalg.inv(x.T @ x)
    return Fit(effects, covariance, df, np.sqrt(ratio * variance), np.sqrt(variance))
