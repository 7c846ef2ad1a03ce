"""The results table. Every analysis writes its rows, and every report is drawn from it."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple


@dataclass(frozen=True)
class NoValue:
    """Stands for a statistic that the data cannot give. `why` is a sentence for the reader."""

    why: str


Estimate = float | NoValue


class Row(NamedTuple):
    """The first six fields identify a row. A note says why it has no value, or warns of it."""

    analysis: str
    timepoint: str
    scale: str
    term: str
    versus: str
    statistic: str
    value: float | None
    note: str = ""


class Subject(NamedTuple):
    """What some statistics are about, such as one scale's scores at one timepoint."""

    analysis: str
    timepoint: str = ""
    scale: str = ""
    term: str = ""
    versus: str = ""

    def rows(self, **estimates: Estimate) -> Iterator[Row]:
        for statistic, estimate in estimates.items():
            if isinstance(estimate, NoValue):
                yield Row(*self, statistic, None, estimate.why)
            elif math.isfinite(estimate):
                yield Row(*self, statistic, float(estimate))
            else:
                yield Row(*self, statistic, None, "Its formula has no finite value on these data.")


class Results:
    def __init__(self, rows: Iterable[Row]) -> None:
        self.rows = tuple(rows)
        self._values: dict[tuple[str, ...], dict[str, float]] = {}
        for row in self.rows:
            if row.value is not None:
                self._values.setdefault(row[:5], {})[row.statistic] = row.value

    def of(
        self, analysis: str, timepoint: str = "", scale: str = "", term: str = "", versus: str = ""
    ) -> dict[str, float]:
        return self._values.get((analysis, timepoint, scale, term, versus), {})

    def levels(self, analysis: str, timepoint: str, name: str) -> list[str]:
        """List the levels for which some row has the term `name=level`."""
        terms = self._terms.get((analysis, timepoint), {})
        return [term.removeprefix(f"{name}=") for term in terms if term.startswith(f"{name}=")]

    @cached_property
    def _terms(self) -> dict[tuple[str, str], dict[str, None]]:
        terms: dict[tuple[str, str], dict[str, None]] = {}
        for analysis, timepoint, _, term, _ in self._values:
            terms.setdefault((analysis, timepoint), {})[term] = None
        return terms

    @property
    def gaps(self) -> list[Row]:
        return [row for row in self.rows if row.value is None]
