"""How far each scale moved between two timepoints: the second minus the first."""

import warnings
from collections.abc import Iterator

import numpy as np

from analytics.dataset import Dataset
from analytics.plan import Plan
from analytics.psychometrics.pairs import Paired, unrounded_pingouin
from analytics.psychometrics.summary import SAME
from analytics.results import Estimate, NoValue, Row, Subject
from questionnaires.scoring import Column

TEST = ("low", "high", "t", "p")

NOBODY = NoValue("No patient has a score both times.")
ONE = NoValue("Only one patient has a score both times.")
SAME_CHANGE = NoValue("Every patient changed by the same amount.")
SAME_START = NoValue("Every patient had the same score the first time.")


def analyse(dataset: Dataset, plan: Plan) -> Iterator[Row]:
    for pair in plan.change:
        scores = Paired(dataset, pair)
        for code in dataset.instrument.scale:
            first, second = scores.of(code)
            subject = Subject("change", pair[0], code, versus=pair[1])
            yield from subject.rows(**sizes(first, second), **_paired_t(second - first))


def sizes(first: Column, second: Column) -> dict[str, Estimate]:
    """Compute the mean change, and divide it by the first SD (effect size) and its own SD (SRM)."""
    change, n = second - first, len(first)
    means: dict[str, Estimate] = {
        name: values.mean() if n else NOBODY
        for name, values in (("first", first), ("second", second), ("mean", change))
    }
    if n < 2:
        why = ONE if n else NOBODY
        return {"n": n, **means, **dict.fromkeys(("sd", "effect_size", "srm"), why)}
    mean, sd = change.mean(), change.std(ddof=1)
    return {
        "n": n,
        **means,
        "sd": sd,
        "effect_size": mean / first.std(ddof=1) if np.ptp(first) > SAME else SAME_START,
        "srm": mean / sd if np.ptp(change) > SAME else SAME_CHANGE,
    }


def _paired_t(change: Column) -> dict[str, Estimate]:
    if len(change) < 2:
        return dict.fromkeys(TEST, ONE if len(change) else NOBODY)
    if np.ptp(change) < SAME:
        return dict.fromkeys(TEST, SAME_CHANGE)
    with unrounded_pingouin() as pingouin, warnings.catch_warnings():
        # Its Bayes factor and power, which are not used, overflow on a large t.
        warnings.simplefilter("ignore", RuntimeWarning)
        test = pingouin.ttest(change, 0).iloc[0]
    return dict(zip(TEST, (*test["CI95"], test["T"], test["p_val"]), strict=True))
