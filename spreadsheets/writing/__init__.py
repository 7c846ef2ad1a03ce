"""CSV as Candor writes it: UTF-8, unrounded, and safe to open in a spreadsheet."""

import codecs
import io
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
import pandas as pd

from candor_base.refusal import Refusal
from spreadsheets.formulas import guarded
from spreadsheets.grid import as_text
from spreadsheets.writing.table import LabelledTable

CELLS_AT_A_TIME = 500_000
# Semicolons and tabs too: a spreadsheet set to split on them would start a new cell there.
NEEDS_QUOTES = re.compile(r'[",;\t\r\n]')


def write_csv(frame: pd.DataFrame, stream: BinaryIO, *, bom: bool = False) -> None:
    """Write a frame without its index. Excel needs `bom` to know that a file is UTF-8."""
    if bom:
        stream.write(codecs.BOM_UTF8)
    _write([[_cell(name) for name in frame.columns]], stream)
    step = 1 + CELLS_AT_A_TIME // max(1, len(frame.columns))
    for start in range(0, len(frame), step):
        columns = [_cells(column) for _, column in frame.iloc[start : start + step].items()]
        _write(zip(*columns, strict=True), stream)


def csv_bytes(frame: pd.DataFrame, *, bom: bool = True) -> bytes:
    stream = io.BytesIO()
    write_csv(frame, stream, bom=bom)
    return stream.getvalue()


def write_sheet(sheet: LabelledTable, stream: BinaryIO, *, bom: bool) -> None:
    """Write a table as CSV, a block of rows at a time."""
    if bom:
        stream.write(codecs.BOM_UTF8)
    _write([[_cell(variable.name) for variable in sheet.variables]], stream)
    for block in sheet.blocks():
        columns = (map({c: _cell(c) for c in set(cells)}.__getitem__, cells) for cells in block)
        _write(zip(*columns, strict=True), stream)


def save_csv(frame: pd.DataFrame, path: Path) -> None:
    """Write a CSV file that Excel opens as UTF-8."""
    try:
        with path.open("wb") as stream:
            write_csv(frame, stream, bom=True)
    except OSError as error:
        raise Refusal(f"{path} cannot be written: {error.strerror}.") from None


def _write(rows: Iterable[Sequence[str]], stream: BinaryIO) -> None:
    lines = [line or '""' for line in map(",".join, rows)]
    stream.write("\n".join([*lines, ""]).encode(errors="replace"))


def _cells(column: "pd.Series[Any]") -> list[str]:
    """Format a column. Each distinct value is formatted once, unless True and 1 could be mixed."""
    if column.dtype == object and pd.api.types.infer_dtype(column) not in ("string", "empty"):
        return [_cell(value) for value in column]
    codes, distinct = pd.factorize(column)
    texts = np.array([*map(_cell, distinct.tolist()), ""], dtype=object)
    return list(texts[codes].tolist())


def _cell(value: Any) -> str:
    if isinstance(value, str) and value.isalnum():
        return value
    if isinstance(value, float | np.floating):
        return "" if value != value else repr(float(value) + 0.0).removesuffix(".0")
    if not isinstance(value, str):
        plain = bool(value) if isinstance(value, np.bool_) else value
        value = "" if value is pd.NA or value is pd.NaT else as_text(plain)
    text = guarded(value)
    return '"' + text.replace('"', '""') + '"' if NEEDS_QUOTES.search(text) else text
