"""Masters's (1982) partial credit model, by conditional maximum likelihood.

Answers are categories counted from 0, with a column per item. Every category must be used, and no
patient may have the lowest or highest total.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from analytics.psychometrics.structure.sample import UnfitError
from questionnaires.scoring import Column

Categories = NDArray[np.intp]

MOST_STEPS = 2000
CONVERGED = 1e-3
"""The largest gap between a category's count and its expectation, in standard errors."""
FARTHEST = 60.0
BISECTIONS = 45


def probabilities(thresholds: Column, measures: Column) -> Column:
    """Compute the probability of each of an item's categories, with a row per measure."""
    steps = np.cumsum(measures[:, np.newaxis] - thresholds, axis=1)
    logits = np.hstack([np.zeros((len(measures), 1)), steps])
    odds = np.exp(logits - logits.max(axis=1, keepdims=True))
    return np.asarray(odds / odds.sum(axis=1, keepdims=True))


@dataclass(frozen=True, eq=False)
class Model:
    thresholds: Sequence[Column]  # of each item, centred so that the items' means average 0
    loglik: float

    def moments(self, measures: Column) -> tuple[Column, Column]:
        """Compute the mean and the variance of each item's answer, with a row per measure."""
        means, variances = [], []
        for thresholds in self.thresholds:
            chances, values = probabilities(thresholds, measures), np.arange(len(thresholds) + 1)
            means.append(chances @ values)
            variances.append((chances * (values - means[-1][:, np.newaxis]) ** 2).sum(axis=1))
        return np.transpose(means), np.transpose(variances)

    @cached_property
    def measures(self) -> Column:
        """The maximum likelihood measure of each total, except the lowest and the highest."""
        totals = np.arange(1, sum(map(len, self.thresholds)))
        measures, reach = np.zeros(len(totals)), FARTHEST
        for _ in range(BISECTIONS):
            reach /= 2
            measures += reach * np.sign(totals - self.moments(measures)[0].sum(axis=1))
        return measures


def fit(answers: Categories) -> Model:
    from scipy.optimize import minimize

    if not _is_connected(answers):
        raise UnfitError(
            "The answers are too few or too orderly to place every threshold against the others."
        )
    counts = [np.bincount(column) for column in answers.T]
    observed, edges = np.concatenate(counts), np.cumsum([len(count) for count in counts])[:-1]
    totals = np.bincount(answers.sum(axis=1), minlength=answers.max(axis=0).sum() + 1)
    # In units of about one standard error, rare and common categories converge alike.
    unit = 1 / np.sqrt(observed)

    def deviance(scaled: Column) -> tuple[float, Column]:
        weights = scaled * unit
        normaliser, expected = _expectations(np.split(weights, edges), totals)
        return normaliser - float(observed @ weights), (expected - observed) * unit

    found = minimize(
        deviance,
        np.log(observed) / unit,
        jac=True,
        method="L-BFGS-B",
        options={"ftol": 0, "gtol": CONVERGED / 100, "maxiter": MOST_STEPS, "maxcor": 30},
    )
    if not np.abs(found.jac).max() < CONVERGED:
        raise UnfitError("The partial credit model did not converge.")
    thresholds = [-np.diff(weights) for weights in np.split(found.x * unit, edges)]
    centre = np.mean([steps.mean() for steps in thresholds])
    return Model([steps - centre for steps in thresholds], -float(found.fun))


def _is_connected(answers: Categories) -> bool:
    """Say whether every estimate is finite, by Fischer's (1981) condition on thresholds.

    A patient links the last threshold passed on one item to the first failed on another, and
    such links must lead from every threshold to every other.
    """
    from scipy.sparse.csgraph import connected_components

    highest = answers.max(axis=0)
    item = np.repeat(np.arange(len(highest)), highest)
    step = np.concatenate([np.arange(count) for count in highest])
    given = np.unique(answers, axis=0)[:, item]
    links = (given == step + 1).T.astype(float) @ (given == step).astype(float)
    links[item[:, np.newaxis] == item] = 0
    return bool(connected_components(links, connection="strong")[0] == 1)


def _expectations(weights: Sequence[Column], totals: Categories) -> tuple[float, Column]:
    """Compute Σ ln γ over patients, and its gradient, which is each category's expected count.

    γ is the elementary symmetric function of a patient's total. One pass over the items builds
    it, and one pass back differentiates it. Both work in logarithms, as it soon overflows.
    """
    gamma, shares = np.zeros(1), []
    for item in weights:
        terms = np.full((len(item), len(gamma) + len(item) - 1), -np.inf)
        for category, weight in enumerate(item):
            terms[category, category : category + len(gamma)] = gamma + weight
        peak = terms.max(axis=0)
        parts = np.exp(terms - peak)
        gamma = peak + np.log(parts.sum(axis=0))
        shares.append(parts / parts.sum(axis=0))
    patients, expected = totals.astype(float), []
    for share in reversed(shares):
        flow, width = share * patients, len(patients) - len(share) + 1
        expected.append(flow.sum(axis=1))
        patients = np.sum([row[k : k + width] for k, row in enumerate(flow)], axis=0)
    return float(totals @ gamma), np.concatenate(expected[::-1])
