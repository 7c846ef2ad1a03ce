"""What a patient has only one of: an arm, and each covariate. Any of their rows may give it."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from analytics.answerfile import columns
from analytics.answerfile.faults import refuse
from analytics.plan import Plan
from analytics.psychometrics.levels import named
from candor_base.refusal import Fault
from spreadsheets.cells import shown
from spreadsheets.table import Table


def arms(rows: pd.DataFrame, table: Table, plan: Plan) -> dict[str, "pd.Series[str]"]:
    """Give each row its patient's arm, or "" if they have none."""
    if (given := columns.text(table, plan.arm)) is None:
        return {}
    given = given.where(given != "")
    refuse(f"{table.name} puts a patient in more than one arm:", _clashes(rows, given, "is in"))
    return {"arm": _first(rows, given).fillna("")}


def check_covariates(rows: pd.DataFrame, variables: pd.DataFrame, plan: Plan, name: str) -> None:
    """Refuse a covariate that varies within a patient."""
    given = (variables[covariate] for covariate in plan.covariates if covariate in variables)
    faults = (fault for values in given for fault in _clashes(rows, values, "has"))
    refuse(f"A covariate needs one value for each patient, but in {name} it varies:", faults)


def _first(rows: pd.DataFrame, given: "pd.Series[Any]") -> "pd.Series[Any]":
    return given.groupby(rows["patient"]).transform("first")


def _clashes(rows: pd.DataFrame, given: "pd.Series[Any]", verb: str) -> Iterator[Fault]:
    if not len(clashing := given.index[given.notna() & (given != _first(rows, given))]):
        return
    texts, patients = named(given), rows["patient"]
    firsts = {patient: row for row, patient in patients[given.notna()].drop_duplicates().items()}
    for row in clashing:
        first = firsts[patients[row]]
        yield Fault(
            f"row {row}, {given.name}",
            f"{shown(patients[row])} {verb} {shown(texts.at[row])} here, "
            f"but {verb} {shown(texts.at[first])} on row {first}",
        )
