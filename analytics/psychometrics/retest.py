"""Test–retest reliability and measurement error, and correlations between consecutive visits."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from analytics.dataset import Dataset
from analytics.plan import Plan
from analytics.psychometrics.correlation import correlations, pearson
from analytics.psychometrics.pairs import Paired, consecutive, unrounded_pingouin
from analytics.psychometrics.summary import SAME
from analytics.results import Estimate, NoValue, Row, Subject
from questionnaires.kinds import AnswerKind
from questionnaires.scoring import Column

ICC = ("icc", "icc_low", "icc_high")
ERROR = ("mean", "sem", "sdc", "loa_low", "loa_high")
KAPPA = {"kappa_linear": 1, "kappa_quadratic": 2}
Z = 1.96

TOO_FEW = NoValue("Fewer than three patients have a value both times.")
ALIKE = NoValue("The patients do not differ from one another either time.")
PERFECT = NoValue("Every patient has the same value both times, so there is no interval.")


def analyse(dataset: Dataset, plan: Plan) -> Iterator[Row]:
    instrument = dataset.instrument
    for pair in plan.retest:
        subject = Subject("retest", pair[0], versus=pair[1])
        scores = Paired(dataset, pair)
        for code in instrument.scale:
            x, y = scores.of(code)
            r = pearson(x, y) if len(x) > 2 else TOO_FEW
            yield from subject._replace(scale=code).rows(
                n=len(x), **icc(x, y), pearson=r, **_error(y - x)
            )
        points = Paired(dataset, pair, "points")
        for code in instrument.item:
            if (kind := instrument.kind(code)).bounds:
                x, y = points.of(code)
                kappas = _kappas(x, y, kind)
                yield from subject._replace(term=code).rows(n=len(x), **icc(x, y), **kappas)


def between_visits(dataset: Dataset, plan: Plan) -> Iterator[Row]:
    """Correlate consecutive timepoints, skipping pairs that share no patient."""
    for first, second in consecutive(dataset, plan):
        if scores := Paired(dataset, (first, second)):
            for code in dataset.instrument.scale:
                subject = Subject("consecutive", first, code, versus=second)
                yield from subject.rows(**correlations(*scores.of(code)))


def icc(first: Column, second: Column) -> dict[str, Estimate]:
    """Compute ICC(2,1), or ICC(A,1): two-way random effects, absolute agreement, single measure."""
    n = len(first)
    if n < 3:
        return dict.fromkeys(ICC, TOO_FEW)
    if max(np.ptp(first), np.ptp(second)) < SAME:
        return dict.fromkeys(ICC, ALIKE)
    if np.abs(second - first).max() < SAME:
        return {"icc": 1, "icc_low": PERFECT, "icc_high": PERFECT}
    who, when = np.tile(np.arange(n), 2), np.repeat([0, 1], n)
    long = pd.DataFrame({"who": who, "when": when, "y": np.r_[first, second]})
    with unrounded_pingouin() as pingouin:
        table = pingouin.intraclass_corr(long, "who", "when", "y")
    found = table.set_index("Type").loc["ICC(A,1)"]
    return dict(zip(ICC, (found["ICC"], *found["CI95"]), strict=True))


def _error(change: Column) -> dict[str, Estimate]:
    """Compute measurement error. The SEM of agreement counts a shift between visits as error."""
    n = len(change)
    if n < 3:
        return dict.fromkeys(ERROR, TOO_FEW)
    mean, sd = change.mean(), change.std(ddof=1)
    residual, occasions = sd**2 / 2, n * mean**2 / 2
    sem = np.sqrt(residual + max(0, (occasions - residual) / n))
    figures = (mean, sem, Z * np.sqrt(2) * sem, mean - Z * sd, mean + Z * sd)
    return dict(zip(ERROR, figures, strict=True))


def _kappas(first: Column, second: Column, kind: AnswerKind) -> dict[str, Estimate]:
    """Compute Cohen's weighted kappa. Options that nobody chose still count in the distances."""
    if len(first) < 3:
        return dict.fromkeys(KAPPA, TOO_FEW)
    if np.ptp(np.r_[first, second]) < SAME:
        return dict.fromkeys(KAPPA, ALIKE)
    if kind.options:
        declared = np.unique([o.points for o in kind.options if o.points is not None])
        first, second = (np.searchsorted(declared, x).astype(float) for x in (first, second))
    (x, x_counts), (y, y_counts) = (np.unique(v, return_counts=True) for v in (first, second))
    apart = np.abs(x[:, np.newaxis] - y)
    kappas: dict[str, Estimate] = {}
    for name, power in KAPPA.items():
        by_chance = x_counts @ apart**power @ y_counts / len(first) ** 2
        kappas[name] = 1 - np.mean(np.abs(first - second) ** power) / by_chance
    return kappas
