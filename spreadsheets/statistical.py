"""Reading SPSS and Stata files. Declared missing values are blank, unless Candor wrote the file."""

import io
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain
from typing import Any

import numpy as np
import pyreadstat

from spreadsheets.grid import Grid, as_text, tidy
from spreadsheets.limits import check_shape
from spreadsheets.writing.table import OWN_LABEL

RENAMED = re.compile(r"\[(\S+)\]")


def read_dataset(data: bytes, name: str) -> dict[str, Grid]:
    """Read the file as one unnamed sheet, with the names of the variables as its first row."""
    read = pyreadstat.read_sav if data.startswith(b"$FL") else pyreadstat.read_dta
    _, about = read(io.BytesIO(data), metadataonly=True, output_format="dict")
    check_shape(name, about.number_rows or 0, about.number_columns or 0)
    is_own = (about.file_label or "").startswith(OWN_LABEL)
    values, about = read(io.BytesIO(data), output_format="dict", user_missing=is_own)
    names = {key: key for key in values}
    for key, label in about.column_names_to_labels.items() if is_own else ():
        if renamed := RENAMED.match(label or ""):
            names[key] = renamed[1]
    columns = [_texts(values[key], about.readstat_variable_types[key]) for key in values]
    grid = Grid.of(chain([list(names.values())], zip(*columns, strict=True)), name)
    labels = {
        tidy(names[variable]): {as_text(code): label for code, label in meanings.items()}
        for variable, meanings in about.variable_value_labels.items()
    }
    return {"": replace(grid, value_labels=labels)}


def _texts(values: Sequence[Any], stored_as: str) -> Iterator[str]:
    texts = {value: _text(value, stored_as) for value in set(values)}
    return map(texts.__getitem__, values)


def _text(value: object, stored_as: str) -> str:
    if isinstance(value, str) and stored_as != "string":
        return f".{value}"  # one of Stata's lettered missing values
    # Stata's default type has seven digits, so its 0.1 arrives as 0.10000000149.
    if stored_as == "float" and isinstance(value, float) and not value.is_integer():
        value = float(str(np.float32(value)))
    return as_text(value)
