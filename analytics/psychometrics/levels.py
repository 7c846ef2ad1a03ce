"""The values of a variable as the names of groups, or as numbers."""

from collections.abc import Iterable
from typing import Any

import pandas as pd

from questionnaires.kinds import NUMBER


def named(values: "pd.Series[Any]") -> "pd.Series[Any]":
    """Convert values to the names of groups, with NaN for none. The grade 2.0 is `2`."""
    names = {value: _name(value) for value in values.dropna().unique() if value != ""}
    return values.astype(object).map(names)


def ordered(levels: Iterable[str]) -> list[str]:
    levels = list(levels)
    if all(map(NUMBER.fullmatch, levels)):
        return sorted(levels, key=float)
    return sorted(levels, key=lambda level: (level.casefold(), level))


def as_numbers(values: "pd.Series[Any]") -> "pd.Series[float] | None":
    """Convert values to numbers, or return None if any is not a number."""
    if pd.api.types.is_numeric_dtype(values):
        return values.astype(float)
    texts = named(values)
    return texts.astype(float) if all(map(NUMBER.fullmatch, texts.dropna().unique())) else None


def as_value(level: str) -> float | str:
    """Read a level as a condition reads its values: as a number if it is written as one."""
    return float(level) if NUMBER.fullmatch(level.strip()) else level.strip()


def as_values(values: "pd.Series[Any]") -> "pd.Series[Any]":
    """Convert values for a condition, so that the choice "1" equals 1 and is less than 2."""
    if pd.api.types.is_numeric_dtype(values):
        return values
    texts = named(values)
    return texts.map({text: as_value(text) for text in texts.dropna().unique()})


def _name(value: object) -> str:
    return f"{round(value, 9):z.12g}" if isinstance(value, float) else str(value)
