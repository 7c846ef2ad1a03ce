"""The columns of a file beside its answers: variables, characteristics, cohorts and burden."""

from dataclasses import replace
from typing import Any

import pandas as pd

from analytics.dataset import Variable
from analytics.plan import Plan
from candor_base.refusal import MOST_LISTED, Fault, Refusal
from questionnaires import scoring
from questionnaires.answerfile import AnswerFile
from questionnaires.conditions import ORDERINGS
from questionnaires.definition import Instrument
from questionnaires.parts import Scale
from spreadsheets.cells import ColumnReader, is_blank, read_numbers, shown
from spreadsheets.numerals import Numerals, readings
from spreadsheets.table import Table, folded

MOST_CATEGORIES = 7
"""A characteristic with more different numbers than this is a measurement, such as age."""
YES_OR_NO = {"1": 1, "yes": 1, "y": 1, "true": 1, "0": 0, "no": 0, "n": 0, "false": 0}


def text(table: Table, name: str) -> "pd.Series[str] | None":
    column = table.column(name)
    return table.categorical[column].astype(str) if column else None


def own_scales(instrument: Instrument) -> dict[str, Scale]:
    """Return an instrument's scales by the names that a plan gives them."""
    return {f"{instrument.code}.{scale.code}": scale for scale in instrument.scales}


def variables(instrument: Instrument, file: AnswerFile, plan: Plan) -> pd.DataFrame:
    """Read the plan's variables: as numbers if correlated or compared with one, else as text."""
    tests = plan.condition.comparisons() if plan.condition else ()
    numeric = {*plan.comparators, *plan.anchors}
    numeric.update(name for h in plan.hypotheses if (name := h.comparator or h.anchor))
    numeric.update(
        test.item
        for test in tests
        if test.operator in ORDERINGS or any(not isinstance(v, str) for v in test.values)
    )
    items, own = {folded(code): code for code in instrument.item}, own_scales(instrument)
    found: dict[str, pd.Series[Any]] = {}
    for name in dict.fromkeys(name for _, name in plan.named_variables()):
        if name in own:
            found[name] = scoring.score_valid(instrument, file.answers).values[own[name].code]
        elif (item := items.get(folded(name))) and instrument.kind(item).is_numeric:
            unscored = [o.value for o in instrument.kind(item).options if not o.scored]
            found[name] = file.answers[item].mask(file.answers[item].isin(unscored))
        elif file.table.column(name) and name in plan.covariates and name not in numeric:
            found[name] = _covariate(file.table, name, plan)
        elif file.table.column(name):
            found[name] = (read_numbers if name in numeric else _categories)(file.table, name)
    return pd.DataFrame(found, index=file.answers.index)


def described(instrument: Instrument, plan: Plan) -> dict[str, Variable]:
    """Describe the instrument's scales and the plan's columns. The plan takes precedence."""
    found = {name: Variable.of_scale(instrument, s) for name, s in own_scales(instrument).items()}
    for name, given in plan.columns.items():
        known = found.get(name, Variable())
        found[name] = replace(
            known,
            label=given.label or known.label,
            higher_is=given.higher_is or known.higher_is,
            levels={level: level for level in given.levels} or known.levels,
        )
    return found


def characteristics(rows: pd.DataFrame, table: Table, plan: Plan) -> pd.DataFrame:
    """Return each patient's first value of each characteristic. By default, use the arm."""
    names = plan.characteristics or ((plan.arm,) if "arm" in rows else ())
    found = pd.DataFrame({name: _characteristic(table, name, plan) for name in names}, rows.index)
    return found.groupby(rows["patient"], sort=False).first()


def cohorts(rows: pd.DataFrame, table: Table, plan: Plan) -> pd.DataFrame:
    """Return each patient's cohorts: all those that any of their rows names."""
    if not plan.cohort:
        return pd.DataFrame()
    named = _categories(table, plan.cohort)
    return pd.get_dummies(named).groupby(rows["patient"], sort=False).any()


def burden(table: Table, plan: Plan) -> dict[str, "pd.Series[float]"]:
    found = {}
    if plan.seconds:
        found["seconds"] = seconds = read_numbers(table, plan.seconds)
        if len(negative := seconds.index[seconds < 0]):
            faults = [
                Fault(f"row {r}, {plan.seconds}", "is under 0") for r in negative[:MOST_LISTED]
            ]
            raise Refusal(f"{table.name} has impossible times:", faults, total=len(negative))
    if plan.helped:
        reader = ColumnReader(table)
        found["helped"] = reader.read(plan.helped, _yes_or_no, float)
        reader.refuse_faults(f"{table.name} does not say who needed help:")
    return found


def _yes_or_no(cell: str) -> float | None:
    if folded(cell) not in YES_OR_NO and not is_blank(cell):
        raise ValueError(f"{shown(cell)} is not yes, no, 1 or 0")
    return YES_OR_NO.get(folded(cell))


def _categories(table: Table, name: str) -> "pd.Series[Any]":
    texts = table.categorical[table.column(name) or name].astype(str)
    return texts.mask(texts.isin(list(filter(is_blank, texts.unique()))))


def _covariate(table: Table, name: str, plan: Plan) -> "pd.Series[Any]":
    """Read a column as numbers if most of its cells are, unless the plan lists its levels."""
    categories = _categories(table, name)
    counts = categories.value_counts()
    numbers = sum(count for cell, count in counts.items() if readings(str(cell)))
    if 2 * numbers <= counts.sum() or (name in plan.columns and plan.columns[name].levels):
        return categories
    try:
        return read_numbers(table, name)
    except Refusal as refusal:
        summary = (
            f"The covariate {name} is mostly numbers. Correct these cells of {table.name}, or "
            "list its `levels` under `columns` in the plan if it has categories:"
        )
        raise Refusal(summary, refusal.faults, total=refusal.total) from None


def _characteristic(table: Table, name: str, plan: Plan) -> "pd.Series[Any]":
    """Read a column as numbers if it is mostly numbers of many values, or else as categories."""
    categories = _categories(table, name)
    texts = list(categories.dropna().unique())
    numerals = Numerals(table, texts)
    numbers = sum(numerals.read(cell) is not None for cell in texts)
    is_listed = name == plan.arm or (name in plan.columns and plan.columns[name].levels)
    is_measured = numbers > max(MOST_CATEGORIES, len(texts) / 2) and not is_listed
    return read_numbers(table, name) if is_measured else categories
