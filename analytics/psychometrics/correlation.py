"""Pearson's and Spearman's correlations of two columns, over the rows that have both."""

import numpy as np
from scipy.special import betainc

from analytics.psychometrics.summary import SAME
from analytics.results import Estimate, NoValue
from questionnaires.scoring import Column

PEARSON = ("pearson", "pearson_low", "pearson_high", "pearson_p")
SPEARMAN = ("spearman", "spearman_p")

TOO_FEW = NoValue("Fewer than three patients have both values.")
FLAT = NoValue("One of the two values is the same for every patient.")
NO_INTERVAL = NoValue("The interval of a correlation needs four patients.")


def both(first: Column, second: Column) -> tuple[Column, Column]:
    kept = ~(np.isnan(first) | np.isnan(second))
    return first[kept], second[kept]


def ranks(values: Column) -> Column:
    """Rank values, with ties sharing their mean rank. Values are rounded so equal scores tie."""
    _, position, counts = np.unique(values.round(9), return_inverse=True, return_counts=True)
    return np.asarray((counts.cumsum() - (counts - 1) / 2)[position])


def pearson(first: Column, second: Column) -> Estimate:
    first, second = both(first, second)
    if len(first) < 3:
        return TOO_FEW
    if min(np.ptp(first), np.ptp(second)) < SAME:
        return FLAT
    return float(np.corrcoef(first, second)[0, 1])


def correlations(first: Column, second: Column) -> dict[str, Estimate]:
    """Compute both coefficients, each with p from t on n − 2, and Fisher's interval of Pearson's.

    A study needs thousands of these, and `pingouin.corr` spends milliseconds on each for a Bayes
    factor and a power that are not reported. So only the interval is pingouin's.
    """
    import pingouin

    first, second = both(first, second)
    n, r, rho = len(first), pearson(first, second), pearson(ranks(first), ranks(second))
    if isinstance(r, NoValue) or isinstance(rho, NoValue):
        why = r if isinstance(r, NoValue) else rho
        return {"n": n, **dict.fromkeys((*PEARSON, *SPEARMAN), why)}
    interval: list[Estimate] = [NO_INTERVAL] * 2
    if n > 3:
        with np.errstate(divide="ignore"):
            interval = list(pingouin.compute_esci(r, n, n, eftype="r", decimals=15))
    figures = (r, *interval, _p(r, n), rho, _p(rho, n))
    return {"n": n, **dict(zip((*PEARSON, *SPEARMAN), figures, strict=True))}


def _p(r: float, n: int) -> float:
    return float(betainc((n - 2) / 2, 0.5, max(0, 1 - r * r)))
