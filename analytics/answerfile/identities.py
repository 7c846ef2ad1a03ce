"""Whose each row is, and of which timepoint."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from analytics.answerfile import columns, spellings
from analytics.answerfile.faults import refuse
from analytics.plan import Plan
from candor_base.refusal import Fault, Refusal
from spreadsheets.cells import shown
from spreadsheets.table import Table

BASELINE = "baseline"
MOST_TIMEPOINTS = 200


def read(table: Table, plan: Plan) -> pd.DataFrame:
    """Return each row's `patient` and `timepoint`. Refuse a blank, or a pair that repeats."""
    index = table.categorical.index
    patients, timepoints = columns.text(table, plan.patient), columns.text(table, plan.timepoint)
    if timepoints is None:
        timepoints = pd.Series(BASELINE, index)
    planned = (*plan.timepoints, *(timepoint for _, timepoint in plan.named_timepoints()))
    rows = pd.DataFrame(
        {
            "patient": pd.Series(index.astype(str), index) if patients is None else patients,
            "timepoint": timepoints.map(spellings.unified(timepoints, planned)),
        }
    )
    refuse(f"{table.name} does not say whose answers these are:", _blanks(rows, table, plan))
    if (count := len({*plan.timepoints, *rows["timepoint"].unique()})) > MOST_TIMEPOINTS:
        raise Refusal(
            f"{table.name} has {count:,} timepoints, and {MOST_TIMEPOINTS} is the most. "
            f"The column {plan.timepoint} should name visits, such as baseline, not dates."
        )
    refuse(f"{table.name} has more than one row for a patient at a timepoint:", _repeats(rows))
    return rows


def _blanks(rows: pd.DataFrame, table: Table, plan: Plan) -> Iterator[Fault]:
    named = {"patient": table.column(plan.patient), "timepoint": table.column(plan.timepoint)}
    for row, cells in rows[(rows == "").any(axis=1)].iterrows():
        for key, column in named.items():
            if not cells[key]:
                yield Fault(f"row {row}, {column}", f"is blank, and every row needs its {key}")


def _repeats(rows: pd.DataFrame) -> Iterator[Fault]:
    first: dict[tuple[str, str], Any] = {}
    for row, patient, timepoint in rows[rows.duplicated(keep=False)].itertuples():
        if (earlier := first.setdefault((patient, timepoint), row)) != row:
            message = f"{shown(patient)} already has row {earlier} at {shown(timepoint)}"
            yield Fault(f"row {row}", message)
