"""A table to be written, with what SPSS, Stata and a codebook say of each column."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from itertools import islice
from typing import Literal

Cell = int | float | str | date | None

CELLS_AT_A_TIME = 200_000
CODEBOOK = "Codebook"
"""The title of a sheet that describes the others. The reader passes over it."""
OWN_LABEL = "Candor: "
"""How the label of an SPSS or Stata file begins, if Candor wrote it."""


@dataclass(frozen=True)
class Variable:
    name: str
    label: str
    type: Literal["text", "number", "date"] = "text"
    values: Mapping[int | float | str, str] = field(default_factory=dict)
    """What each code means."""
    missing: Mapping[int, str] = field(default_factory=dict)
    """Consecutive rising codes, each with its reason for no value. In Stata: .a, .b and so on."""
    is_whole: bool = False


@dataclass(frozen=True)
class LabelledTable:
    """A table to be written. `rows` can be read only once, and need not fit in memory."""

    title: str
    variables: Sequence[Variable]
    rows: Iterable[Sequence[Cell]]

    def blocks(self) -> Iterator[list[tuple[Cell, ...]]]:
        rows, step = iter(self.rows), 1 + CELLS_AT_A_TIME // len(self.variables)
        while block := list(islice(rows, step)):
            yield list(zip(*block, strict=True))
