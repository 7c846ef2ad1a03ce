"""Matching a file's labels for timepoints and arms to the protocol's codes."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from candor_base.refusal import Fault
from exchange.imports.columns import gist
from spreadsheets.cells import shown
from spreadsheets.table import folded


@dataclass(frozen=True, eq=False)
class Labels:
    cells: "pd.Series[str]"
    """What each row says, under the name of its column."""
    spellings: Mapping[str, Iterable[str]]
    """For each of the protocol's codes, its other names."""
    chosen: Mapping[str, str]
    bare: Callable[[str], str] = str

    @cached_property
    def counts(self) -> dict[str, int]:
        counted = self.cells[self.cells != ""].value_counts(sort=False)
        return {str(label): int(count) for label, count in counted.items()}

    @cached_property
    def matches(self) -> dict[str, str | None]:
        """Each label's code: "" if the user leaves it out, and None if it is unmatched."""
        by_code, by_name = defaultdict(set), defaultdict(set)
        for code, names in self.spellings.items():
            by_code[code.casefold()].add(code)
            for name in (code, *names):
                by_name[gist(name)].add(code)
        chosen = {folded(label): code for label, code in self.chosen.items()}

        def match(label: str) -> str | None:
            label = chosen.get(folded(label), label)
            if not label or label in self.spellings:
                return label
            bare = self.bare(label)
            codes = by_code.get(bare.casefold()) or (gist(bare) and by_name.get(gist(bare))) or ()
            return next(iter(codes)) if len(codes) == 1 else None

        return {label: match(label) for label in self.counts}

    def codes(self) -> "pd.Series[str]":
        return self.cells.map({"": ""} | {k: code or "" for k, code in self.matches.items()})

    def unmatched(self, complaint: Callable[[str], str]) -> Iterator[Fault]:
        """Yield a fault for each unmatched label, at its first row."""
        firsts = self.cells.drop_duplicates()
        for row, label in firsts.items():
            if label and self.matches[label] is None:
                more = f" (in {n:,} rows)" if (n := self.counts[label]) > 1 else ""
                place = ", ".join(filter(None, [f"row {row}", str(self.cells.name or "")]))
                yield Fault(place, f"{shown(label)}{more} {complaint(label)}")
