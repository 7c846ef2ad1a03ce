"""SPSS and Stata files. What the file declares missing is blank."""

import io
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain
from typing import Any

import numpy as np
import pyreadstat

from spreadsheets.grid import Grid, as_text, tidy
from spreadsheets.limits import check_shape


def read_dataset(data: bytes, name: str) -> dict[str, Grid]:
    """One nameless sheet, whose first row is the names of the variables."""
    read = pyreadstat.read_sav if data.startswith(b"$FL") else pyreadstat.read_dta
    _, about = read(io.BytesIO(data), metadataonly=True, output_format="dict")
    check_shape(name, about.number_rows or 0, about.number_columns or 0)
    values, about = read(io.BytesIO(data), output_format="dict")
    columns = [_texts(values[key], about.readstat_variable_types[key]) for key in values]
    grid = Grid.of(chain([list(values)], zip(*columns, strict=True)), name)
    labels = {
        tidy(variable): {as_text(code): label for code, label in meanings.items()}
        for variable, meanings in about.variable_value_labels.items()
    }
    return {"": replace(grid, value_labels=labels)}


def _texts(values: Sequence[Any], stored_as: str) -> Iterator[str]:
    texts = {value: _text(value, stored_as) for value in set(values)}
    return map(texts.__getitem__, values)


def _text(value: object, stored_as: str) -> str:
    # Stata's default type has seven digits, so its 0.1 arrives as 0.10000000149.
    if stored_as == "float" and isinstance(value, float) and not value.is_integer():
        value = float(str(np.float32(value)))
    return as_text(value)
