"""Exploratory factor analysis of all scored items, as they were answered."""

from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np

from analytics.dataset import Dataset, Occasion
from analytics.plan import Plan
from analytics.psychometrics.baseline import baseline
from analytics.psychometrics.structure import efa_fit, sample
from analytics.psychometrics.structure.sample import UnfitError
from analytics.results import NoValue, Row, Subject
from questionnaires.definition import Instrument
from questionnaires.scoring import Column

FEWEST_ITEMS = 3


def scored_items(instrument: Instrument) -> list[str]:
    """List the items of any scale in order, or none if they are too few for factor analysis."""
    scored = {item for scale in instrument.scales for item in scale.items}
    return [code for code in instrument.item if code in scored and len(scored) >= FEWEST_ITEMS]


def varying(occasion: Occasion, items: Sequence[str]) -> list[str]:
    """List the items whose answers vary. The others have no correlations, and are left out."""
    answers = sample.complete(occasion, items)
    sample.need_rows(answers)
    flat = sample.constant(answers, items)
    if len(items) - len(flat) < FEWEST_ITEMS:
        raise UnfitError(f"{sample.alike(flat)}, which leaves fewer than three items.")
    return [item for item in items if item not in flat]


def factor_count(matrix: Column, plan: Plan) -> int:
    return plan.factors or efa_fit.over_their_mean(efa_fit.reduced_eigenvalues(matrix))


def factor_names(count: float) -> list[str]:
    return [f"F{position + 1}" for position in range(int(count))]


def analyse(dataset: Dataset, plan: Plan) -> Iterator[Row]:
    if not (dataset.timepoints and (scored := scored_items(dataset.instrument))):
        return
    occasion = baseline(dataset, plan)
    subject = Subject("efa", occasion.timepoint)
    try:
        items = varying(occasion, scored)
        answers = sample.complete(occasion, items)
        matrix = sample.correlations(answers, items)
    except UnfitError as unfit:
        n = len(sample.complete(occasion, scored))
        yield from subject.rows(n=n, items=len(scored), factors=unfit.gap, kmo=unfit.gap)
        return
    flat = [item for item in scored if item not in items]
    for item in flat:
        why = NoValue(f"{sample.alike(flat)}, so the factors are those of the other items.")
        yield from subject._replace(term=item).rows(communality=why)
    count = factor_count(matrix, plan)
    yield from subject.rows(n=len(answers), items=len(items), factors=count)
    yield from subject.rows(**_adequacy(matrix, len(answers)))
    yield from _eigenvalues(subject, matrix, len(answers))
    try:
        solution = efa_fit.solve(matrix, count, items)
    except UnfitError as unfit:
        yield from subject.rows(variance_pct=unfit.gap)
    else:
        yield from _factors(subject, solution)
        yield from loadings(subject, solution, items)


def _adequacy(matrix: Column, n: int) -> dict[str, float]:
    """Compute Kaiser's (1970) sampling adequacy, and Bartlett's (1950) test of sphericity."""
    from scipy.special import chdtrc

    inverse, count = np.linalg.inv(matrix), len(matrix)
    partial = inverse / np.sqrt(np.outer(np.diag(inverse), np.diag(inverse)))
    plain, partialled = ((np.triu(part, 1) ** 2).sum() for part in (matrix, partial))
    chi2 = max(0.0, -(n - 1 - (2 * count + 5) / 6) * np.linalg.slogdet(matrix).logabsdet)
    df = count * (count - 1) / 2
    kmo = plain / (plain + partialled) if plain else np.nan
    return {
        "kmo": kmo,
        "bartlett_chi2": chi2,
        "bartlett_df": df,
        "bartlett_p": float(chdtrc(df, chi2)),
    }


def _eigenvalues(subject: Subject, matrix: Column, n: int) -> Iterator[Row]:
    plain, reduced = np.linalg.eigvalsh(matrix)[::-1], efa_fit.reduced_eigenvalues(matrix)
    chance = efa_fit.random_eigenvalues(n, len(matrix))
    yield from subject.rows(
        mean_reduced_eigenvalue=reduced.mean(),
        factors_over_mean=efa_fit.over_their_mean(reduced),
        factors_over_chance=np.cumprod((reduced > chance) & (reduced > 0)).sum(),
    )
    for position in range(len(matrix)):
        yield from subject._replace(term=str(position + 1)).rows(
            eigenvalue=plain[position],
            reduced_eigenvalue=reduced[position],
            chance_eigenvalue=chance[position],
        )


def _factors(subject: Subject, solution: efa_fit.Solution) -> Iterator[Row]:
    yield from sample.admissibility(subject, solution.flaw)
    yield from subject.rows(variance_pct=solution.variance_pct.sum())
    names = factor_names(len(solution.between))
    for name, share in zip(names, solution.variance_pct, strict=True):
        yield from subject._replace(term=name).rows(variance_pct=share)
    for (row, first), (column, second) in combinations(enumerate(names), 2):
        yield from subject._replace(term=first, versus=second).rows(r=solution.between[row, column])


def loadings(subject: Subject, solution: efa_fit.Solution, items: Sequence[str]) -> Iterator[Row]:
    names = factor_names(len(solution.between))
    for item, row, share in zip(items, solution.pattern, solution.communalities, strict=True):
        yield from subject._replace(term=item).rows(communality=share)
        for name, loading in zip(names, row, strict=True):
            yield from subject._replace(term=item, versus=name).rows(loading=loading)
