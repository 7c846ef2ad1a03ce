"""Selecting the complete rows for a model, and checking that it can be fitted to them."""

from collections.abc import Iterator, Sequence

import numpy as np

from analytics.dataset import Occasion
from analytics.psychometrics.omega import SINGULAR
from analytics.psychometrics.summary import SAME
from analytics.results import NoValue, Row, Subject
from questionnaires.scoring import Column

FEWEST_ROWS = 3
MOST_NAMED = 8


class UnfitError(Exception):
    """The data cannot give a model. The message is a sentence for the reader."""

    @property
    def gap(self) -> NoValue:
        return NoValue(str(self))


def complete(occasion: Occasion, items: Sequence[str]) -> Column:
    """Return the points of the patients who have a scored answer to every item."""
    points = occasion.points[list(items)].to_numpy(float)
    return np.asarray(points[~np.isnan(points).any(axis=1)])


def need_rows(answers: Column) -> None:
    if len(answers) < FEWEST_ROWS:
        raise UnfitError("Fewer than three patients gave a scored answer to every item.")


def constant(answers: Column, items: Sequence[str]) -> list[str]:
    return [item for item, span in zip(items, np.ptp(answers, axis=0), strict=True) if span < SAME]


def alike(items: Sequence[str]) -> str:
    return f"Every patient with complete answers gave the same one to {named(items)}"


def named(items: Sequence[str]) -> str:
    others = len(items) - MOST_NAMED
    return ", ".join(items[:MOST_NAMED]) + f" and {others} more" * (others > 0)


def correlations(answers: Column, items: Sequence[str]) -> Column:
    """Return the correlation matrix, or raise `UnfitError` if it cannot be inverted."""
    need_rows(answers)
    if flat := constant(answers, items):
        raise UnfitError(f"{alike(flat)}.")
    if len(answers) <= len(items):
        raise UnfitError(
            f"The correlation matrix is singular: {len(items)} items need more than "
            f"{len(items)} patients with complete answers, and there are {len(answers)}."
        )
    matrix = np.corrcoef(answers, rowvar=False)
    values, vectors = np.linalg.eigh(matrix)
    if values[0] < SINGULAR:
        weights = np.abs(vectors[:, values < SINGULAR]).max(axis=1)
        tied = [item for item, weight in zip(items, weights, strict=True) if weight > 1e-6]
        raise UnfitError(
            f"The correlation matrix is singular: among {named(tied)}, "
            "one item follows exactly from the rest."
        )
    return np.asarray(matrix)


def admissibility(subject: Subject, flaw: str) -> Iterator[Row]:
    """Record whether a solution is admissible. If not, it keeps its figures but gets no verdict."""
    yield Row(*subject, "admissible", float(not flaw), flaw)
