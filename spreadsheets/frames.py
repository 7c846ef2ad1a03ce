"""Reading a pandas DataFrame as a table of text, so that it is checked exactly as a file is."""

from typing import Any

import numpy as np
import pandas as pd

from candor_base.refusal import Refusal
from spreadsheets.grid import as_text, column_letters, tidy
from spreadsheets.header import distinct_names, repeated_names_in
from spreadsheets.table import Table, folded

NAME = "The DataFrame"


def read_frame(frame: pd.DataFrame, *, keep_empty_rows: bool = False) -> Table:
    """Return a frame's cells as text. A named level of its index counts as a column."""
    if frame.columns.nlevels > 1:
        raise Refusal(f"{NAME} has several levels of column names. Give each column one name.")
    if len(frame) == 0:
        raise Refusal(f"{NAME} has no rows.")
    given = [(_text(name), column) for name, column in frame.items()]
    taken = {folded(name) for name, _ in given}
    given += [
        (_text(name), frame.index.get_level_values(level).to_series())
        for level, name in enumerate(frame.index.names)
        if name is not None and folded(_text(name)) not in taken
    ]
    names = [name or f"column {column_letters(at)}" for at, (name, _) in enumerate(given)]
    columns = zip(distinct_names(names), (_cells(column) for _, column in given), strict=True)
    cells = pd.DataFrame(dict(columns), index=_row_names(frame.index))
    table = Table(NAME, cells, writes_points=True, repeated=repeated_names_in(names))
    if keep_empty_rows:
        return table
    filled = (cells != "").any(axis=1)
    return table if filled.all() else table.only(filled)


def _cells(column: "pd.Series[Any]") -> pd.Categorical:
    # Among Python objects True equals 1, so those become text before they are compared.
    codes, values = pd.factorize(column.map(_text) if column.dtype == object else column)
    texts = np.array([*map(_text, values.array), ""], object)  # a missing value has the code -1
    return pd.Categorical(texts)[codes].remove_unused_categories()


def _text(value: Any) -> str:
    if isinstance(value, np.float16 | np.float32):
        value = float(str(value))  # or its 0.1 would be 0.10000000149
    if pd.api.types.is_scalar(value) and pd.isna(value):
        return ""
    return tidy(as_text(value))


def _row_names(index: "pd.Index[Any]") -> "pd.Index[Any]":
    """Name each row by its label, and by its position too if labels repeat."""
    names = index if index.dtype == np.int64 else pd.Index([_text(each) for each in index])
    if not names.is_unique:
        names = pd.Index([f"{name} (position {at})" for at, name in enumerate(names)])
    return names.rename(None)
