"""Blanking missing codes and unifying spellings, in the columns of values that a plan names."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from analytics.answerfile import spellings
from analytics.plan import Plan
from candor_base.text.prose import counted, listed
from questionnaires.answerfile import AnswerFile
from spreadsheets.cells import is_blank, shown
from spreadsheets.numerals import Numerals, readings
from spreadsheets.table import Table, folded

MOST_NAMED = 8


def cleaned(file: AnswerFile, plan: Plan) -> AnswerFile:
    """Return the file with those columns cleaned, and a note of each change."""
    table, cells = file.table, {}
    taken: dict[str, Counter[str]] = {str(code): Counter() for code in plan.missing}
    respellings: list[str] = []
    items = {table.column(str(item)): answers for item, answers in file.answers.items()}
    for column in _of_values(table, plan):
        texts, declared = table.categorical[column].astype(str), _declared(table, column, plan)
        codes = texts.map(_missing_codes(table, column, plan, declared))
        if column in items:  # a valid answer to an item is never a missing code
            codes = codes.where(items[column].isna())
        for code, count in codes.value_counts().items():
            taken[str(code)][column] = count
        texts = texts.mask(codes.notna(), "")
        respelt = {
            text: spelling
            for text, spelling in sorted(spellings.unified(texts, declared).items())
            if text != spelling and not is_blank(text) and not readings(text)
        }
        if respelt:
            respellings.append(_respelling(column, respelt))
        cells[column] = texts.replace(respelt).astype("category")
    kept = {name: table.categorical[name] for name in table.categorical.columns} | cells
    return replace(
        file,
        table=replace(table, categorical=pd.DataFrame(kept, copy=False)),
        notes=(*file.notes, *_takings(taken), *respellings),
    )


def _of_values(table: Table, plan: Plan) -> list[str]:
    """List the arm's column and those that the plan names, except identifiers and days."""
    exact = (plan.patient, plan.timepoint, plan.date, plan.day, plan.death_day)
    spared = {None, *(table.column(name) for name in exact if name)}
    names = (plan.arm, *(name for _, name in plan.named_columns()))
    return [str(found) for found in dict.fromkeys(map(table.column, names)) if found not in spared]


def _declared(table: Table, column: str, plan: Plan) -> list[str]:
    """List the values that the plan spells out for a column."""
    tests = plan.condition.comparisons() if plan.condition else ()
    stated = [
        *((name, described.levels) for name, described in plan.columns.items()),
        *((h.group, h.levels or ()) for h in plan.hypotheses if h.group),
        *((test.item, [v for v in test.values if isinstance(v, str)]) for test in tests),
    ]
    return [value for name, values in stated if folded(name) == folded(column) for value in values]


def _missing_codes(table: Table, column: str, plan: Plan, declared: list[str]) -> dict[str, str]:
    """Map each text that is a missing code to that code. A declared level is never one."""
    codes = {readings(str(c)).get(".", folded(str(c))): str(c) for c in plan.missing}
    texts = table.categorical[column].cat.categories.tolist() if codes else []
    numerals, levels, found = Numerals(table, texts), set(map(folded, declared)), {}
    for text in texts:
        try:
            number = numerals.read(text)
        except ValueError:  # ambiguous, which is refused if the column is read as numbers
            number = None
        meaning = folded(text) if number is None else number
        if meaning in codes and folded(text) not in levels:
            found[text] = codes[meaning]
    return found


def _takings(taken: dict[str, Counter[str]]) -> Iterator[str]:
    for code, counts in taken.items():
        if counts:
            places = listed(f"{counted(n, 'cell')} of {column}" for column, n in counts.items())
            yield f"The missing code {shown(code)} is read as no value in {places}."


def _respelling(column: str, respelt: dict[str, str]) -> str:
    changes = (f"“{shown(text)}” is read as “{shown(new)}”" for text, new in respelt.items())
    return (
        f"In {column}, values that differ only in letter case or spaces are one value: "
        f"{listed(changes, most=MOST_NAMED)}."
    )
