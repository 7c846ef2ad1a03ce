"""Whether groups differ: one-way ANOVA, Welch's and Kruskal–Wallis's tests, and each pair.

They follow from the groups' sizes, means and variances. pingouin takes 15 ms for the three tests,
and a study has them for every scale, timepoint and grouping, so it serves as their check in tests.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np
from scipy.special import chdtrc, fdtrc, stdtr

from analytics.psychometrics.correlation import ranks
from analytics.psychometrics.summary import SAME
from analytics.results import Estimate, NoValue
from questionnaires.scoring import Column

TESTS = ("f", "p", "eta2", "welch_p", "kruskal_p")

ONE_GROUP = NoValue("Fewer than two groups have patients with a score.")
SINGLES = NoValue("No group has more than one patient.")
ALIKE = NoValue("Every patient has the same score.")
NO_SPREAD = NoValue("Scores do not vary within any group.")
NO_WELCH = NoValue("Welch’s test needs two different scores in every group.")


def tests(groups: Sequence[Column]) -> dict[str, Estimate]:
    """Run the three tests of a difference between groups. No group may be empty."""
    if len(groups) < 2:
        return dict.fromkeys(TESTS, ONE_GROUP)
    scores, k = np.concatenate(groups), len(groups)
    if len(scores) == k or np.ptp(scores) < SAME:
        return dict.fromkeys(TESTS, SINGLES if len(scores) == k else ALIKE)
    between, variance = _between(groups), pooled_variance(groups)
    found: dict[str, Estimate] = dict.fromkeys(("f", "p"), NO_SPREAD)
    if not isinstance(variance, NoValue):
        f = between / (k - 1) / variance
        found = {"f": f, "p": float(fdtrc(k - 1, len(scores) - k, f))}
    eta2 = between / (scores.var() * len(scores))
    return found | {"eta2": eta2, "welch_p": _welch(groups), "kruskal_p": _kruskal(groups)}


def pooled_variance(groups: Sequence[Column]) -> Estimate:
    if not (df := sum(map(len, groups)) - len(groups)):
        return SINGLES
    if max(np.ptp(group) for group in groups) < SAME:
        return NO_SPREAD
    return float(sum(group.var() * len(group) for group in groups) / df)


def bonferroni(groups: Sequence[Column]) -> Iterator[tuple[int, int, Estimate]]:
    """Test each pair of groups by t on the SD pooled over all. Yield their positions and p."""
    pairs = list(combinations(range(len(groups)), 2))
    variance, df = pooled_variance(groups), sum(map(len, groups)) - len(groups)
    for a, b in pairs:
        if isinstance(variance, NoValue):
            yield a, b, variance
        else:
            error = np.sqrt(variance * (1 / len(groups[a]) + 1 / len(groups[b])))
            t = abs(groups[a].mean() - groups[b].mean()) / error
            yield a, b, min(1, 2 * stdtr(df, -t) * len(pairs))


def _between(groups: Sequence[Column]) -> float:
    mean = np.concatenate(groups).mean()
    return float(sum(len(group) * (group.mean() - mean) ** 2 for group in groups))


def _welch(groups: Sequence[Column]) -> Estimate:
    if min(np.ptp(group) for group in groups) < SAME:
        return NO_WELCH
    k = len(groups)
    n, means, variances = np.array([(len(g), g.mean(), g.var(ddof=1)) for g in groups]).T
    weights = n / variances
    spread = np.sum((1 - weights / weights.sum()) ** 2 / (n - 1)) / (k * k - 1)
    between = weights @ (means - np.average(means, weights=weights)) ** 2 / (k - 1)
    return float(fdtrc(k - 1, 1 / (3 * spread), between / (1 + 2 * (k - 2) * spread)))


def _kruskal(groups: Sequence[Column]) -> float:
    """Compute the Kruskal–Wallis p from the variance of the ranks, which allows for ties."""
    ranked = ranks(np.concatenate(groups))
    parts = np.split(ranked, np.cumsum([len(group) for group in groups])[:-1])
    return float(chdtrc(len(groups) - 1, _between(parts) / ranked.var(ddof=1)))
