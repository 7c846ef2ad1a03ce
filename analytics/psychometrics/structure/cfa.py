"""Confirmatory factor analysis: the instrument's domains as correlated factors."""

from collections.abc import Iterator
from itertools import permutations

import numpy as np
from scipy.special import chdtr, chdtrc, chndtrinc

from analytics.dataset import Dataset
from analytics.plan import Plan
from analytics.psychometrics.baseline import baseline, domains
from analytics.psychometrics.item_direction import WHOLE, Key, keys
from analytics.psychometrics.structure import cfa_fit, sample
from analytics.psychometrics.structure.cfa_fit import Model
from analytics.psychometrics.structure.sample import UnfitError
from analytics.results import Row, Subject
from questionnaires.scoring import Column

INDICES = ("chi2", "cfi", "tli", "nfi", "rmsea", "srmr")


def analyse(dataset: Dataset, plan: Plan) -> Iterator[Row]:
    """Fit the model. An item of two domains loads on both, in the direction that each gives it."""
    if not (dataset.timepoints and (factors := domains(dataset.instrument))):
        return
    occasion = baseline(dataset, plan)
    subject = Subject("cfa", occasion.timepoint)
    items = list(dict.fromkeys(item for key in factors.values() for item in key))
    answers = sample.complete(occasion, items)
    yield from subject.rows(n=len(answers), items=len(items), factors=len(factors))
    modelled = [set(key) for key in factors.values()]
    for code, key in keys(dataset.instrument).items():
        if code != WHOLE and set(key) in modelled:
            yield from subject._replace(scale=code).rows(items=len(key))
    signs = np.array([[key.get(item, 0) for key in factors.values()] for item in items])
    try:
        matrix = sample.correlations(answers, items)
        model = cfa_fit.fit(matrix, signs != 0)
    except UnfitError as unfit:
        yield from subject.rows(**dict.fromkeys(INDICES, unfit.gap))
        return
    yield from sample.admissibility(subject, _flaw(model, items))
    yield from subject.rows(**_indices(model, matrix, len(answers)))
    yield from _estimates(subject, model, factors, items)


def _flaw(model: Model, items: list[str]) -> str:
    if negative := [item for item, error in zip(items, model.errors, strict=True) if error < 0]:
        return (
            "The solution is improper (a Heywood case): "
            f"the error variance of {sample.named(negative)} is negative."
        )
    if np.linalg.eigvalsh(model.between)[0] < 0:
        return (
            "The solution is improper: no real factors could correlate as these do, "
            "which suggests that some domains are not distinct."
        )
    return ""


def _indices(model: Model, matrix: Column, n: int) -> dict[str, float]:
    """Compute fit indices as lavaan does: χ² on n, and the SRMR including the diagonal."""
    df, null_df = cfa_fit.degrees_of_freedom(model.free), len(matrix) * (len(matrix) - 1) / 2
    chi2 = n * max(0.0, model.discrepancy(matrix))
    null = -n * np.linalg.slogdet(matrix).logabsdet
    excess = max(chi2 - df, 0)
    residuals = (matrix - model.implied)[np.triu_indices_from(matrix)]
    found = {"chi2": chi2, "df": df, "nfi": 1 - chi2 / null, "srmr": np.sqrt(np.mean(residuals**2))}
    if not df:
        return found | {"cfi": 1, "tli": 1, "rmsea": 0, "rmsea_low": 0, "rmsea_high": 0}
    return found | {
        "p": float(chdtrc(df, chi2)),
        "cfi": 1 - excess / max(excess, null - null_df) if excess else 1,
        "tli": (null / null_df - chi2 / df) / (null / null_df - 1),
        "rmsea": np.sqrt(excess / (n * df)),
        "rmsea_low": np.sqrt(_noncentrality(chi2, df, 0.95) / (n * df)),
        "rmsea_high": np.sqrt(_noncentrality(chi2, df, 0.05) / (n * df)),
    }


def _noncentrality(chi2: float, df: int, below: float) -> float:
    """Find the noncentrality that puts this share of χ² below the observed value, or else 0."""
    return float(chndtrinc(chi2, df, below)) if chdtr(df, chi2) > below else 0.0


def _estimates(
    subject: Subject, model: Model, factors: dict[str, Key], items: list[str]
) -> Iterator[Row]:
    """List loadings and correlations. Each factor takes the direction of its first item."""
    standardised, turns = model.standardised, []
    for column, (code, key) in enumerate(factors.items()):
        keyed = [sign * standardised[items.index(item), column] for item, sign in key.items()]
        turns.append(-1 if keyed[0] < 0 else 1)
        for item, loading in zip(key, keyed, strict=True):
            position = items.index(item)
            yield from subject._replace(scale=code, term=item).rows(
                loading=turns[-1] * loading,
                error_variance=model.errors[position] / model.implied[position, position],
            )
    between = model.between * np.outer(turns, turns)
    for (row, code), (column, other) in permutations(enumerate(factors), 2):
        yield from subject._replace(scale=code, versus=other).rows(r=between[row, column])
