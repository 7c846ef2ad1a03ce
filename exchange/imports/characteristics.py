"""Reading patients' characteristics from a file. They are stored only for new patients."""

from collections import Counter, defaultdict
from collections.abc import Iterator

import pandas as pd

from candor_base.refusal import Fault
from candor_base.text.prose import listed
from exchange.imports.choices import ABOUT
from exchange.imports.matching import Matching
from spreadsheets.cells import is_blank, shown
from spreadsheets.numerals import Numerals
from spreadsheets.table import folded
from studies.parts import Characteristic
from studies.patientfile import one_of


def unknown_values(matching: Matching) -> Iterator[tuple[Characteristic, str, int]]:
    """List the values that are not among their characteristic's choices, and count their rows."""
    missing = {str(code) for code in matching.choices.missing}
    for about in matching.study.protocol.characteristics:
        if about.choices and (cells := matching.text(ABOUT + about.code)) is not None:
            known = set(map(folded, about.choices))
            for text, rows in Counter(_labelled(matching, cells)).items():
                if not (folded(text) in known or is_blank(text) or text in missing):
                    yield about, text, rows


def _labelled(matching: Matching, cells: "pd.Series[str]") -> "pd.Series[str]":
    return cells.replace(dict(matching.table.value_labels.get(str(cells.name), {})))


class Characteristics:
    """Each patient's first value in the file, or what is wrong with it."""

    def __init__(self, matching: Matching, patients: "pd.Series[str]") -> None:
        self.values: dict[str, dict[str, str | float]] = defaultdict(dict)
        self.faults: dict[str, list[Fault]] = defaultdict(list)
        self.notes: list[str] = []
        for about in matching.study.protocol.characteristics:
            if (cells := matching.text(ABOUT + about.code)) is not None:
                self._read(matching, about, cells, patients)

    def _read(
        self,
        matching: Matching,
        about: Characteristic,
        cells: "pd.Series[str]",
        patients: "pd.Series[str]",
    ) -> None:
        column, choices = str(cells.name), {choice: choice for choice in about.choices}
        known = set(map(folded, choices))
        if choices:
            cells, chosen = _labelled(matching, cells), matching.choices.levels
            cells = cells.map({t: chosen.get(f"{about.code}:{t}", t) for t in cells.unique()})
        texts = [text for text in cells.unique() if folded(text) in known or not is_blank(text)]
        is_coded = choices and texts and known.isdisjoint(map(folded, texts))
        if is_coded and ABOUT + about.code not in matching.choices.columns:
            example = f"{shown(texts[0])}, and not {listed(choices, 'or')}"
            self.notes.append(f"The column {column} is left out, as it holds {example}.")
            return
        numerals = Numerals(matching.table, texts)
        missing = {str(code) for code in matching.choices.missing}
        for row, patient in patients[cells.isin(texts)].drop_duplicates().items():
            text = cells[row]  # type: ignore[call-overload]
            try:
                if text in missing and text not in choices:
                    if not choices:  # 99 may be an age, and nothing in the protocol says
                        cure = "empty the cell, or leave the column out"
                        raise ValueError(f"{text} could be a value or a code for no answer; {cure}")
                    continue
                if (value := one_of(text, choices) if choices else numerals.read(text)) is None:
                    raise ValueError(f"{shown(text)} is not a number")
                self.values[patient][about.code] = value
            except ValueError as error:
                self.faults[patient].append(Fault(f"row {row}, {column}", str(error)))
