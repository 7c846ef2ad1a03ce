"""Converting the text of a cell to the code of an answer."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress

from candor_base.text.multilingual import translations
from questionnaires.kinds import AnswerKind, Code
from spreadsheets.cells import is_blank, shown
from spreadsheets.numerals import Numerals, readings
from spreadsheets.table import folded

CODE_AND_LABEL = re.compile(r"\(?(-?\d+)\s*[-–=.:,) ]\s*\(?(\D.*?)\)?")


class AnswerCells:
    """Reads one item's column. A valid answer is never taken for a blank or a missing code."""

    def __init__(self, kind: AnswerKind, numerals: Numerals, missing: Sequence[Code]) -> None:
        self._kind = kind
        self._numerals = numerals
        self._missing = {readings(text).get(".", text) for text in map(folded, map(str, missing))}
        self._labelled: dict[str, set[Code]] = {}
        for option in kind.options:
            for label in translations(option.label):
                self._labelled.setdefault(folded(label), set()).add(option.value)
        for option in kind.options:
            if isinstance(option.value, str):
                self._labelled.setdefault(folded(option.value), set()).add(option.value)

    def read(self, text: str) -> Code | None:
        """Return the answer's code, or None for no answer. Raise a ValueError if it is invalid."""
        if self._kind.text:
            return None if is_blank(text) else self._kind.accept(text)
        if any(option.value == text for option in self._kind.options):
            return text
        if self._kind.span and self._kind.bounds == (0, 100) and text[1:].endswith("%"):
            text = text[:-1].rstrip()
        # A number is always a code, even where labels are numbers too: a column is never a mix.
        if (number := self._numerals.read(text, self._fits)) is not None:
            return self._number(number, text)
        if codes := self._named(text):
            if len(codes) > 1:
                raise _shared_label(text, codes)
            return next(iter(codes))
        if is_blank(text) or folded(text) in self._missing:
            return None
        raise self._unknown(text)

    def read_label(self, text: str) -> Code | None:
        """Read a cell of a file known to hold labels, where the label 0 may mean the code 1."""
        codes = self._labelled.get(folded(text), set())
        if len(codes) == 1:
            return next(iter(codes))
        if self._kind.options and self._numerals.read(text) is not None and not codes:
            if self.read(text) is None:
                return None
            raise ValueError(f"{shown(text)} is not the label of an option, in a file of labels")
        if len(codes) > 1:
            raise _shared_label(text, codes)
        return self.read(text)

    def disagreements(self, value_labels: Mapping[str, str]) -> Iterator[str]:
        """Find labels that an SPSS or Stata file gives to a different code than the item does."""
        for text, label in value_labels.items():
            codes, numbers = self._named(label), set(readings(text).values())
            if codes and numbers and not codes & numbers and not numbers & self._missing:
                yield f"the file codes “{label}” as {text}, and the questionnaire as {min(codes)}"

    def _number(self, number: float, text: str) -> Code | None:
        if abs(number) >= 1e15:
            raise self._unknown(text)
        try:
            return self._kind.accept(number)
        except ValueError:
            if number in self._missing:
                return None
            raise

    def _fits(self, number: float) -> bool:
        with suppress(ValueError):
            self._number(number, "")
            return True
        return False

    def _named(self, text: str) -> set[Code]:
        """Find the options meant by a label, or by a code and its label: `2 - A little`."""
        if codes := self._labelled.get(folded(text)):
            return codes
        if len(text) < 1000 and (both := CODE_AND_LABEL.fullmatch(text)):
            return self._labelled.get(folded(both[2]), set()) & {int(both[1])}
        return set()

    def _unknown(self, text: str) -> ValueError:
        if span := self._kind.span:
            return ValueError(f"{shown(text)} is not a number from {span.min:g} to {span.max:g}")
        codes = ", ".join(str(option.value) for option in self._kind.options)
        return ValueError(f"{shown(text)} is not one of {codes}, or the label of one")


def _shared_label(text: str, codes: set[Code]) -> ValueError:
    options = " and ".join(sorted(map(str, codes)))
    return ValueError(f"{shown(text)} is the label of both {options}; give the code")
