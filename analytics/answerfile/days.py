"""Each row's day, from a column of days or counted from dates."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from analytics.answerfile.order import named_baseline
from analytics.plan import Plan
from candor_base.text.prose import counted
from spreadsheets.cells import Order, read_dates, read_numbers, shown
from spreadsheets.table import Table


def read(
    rows: pd.DataFrame, table: Table, plan: Plan, order: Order | None
) -> dict[str, "pd.Series[Any]"]:
    """Read `date` and `day`. Days from dates serve to order the timepoints, until `recounted`."""
    times = {}
    if plan.date:
        times["date"] = read_dates(table, plan.date, order)
        times["day"] = _since(rows.assign(**times), named_baseline(rows, plan))
    if plan.day:
        times["day"] = read_numbers(table, plan.day)
    return times


def recounted(rows: pd.DataFrame, plan: Plan, baseline: str) -> pd.DataFrame:
    """With dates alone, count each patient's days from the date of their baseline."""
    return rows.assign(day=_since(rows, baseline)) if plan.date and not plan.day else rows


def notes(rows: pd.DataFrame, plan: Plan, baseline: str) -> Iterator[str]:
    if plan.date and not plan.day:
        yield from _undated(rows.dropna(subset="date"), baseline)


def _since(rows: pd.DataFrame, baseline: str | None) -> "pd.Series[float]":
    """Count days from the baseline's date.

    A patient who has none is placed by their earliest date whose timepoint has a median day. If
    there is no such date, their earliest is day 0.
    """
    patients, timepoints = rows["patient"], rows["timepoint"]
    dates = rows["date"].map(lambda day: day.toordinal(), na_action="ignore").astype(float)
    start = dates.where(timepoints == baseline).groupby(patients).transform("first")
    implied = dates - (dates - start).groupby(timepoints).transform("median").round()
    by_date = pd.DataFrame({"date": dates, "implied": implied}).sort_values(["date", "implied"])
    start = start.fillna(by_date["implied"].groupby(patients).transform("first"))
    return dates - start.fillna(dates.groupby(patients).transform("min"))


def _undated(dated: pd.DataFrame, baseline: str) -> Iterator[str]:
    started = dated["patient"][dated["timepoint"] == baseline].nunique()
    if lacking := dated["patient"].nunique() - started:
        day = "its timepoint’s median day" if started else "day 0"
        yield (
            f"There is no date at {shown(baseline)} for {counted(lacking, 'patient')}. "
            f"The earliest date of each is taken to be {day}."
        )
