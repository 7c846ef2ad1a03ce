"""A linear model with a random intercept for each patient, by restricted maximum likelihood."""

import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from analytics.outcomes.comparison import t_test
from analytics.results import Estimate, NoValue

Array = NDArray[Any]

OPTIMISERS: tuple[dict[str, Any], ...] = (
    {"method": "bfgs", "gtol": 1e-6},
    {"method": "powell", "xtol": 1e-6, "ftol": 1e-10},
)
NEGLIGIBLE = 1e-12
NEAR_ZERO = 0.1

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
        """Estimate a weighted sum of effects, with its 95% interval and two-sided p from t."""
        estimate, se = weights @ self.effects, np.sqrt(weights @ self.covariance @ weights)
        return t_test(float(estimate), se, self.df)


def fit(scores: Array, design: Array, patients: Array, df: int) -> Fit | NoValue:
    """Fit the model. `patients` numbers each row's patient from 0."""
    if df < 1 or len(scores) <= design.shape[1]:
        return TOO_FEW
    if np.linalg.matrix_rank(design) < design.shape[1]:
        return CONFOUNDED
    if (total := _unexplained(scores, design)) < NEGLIGIBLE:
        return NO_ERROR
    within_scores, within_design = (x - _means(x, patients) for x in (scores[:, None], design))
    repeats = len(scores) - (patients.max() + 1) - np.linalg.matrix_rank(within_design, tol=1e-8)
    if repeats < 1:
        return _generalised(scores, design, patients, 0, df)
    if (within := _unexplained(within_scores[:, 0], within_design)) < NEGLIGIBLE:
        return NO_ERROR
    guess = total / (len(scores) - design.shape[1]) / (within / repeats) - 1
    ratio = _variance_ratio(scores, design, patients, guess)
    return UNCONVERGED if ratio is None else _generalised(scores, design, patients, ratio, df)


def _unexplained(scores: Array, design: Array) -> float:
    """Return the residual sum of squares."""
    return float(np.sum((scores - design @ np.linalg.lstsq(design, scores, rcond=1e-10)[0]) ** 2))


def _means(columns: Array, patients: Array) -> Array:
    """Replace each row with the mean of its patient's rows."""
    sums = np.zeros((patients.max() + 1, columns.shape[1]))
    np.add.at(sums, patients, columns)
    return np.asarray(sums / np.bincount(patients)[:, None])[patients]


def _variance_ratio(scores: Array, design: Array, patients: Array, guess: float) -> float | None:
    """Estimate the variance between patients divided by the residual variance."""
    from statsmodels.regression.mixed_linear_model import MixedLM

    # Near 0, BFGS searches long and then fails.
    for optimiser in OPTIMISERS if guess > NEAR_ZERO else reversed(OPTIMISERS):
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of a variance near 0, which is a proper estimate
            try:
                model = MixedLM(scores / scores.std(), design, patients)
                found = model.fit(np.sqrt([max(guess, NEAR_ZERO)]), reml=True, **optimiser)
            except np.linalg.LinAlgError:
                continue
        ratio = float(np.asarray(found.cov_re_unscaled)[0, 0])
        if found.converged and np.isfinite(ratio):
            return ratio
    return None


def _generalised(scores: Array, design: Array, patients: Array, ratio: float, df: int) -> Fit:
    """Estimate the effects given the variances, with covariance (X′V⁻¹X)⁻¹ as in nlme and SAS.

    statsmodels inverts the Hessian of all parameters instead, which differs in small samples and
    fails where the variance between patients is 0.
    """
    shrink = 1 - 1 / np.sqrt(1 + ratio * np.bincount(patients)[patients, None])
    y, x = (columns - shrink * _means(columns, patients) for columns in (scores[:, None], design))
    effects = np.linalg.lstsq(x, y[:, 0])[0]
    variance = np.sum((y[:, 0] - x @ effects) ** 2) / (len(y) - x.shape[1])
    covariance = variance * np.linalg.inv(x.T @ x)
    return Fit(effects, covariance, df, np.sqrt(ratio * variance), np.sqrt(variance))
