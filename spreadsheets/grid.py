"""A sheet's cells before its header is known, with each distinct text held once."""

import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime, time
from itertools import chain, count, islice
from typing import Self

import numpy as np
from numpy.typing import NDArray

from spreadsheets.limits import check_shape

CELLS_AT_A_TIME = 12_000  # few enough that rows are freed before the garbage collector meets them
INVISIBLE = "\ufeff\u200b\u200e\u200f\u202a\u202b\u202c\u2060"
STRAY = INVISIBLE + "".join(filter(str.isspace, map(chr, range(0x3001))))


def tidy(text: str) -> str:
    """Strip stray spaces, and normalise accents and line breaks."""
    text = text.strip(STRAY) if not text.isascii() else text.strip()
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    return unicodedata.normalize("NFC", text)


def as_text(value: object) -> str:
    """Convert a cell of a workbook, SPSS or Stata file to the text that its program shows."""
    if isinstance(value, float):
        if value.is_integer() and abs(value) < 1e18:
            return str(int(value))
        # Fifteen digits, as in Excel: a formula's 2.9999999999999996 is 3.
        return "" if value != value else f"{value:.15g}"
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, datetime) and value.time() == time.min:
        return value.date().isoformat()
    return "" if value is None else str(value)


def column_letters(position: int) -> str:
    before, last = divmod(position, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + last)


@dataclass(frozen=True, eq=False)
class Grid:
    """A sheet's cells: `texts[codes[row, column]]`, counted from 0. Code 0 is the empty cell."""

    codes: NDArray[np.int32]
    texts: NDArray[np.object_]
    lengths: NDArray[np.int32]
    """How many cells each row had in the file."""
    multiline: Mapping[str, int]
    """The code of each cell that holds a line break, by its text before stripping."""
    value_labels: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    notes: tuple[str, ...] = ()

    @classmethod
    def of(
        cls, rows: Iterable[Sequence[str]], name: str, clean: Callable[[str], str] = tidy
    ) -> Self:
        met: dict[str, int] = defaultdict(count(1).__next__, {"": 0})
        blocks, lengths = _encode(rows, met, name)
        distinct: dict[str, int] = defaultdict(count(1).__next__, {"": 0})
        cleaned = np.fromiter(map(distinct.__getitem__, map(clean, met)), np.int32, len(met))
        codes = np.zeros((len(lengths), lengths.max(initial=0)), np.int32, order="F")
        end = len(lengths)
        while blocks:
            block = blocks.pop()
            codes[end - len(block) : end, : block.shape[1]] = cleaned[block]
            end -= len(block)
        multiline = {raw: cleaned[at] for raw, at in met.items() if "\n" in raw or "\r" in raw}
        return cls(codes, np.array(list(distinct), dtype=object), lengths, multiline)

    def row(self, position: int) -> list[str]:
        return list(self.texts[self.codes[position, : self.lengths[position]]])

    def filled_rows(self) -> NDArray[np.intp]:
        return np.flatnonzero(self.codes.any(axis=1))


def _encode(
    rows: Iterable[Sequence[str]], met: Mapping[str, int], name: str
) -> tuple[list[NDArray[np.int32]], NDArray[np.int32]]:
    """Encode rows as blocks of codes, a few at a time to save memory. Also return their lengths."""
    source, blocks, lengths = iter(rows), [], [np.zeros(0, np.int32)]
    height = width = 0
    while chunk := list(islice(source, min(height + 1, 1 + CELLS_AT_A_TIME // (width + 1)))):
        sizes = np.fromiter(map(len, chunk), np.int32, len(chunk))
        height, width = height + len(chunk), max(width, int(sizes.max()))
        check_shape(name, height, width)
        block = np.zeros((len(chunk), width), np.int32)
        cells = map(met.__getitem__, chain.from_iterable(chunk))
        block[np.arange(width) < sizes[:, None]] = np.fromiter(cells, np.int32, sizes.sum())
        blocks.append(block)
        lengths.append(sizes)
    return blocks, np.concatenate(lengths)
