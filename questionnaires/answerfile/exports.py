"""How Candor's own exports write answers, and how they are read back. See docs/exports.md."""

import re
from collections.abc import Callable, Collection, Iterable, Iterator
from string import ascii_lowercase

import pandas as pd

from candor_base.refusal import Refusal
from questionnaires.definition import Instrument
from questionnaires.kinds import AnswerKind, Code, Option
from spreadsheets.table import Table, folded

MARKS = ("patient", "timepoint", "instrument", "version", "wording", "mode", "status")
"""A table that has all of these columns is taken for an export."""
OF_DEATH = ("died", "death_date", "death_day")
"""Exports of release 0.1.0 lack these columns, so an item there may have such a name."""
OWN_COLUMNS = (
    *MARKS,
    *("arm", "site", "scored_with", "language", "seconds", "helped"),
    *("date", "received", "due", "day", "due_day"),
    *OF_DEATH,
)
TAKEN = re.compile(f"(item_)*({'|'.join(OWN_COLUMNS)})")

# The places of the reasons for no answer, counted from an item's first missing code.
SKIPPED, NOT_SHOWN, NOT_APPLICABLE = range(3)
MOST_CODES = len(ascii_lowercase)  # as many as Stata has
LIKE_A_CODE = re.compile(r"'*-9+[89]")


def item_column(code: str) -> str:
    return f"item_{code}" if TAKEN.fullmatch(folded(code)) else code


def item_column_in(table: Table, code: str) -> str | None:
    found = table.column(item_column(code))
    return found or (table.column(code) if folded(code) in OF_DEATH else None)


def score_column(code: str, taken: Collection[str]) -> str:
    """Choose a column name for a scale. `taken` has the folded names of the earlier columns."""
    while folded(code) in taken or folded(code) in OWN_COLUMNS:
        code += "_score"
    return code


def first_missing_code(kinds: Iterable[AnswerKind]) -> int:
    """Return -99, or -999 and so on, so that missing codes are below every valid answer."""
    lowest = 0.0
    for kind in kinds:
        numbers = [option.value for option in kind.options if not isinstance(option.value, str)]
        lowest = min(lowest, kind.span.min if kind.span else 0, *numbers)
    first = -99
    while first + MOST_CODES > lowest:
        first = first * 10 - 9
    return first


def not_applicable(kind: AnswerKind) -> dict[int, Option]:
    """Return the unscored options, keyed by their position among the missing codes."""
    unscored = [option for option in kind.options if not option.scored]
    return dict(zip(range(NOT_APPLICABLE, MOST_CODES), unscored, strict=False))


def escaped(text: str) -> str:
    """Put an apostrophe before free text that could be mistaken for a missing code."""
    return f"'{text}" if LIKE_A_CODE.fullmatch(text) else text


def answer_in(kind: AnswerKind, read: Callable[[str], Code | None], text: str) -> Code | None:
    """Read an exported cell. Anything other than a missing code is passed to `read`."""
    if not text:
        return None
    if kind.text:
        if not LIKE_A_CODE.fullmatch(text):
            return kind.accept(text)
        return text[1:] if text.startswith("'") else None
    try:
        return read(text)
    except ValueError:
        if (place := _place(text)) in (SKIPPED, NOT_SHOWN):
            return None
        if place is not None and (option := not_applicable(kind).get(place)):
            return option.value
        raise


def is_skipped(text: str) -> bool:
    return _place(text) == SKIPPED


def is_export(table: Table) -> bool:
    return not table.repeated.intersection(MARKS) and all(map(table.column, MARKS))


def refuse_wide(table: Table) -> None:
    names = list(table.categorical.columns)
    later = {name.partition("_")[0] for name in names if "_" in name}
    if "patient" in names and "timepoint" not in names and later >= {"version", "wording", "mode"}:
        raise Refusal(
            f"{table.name} is an export with one row for each patient. "
            "Export again with one row for each response, which Candor reads back."
        )


def of_other_versions(instrument: Instrument, table: Table) -> "pd.Series[bool]":
    """Mark the rows of an export that another version of this instrument scored."""
    if not is_export(table):
        return pd.Series(False, table.categorical.index)
    is_same = marked(table, "instrument") == instrument.code
    return is_same & (_rules(table) != str(instrument.version))


def cautions(instrument: Instrument, table: Table) -> Iterator[str]:
    if not is_export(table):
        return
    answered = marked(table, "instrument") + ", version " + _rules(table)
    own = f"{instrument.code}, version {instrument.version}"
    for other in sorted(set(answered) - {own})[:5]:
        yield f"{table.name} has answers to {other}, which were read as answers to {own}."


def score_column_in(table: Table, code: str, others: Collection[str]) -> str | None:
    """Find the column that holds a scale's scores, among those that are not items."""
    found = (table.column(name) for name in (f"{code}_score", code))
    return next((column for column in found if column in others), None)


def marked(table: Table, mark: str) -> "pd.Series[str]":
    return table.categorical[table.column(mark) or mark].astype(str)


def _rules(table: Table) -> "pd.Series[str]":
    return marked(table, "scored_with" if table.column("scored_with") else "version")


def _place(text: str) -> int | None:
    if re.fullmatch(r"\.[a-z]", text):
        return ascii_lowercase.index(text[1])
    if re.fullmatch(r"-9{0,15}[0-9]{2}", text):
        return int(text) + int("9" * (len(text) - 1))
    return None
