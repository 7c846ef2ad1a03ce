"""Standard errors and degrees of freedom that allow for the covariance being estimated.

This is the linear form of Kenward and Roger (1997), which leaves out second derivatives. It is what
SAS gives for an unstructured covariance, and R's mmrm as `Kenward-Roger-Linear`.
"""

import numpy as np

from analytics.outcomes.mmrm.design import Array
from analytics.outcomes.mmrm.likelihood import Likelihood


class KenwardRoger:
    def __init__(self, fit: Likelihood) -> None:
        self.fit, design, times = fit, fit.design, fit.design.timepoints
        # The covariance of the parameters: the inverse of the observed information.
        self._spread = 2 * np.linalg.inv(fit.hessian)
        pairs = (fit.slopes.T @ self._spread @ fit.slopes).reshape((times,) * 4)
        between = np.tensordot(fit.w, pairs, ((1, 2), (1, 2)))
        q = design.effects.T @ design.weighted(fit.w @ between @ fit.w) @ design.effects
        p_phi_p = (fit.p @ fit.phi @ np.tensordot(self._spread, fit.p, 1)).sum(axis=0)
        self._adjusted = fit.phi + 2 * fit.phi @ (q - p_phi_p) @ fit.phi

    def of(self, weights: Array) -> tuple[float, float, float]:
        """Return the estimate, SE and df of a sum of coefficients, given as timepoint × predictor.

        For one contrast, Kenward and Roger's df equal Satterthwaite's of the unadjusted variance.
        """
        fit = self.fit
        contrast = weights.ravel() @ fit.design.effects
        spread = fit.phi @ contrast
        slopes = fit.p @ spread @ spread
        df = 2 * (contrast @ spread) ** 2 / (slopes @ self._spread @ slopes)
        variance = contrast @ self._adjusted @ contrast
        return float(np.sum(weights * fit.coefficients)), float(np.sqrt(variance)), float(df)
