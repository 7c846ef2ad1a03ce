"""How a column of answers or scores is spread."""

import numpy as np

from analytics.results import Estimate, NoValue
from questionnaires.scoring import Column

SAME = 1e-9
"""Scores closer than this differ only by the rounding of floats."""


def given(column: Column) -> Column:
    return column[~np.isnan(column)]


def summarise(values: Column, bounds: tuple[float, float], noun: str) -> dict[str, Estimate]:
    """Compute the mean, SD on n − 1, and percentage at each bound. NaN is not allowed."""
    if not len(values):
        nothing = NoValue(f"There is no {noun}.")
        return dict.fromkeys(("mean", "sd", "floor_pct", "ceiling_pct"), nothing)
    floor, ceiling = (np.count_nonzero(np.abs(values - end) < SAME) for end in bounds)
    return {
        "mean": values.mean(),
        "sd": values.std(ddof=1) if len(values) > 1 else NoValue(f"There is only one {noun}."),
        "floor_pct": 100 * floor / len(values),
        "ceiling_pct": 100 * ceiling / len(values),
    }


def spread(values: Column, noun: str) -> dict[str, Estimate]:
    """Compute the mean, SD, median and range. NaN is not allowed."""
    if not len(values):
        nothing = NoValue(f"There is no {noun}.")
        return dict.fromkeys(("mean", "sd", "median", "min", "max"), nothing)
    return {
        "mean": values.mean(),
        "sd": values.std(ddof=1) if len(values) > 1 else NoValue(f"There is only one {noun}."),
        "median": float(np.median(values)),
        "min": values.min(),
        "max": values.max(),
    }
