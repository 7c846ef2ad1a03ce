"""SPSS and Stata files as Candor writes them, with labels and declared missing values."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from pathlib import Path
from string import ascii_lowercase
from typing import Any

import numpy as np
import pandas as pd

from candor_base.refusal import Refusal
from spreadsheets.grid import as_text
from spreadsheets.writing.table import OWN_LABEL, Cell, LabelledTable, Variable

# pyreadstat names a set of Stata labels by its variable and a count. That name too must fit in 32
# characters and be unique, or q1 as the 12th and q11 as the 2nd would share their labels.
LONGEST_NAME = 27
LONGEST_SPSS_TEXT = 32_767
MOST_STATA_VARIABLES = 32_767
RESERVED = re.compile(
    r"all|and|by|eq|ge|gt|le|lt|ne|not|or|to|with|byte|double|float|if|in|int|long|using|str(l|\d+)",
    re.IGNORECASE,
)


def valid_names(variables: Sequence[Variable]) -> list[str]:
    """Make names that SPSS and Stata accept, unique in any letter case. Valid names go first."""
    plain = [_plain(variable.name) for variable in variables]
    labelled = [at for at, variable in enumerate(variables) if _stata_labels(variable)]
    counts = {at: str(count) for count, at in enumerate(labelled)}
    found, taken, label_sets = [""] * len(plain), set(), set()
    for at in sorted(range(len(plain)), key=lambda at: plain[at] != variables[at].name):
        name, turn = plain[at], 1
        while name.lower() in taken or (at in counts and name + counts[at] in label_sets):
            turn += 1
            name = f"{plain[at][: LONGEST_NAME - 1 - len(str(turn))]}_{turn}"
        taken.add(name.lower())
        if at in counts:
            label_sets.add(name + counts[at])
        found[at] = name
    return found


def save_spss(sheet: LabelledTable, path: Path) -> None:
    import pyreadstat

    named = _named(sheet)
    frame = _frame(sheet, named)
    for name, variable in named.items():
        if variable.type == "text" and any(
            len(text.encode()) > LONGEST_SPSS_TEXT for text in frame[name].unique()
        ):
            raise Refusal(f"A text in {variable.name} is too long for SPSS. Choose another format.")
    pyreadstat.write_sav(
        frame,
        path,
        file_label=_cut(OWN_LABEL + sheet.title, 60, 60),
        column_labels={n: _cut(_label(n, v), 255, 255) for n, v in named.items()},
        variable_value_labels={n: labels for n, v in named.items() if (labels := _spss_labels(v))},
        missing_ranges={n: _spss_missing(v) for n, v in named.items() if v.missing},
        variable_measure={n: _measure(v) for n, v in named.items()},
        variable_format={n: "F8.0" for n, v in named.items() if v.is_whole},
        row_compress=True,
    )


def save_stata(sheet: LabelledTable, path: Path) -> None:
    import pyreadstat

    named = _named(sheet)
    if len(named) > MOST_STATA_VARIABLES:
        raise Refusal(f"Stata holds {MOST_STATA_VARIABLES:,} variables. Choose another format.")
    frame = _frame(sheet, named)
    letters = {n: _letters(v) for n, v in named.items() if v.missing and v.type == "number"}
    for name, letter_of in letters.items():
        codes, distinct = pd.factorize(frame[name], use_na_sentinel=False)
        lettered = np.array([letter_of.get(n, n) for n in distinct.tolist()], dtype=object)
        frame[name] = pd.Series(lettered[codes], dtype=object)
    pyreadstat.write_dta(
        frame,
        path,
        file_label=_cut(OWN_LABEL + sheet.title, 80, 240),
        column_labels={n: _cut(_label(n, v), 80, 320) for n, v in named.items()},
        variable_value_labels={n: labels for n, v in named.items() if (labels := _stata_labels(v))},
        missing_user_values={name: list(of.values()) for name, of in letters.items()},
        version=14,
    )


def _plain(name: str) -> str:
    unaccented = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", name))
    plain = re.sub("[^A-Za-z0-9_]+", "_", unaccented).strip("_")
    if not plain[:1].isalpha() or RESERVED.fullmatch(plain):
        plain = f"v_{plain}"
    if len(plain) > LONGEST_NAME:  # the end tells timepoints apart
        plain = f"{plain[:13]}_{plain[-13:]}"
    return plain.rstrip("_")


def _named(sheet: LabelledTable) -> dict[str, Variable]:
    return dict(zip(valid_names(sheet.variables), sheet.variables, strict=True))


def _label(name: str, variable: Variable) -> str:
    """Return a variable's label, starting with its original name in brackets if that changed."""
    is_plain = name == variable.name and not variable.label.startswith("[")
    return variable.label if is_plain else f"[{variable.name}] {variable.label}"


def _cut(text: str, characters: int, size: int) -> str:
    """Shorten text to both limits, without splitting a letter from its accent or vowel sign."""
    text = " ".join(text.replace("\0", "").split())
    if len(text) <= characters and len(text.encode()) <= size:
        return text
    end = len(text[: characters - 1].encode()[: size - 3].decode(errors="ignore"))
    while end and unicodedata.category(text[end]).startswith("M"):
        end -= 1
    return f"{text[:end]}…"


def _frame(sheet: LabelledTable, named: dict[str, Variable]) -> pd.DataFrame:
    parts = {name: [_array((), variable)] for name, variable in named.items()}
    for block in sheet.blocks():
        for (name, variable), cells in zip(named.items(), block, strict=True):
            parts[name].append(_array(cells, variable))
    whole = ((name, np.concatenate(parts.pop(name))) for name in named)
    return pd.DataFrame({n: pd.Series(a, dtype=a.dtype, copy=False) for n, a in whole}, copy=False)


def _array(cells: Iterable[Cell], variable: Variable) -> Any:
    if variable.type == "text":
        texts = {cell: as_text(cell) for cell in set(cells)}
        return np.array([texts[cell] for cell in cells], dtype=object)
    return np.array(cells, dtype=float if variable.type == "number" else object)


def _measure(variable: Variable) -> str:
    return "nominal" if variable.type == "text" else "ordinal" if variable.values else "scale"


def _spss_labels(variable: Variable) -> dict[Any, str]:
    typed = as_text if variable.type == "text" else float
    meanings = (*variable.values.items(), *variable.missing.items())
    return {typed(code): _cut(meaning, 120, 120) for code, meaning in meanings}


def _spss_missing(variable: Variable) -> list[Any]:
    if variable.type == "text":
        return [str(code) for code in variable.missing][:3]
    return [{"lo": min(variable.missing), "hi": max(variable.missing)}]


def _letters(variable: Variable) -> dict[int, str]:
    return dict(zip(variable.missing, ascii_lowercase, strict=False))


def _stata_labels(variable: Variable) -> dict[Any, str]:
    """Return the value labels that Stata accepts, which are those of whole numbers."""
    if variable.type != "number":
        return {}
    labels: dict[Any, str] = {
        code: meaning
        for code, meaning in variable.values.items()
        if isinstance(code, int) and abs(code) < 2_000_000_000
    }
    labels |= {letter: variable.missing[code] for code, letter in _letters(variable).items()}
    return {code: _cut(meaning, 1000, 4000) for code, meaning in labels.items()}
