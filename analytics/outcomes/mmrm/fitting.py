"""Finding the covariance that maximises the restricted likelihood."""

from contextlib import suppress

import numpy as np
from numpy.linalg import LinAlgError

from analytics.endpoint import Covariance
from analytics.outcomes.mmrm import structures
from analytics.outcomes.mmrm.design import Array, Design
from analytics.outcomes.mmrm.likelihood import Likelihood
from analytics.results import NoValue

MOST_STEPS, MOST_HALVINGS, MOST_QUICK_STEPS = 60, 25, 12
CONVERGED = 1e-11
"""The search ends when a Newton step would lower the criterion by less than about this."""
ROUNDING = 1e-12
"""The criterion's relative error."""
NEAR = 1
SINGULAR = 1e-6
"""A covariance or Hessian counts as singular if, scaled, it has an eigenvalue below this."""
FIRST_CORRELATION = 0.3

UNPAIRED = NoValue("No patient has scores at both of some two timepoints.")
UNDETERMINED = NoValue("The scores are too few, or too alike, to estimate all of its parameters.")
UNCONVERGED = NoValue("The search for its estimates did not converge.")


def fit(design: Design, name: Covariance) -> Likelihood | NoValue:
    """Fit the model with this covariance. The scores should be scaled to an SD of about 1."""
    if name == "unstructured" and not design.together.all():
        return UNPAIRED
    structure = structures.named(name, design.timepoints)
    try:
        start = structure.start(_residual_sds(design), FIRST_CORRELATION)
        return _search(Likelihood(design, structure, start))
    except LinAlgError:
        return UNDETERMINED


def refit(whole: Likelihood, design: Design) -> Likelihood | NoValue:
    """Fit nearly the same data again. The first fit's Hessian is usually near enough to reuse."""
    with suppress(LinAlgError):
        point = start = Likelihood(design, whole.structure, whole.parameters)
        with suppress(LinAlgError):
            for _ in range(MOST_QUICK_STEPS):
                step = np.linalg.solve(whole.hessian, -point.gradient)
                if -step @ point.gradient < CONVERGED:
                    return point
                point = Likelihood(design, whole.structure, point.parameters + step)
        return _search(start)
    return UNDETERMINED


def _search(point: Likelihood) -> Likelihood | NoValue:
    """Take steps of Fisher scoring, which are safe from afar, and then Newton's, which are fast."""
    for _ in range(MOST_STEPS):
        if _is_singular(point.covariance) or _is_singular(point.expected_hessian, SINGULAR**2):
            return UNDETERMINED
        step = np.linalg.solve(point.expected_hessian, -point.gradient)
        is_newtons = -step @ point.gradient < NEAR and not _is_singular(point.hessian, SINGULAR**2)
        if is_newtons:
            step = np.linalg.solve(point.hessian, -point.gradient)
        if -step @ point.gradient < CONVERGED:
            return point if is_newtons else UNDETERMINED
        if not (lower := _downhill(point, step)):
            return UNDETERMINED
        point = lower
    return UNCONVERGED


def _downhill(point: Likelihood, step: Array) -> Likelihood | None:
    """Halve the step until it gives a covariance that is no less likely."""
    limit = point.criterion + ROUNDING * (abs(point.criterion) + point.design.counts.sum())
    for halvings in range(MOST_HALVINGS):
        with suppress(LinAlgError), np.errstate(over="ignore", invalid="ignore"):
            tried = Likelihood(point.design, point.structure, point.parameters + step / 2**halvings)
            if tried.criterion <= limit:
                return tried
    return None


def _is_singular(matrix: Array, least: float = SINGULAR) -> bool:
    if not (matrix.diagonal() > least * matrix.diagonal().max().clip(0)).all():
        return True
    sds = np.sqrt(matrix.diagonal())
    return bool(np.linalg.eigvalsh(matrix / np.outer(sds, sds))[0] < least)


def _residual_sds(design: Design) -> Array:
    """Estimate each timepoint's SD about its own least-squares fit."""
    found = []
    for place, is_scored in enumerate(design.patterns.T):
        own = slice(design.varying)
        xx, yx = design.xx[is_scored].sum(axis=0)[own, own], design.yx[:, place, own].sum(axis=0)
        unexplained = design.yy[:, place, place].sum() - yx @ np.linalg.pinv(xx) @ yx
        found.append(unexplained / design.counts[is_scored].sum())
    return np.sqrt(np.maximum(found, SINGULAR))
