"""A table of text, whatever kind of file it came from."""

import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

import pandas as pd

from candor_base.refusal import Refusal

Mark = Literal[".", ","]


def folded(text: str) -> str:
    """Normalise a name or label for comparison, ignoring letter case and spaces."""
    plain = unicodedata.normalize("NFKC", text).casefold().replace("’", "'")
    return "".join(c for c in plain if not c.isspace() and unicodedata.category(c) != "Cf")


@dataclass(frozen=True, eq=False)
class Table:
    """A table of stripped text, with "" for empty cells and a spreadsheet's row numbers."""

    name: str
    categorical: pd.DataFrame
    """The cells with each column's distinct texts held once, so that each is parsed once."""
    decimal: Mark | None = None
    """The decimal mark, if the user named it."""
    writes_points: bool = False
    """Whether files of this kind write one and a half as 1.5 in every country."""
    repeated: frozenset[str] = frozenset()
    """The folded names that head several columns. The later ones are renamed: `note (2)`."""
    value_labels: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    """For each column of an SPSS or Stata file, what the file says that its codes mean."""
    notes: tuple[str, ...] = ()
    """What the reader assumed, for the user to see."""

    @cached_property
    def frame(self) -> pd.DataFrame:
        return self.categorical.astype(str)

    def column(self, name: str) -> str | None:
        """Find a column by name, ignoring case and spaces. Refuse a name that is repeated."""
        if folded(name) in self.repeated:
            raise Refusal(f"{self.name} has more than one column called {name}.")
        return self._names.get(folded(name))

    def only(self, rows: "pd.Series[bool]", columns: Iterable[str] | None = None) -> "Table":
        """Select rows, keeping their numbers. Any `columns` named no longer count as repeated."""
        names = list(self.categorical.columns if columns is None else dict.fromkeys(columns))
        kept = self.categorical.loc[rows, names]
        cells = pd.DataFrame({n: kept[n].cat.remove_unused_categories() for n in names}, kept.index)
        repeated = self.repeated if columns is None else frozenset()
        return replace(self, categorical=cells, repeated=repeated)

    @cached_property
    def _names(self) -> dict[str, str]:
        return {folded(name): name for name in self.categorical.columns}
