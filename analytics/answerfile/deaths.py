"""Each patient's day of death, which any of their rows may give."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from analytics.plan import Plan
from candor_base.refusal import MOST_LISTED
from candor_base.text.prose import listed
from spreadsheets.cells import read_numbers
from spreadsheets.table import Table


def read(rows: pd.DataFrame, table: Table, plan: Plan) -> dict[str, "pd.Series[float]"]:
    """Give each row its patient's `death_day`: the earliest, if their rows differ."""
    if not plan.death_day:
        return {}
    given = read_numbers(table, plan.death_day)
    return {"death_day": given.groupby(rows["patient"]).transform("min")}


def notes(rows: pd.DataFrame, table: Table, plan: Plan) -> Iterator[str]:
    """Point out a second day of death, and answers dated after a death."""
    if not plan.death_day:
        return
    if len(later := rows.index[read_numbers(table, plan.death_day) > rows["death_day"]]):
        yield (
            "A patient has more than one day of death. The earliest is used, and not the one on "
            f"{_places(later)}."
        )
    if len(late := rows.index[rows["day"] > rows["death_day"]]):
        yield (
            f"Check the days of death: the patient’s comes before the day on {_places(late)}. "
            "Those answers are kept, and the death counts only after them."
        )


def _places(rows: "pd.Index[Any]") -> str:
    return f"row{'s' * (len(rows) > 1)} {listed(map(str, rows), most=MOST_LISTED)}"
