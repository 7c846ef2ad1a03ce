"""Reading a file of answers as a dataset, with the columns that the plan names."""

from collections.abc import Iterator
from itertools import islice
from typing import Any

import pandas as pd

from analytics.answerfile import columns
from analytics.dataset import Dataset
from analytics.plan import Plan
from candor_base.refusal import MOST_LISTED, Fault, Refusal, suggestion
from candor_base.text.prose import listed
from questionnaires.answerfile import read_answers
from questionnaires.definition import Instrument
from spreadsheets.cells import Order, read_dates, read_numbers, shown
from spreadsheets.table import Mark, Table, folded

BASELINE = "baseline"
MOST_TIMEPOINTS = 200


def read_dataset(
    instrument: Instrument,
    data: bytes | Table,
    *,
    name: str,
    plan: Plan,
    dates: Order | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    decimal: Mark | None = None,
    anonymous: bool = False,
) -> Dataset:
    """Read a file of answers as a dataset, indexed by the file's row numbers.

    With `anonymous`, a file with no column of patients or timepoints has one patient per row.
    """
    file = read_answers(
        instrument,
        data,
        name=name,
        missing=plan.missing,
        encoding=encoding,
        sheet=sheet,
        decimal=decimal,
    )
    table = file.table
    _refuse(f"{name} does not fit the plan:", _absent(instrument, table, plan, anonymous))
    rows = _identities(table, plan)
    _refuse(f"{name} does not say whose answers these are:", _blanks(rows, table, plan))
    timepoints = _ordered(rows, plan, name)
    _refuse(f"{name} has more than one row for a patient at a timepoint:", _repeats(rows))
    rows = rows.assign(**_arms(rows, table, plan), **_times(rows, table, plan, dates))
    notes = (*file.notes, *_assumed(table, plan, timepoints), *_late_rows(rows))
    return Dataset(
        instrument,
        rows.assign(**columns.burden(table, plan)),
        file.answers,
        timepoints,
        variables=columns.variables(instrument, file, plan),
        described=columns.described(instrument, plan),
        titles=plan.titles,
        characteristics=columns.characteristics(rows, table, plan),
        cohorts=columns.cohorts(rows, table, plan),
        expected=plan.expected,
        is_identified=bool(table.column(plan.patient)),
        notes=notes,
    )


def _refuse(summary: str, faults: Iterator[Fault]) -> None:
    if first := list(islice(faults, MOST_LISTED)):
        raise Refusal(summary, first, total=len(first) + sum(1 for _ in faults))


def _absent(instrument: Instrument, table: Table, plan: Plan, anonymous: bool) -> Iterator[Fault]:
    named = list(dict.fromkeys(plan.named_columns()))
    is_identified = not anonymous or table.column(plan.timepoint)
    if is_identified and not table.column(plan.patient) and ("patient", plan.patient) not in named:
        yield Fault("patient", "there is no such column; name it in a plan, as in `patient: id`")
    elsewhere = tuple(f"{other.code}." for other in plan.instruments)
    variables, own = set(plan.named_variables()), columns.own_scales(instrument)
    for key, column in named:
        is_scale = (key, column) in variables and (column in own or column.startswith(elsewhere))
        if not is_scale and not table.column(column):
            hint = suggestion(column, [*table.categorical.columns, *own])
            if not hint and "." in column:
                hint = "; for another instrument’s scale, name its file under `instruments`"
            yield Fault(key, f"there is no column called {column}{hint}")
    known = {number for number, _, _ in plan.hypotheses_on(instrument)}
    for number, hypothesis in enumerate(plan.hypotheses, 1):
        if number not in known and not hypothesis.scale.startswith(elsewhere):
            hint = suggestion(hypothesis.scale, [*instrument.scale, *own])
            message = f"{hypothesis.scale} is not a scale of {instrument.name}{hint}"
            yield Fault(f"hypotheses > entry {number}", message)


def _identities(table: Table, plan: Plan) -> pd.DataFrame:
    index = table.categorical.index
    patients, timepoints = columns.text(table, plan.patient), columns.text(table, plan.timepoint)
    if timepoints is None:
        timepoints = pd.Series(BASELINE, index)
    # `Week 2` and `week 2` are one timepoint, spelt as in the plan or else as first met.
    spellings: dict[str, str] = {}
    for spelling in (*plan.timepoints, *(t for _, t in plan.named_timepoints())):
        spellings.setdefault(folded(spelling), spelling)
    respelt = {given: spellings.setdefault(folded(given), given) for given in timepoints.unique()}
    return pd.DataFrame(
        {
            "patient": pd.Series(index.astype(str), index) if patients is None else patients,
            "timepoint": timepoints.map(respelt),
        }
    )


def _blanks(rows: pd.DataFrame, table: Table, plan: Plan) -> Iterator[Fault]:
    named = {"patient": table.column(plan.patient), "timepoint": table.column(plan.timepoint)}
    for row, cells in rows[(rows == "").any(axis=1)].iterrows():
        for key, column in named.items():
            if not cells[key]:
                yield Fault(f"row {row}, {column}", f"is blank, and every row needs its {key}")


def _ordered(rows: pd.DataFrame, plan: Plan, name: str) -> tuple[str, ...]:
    timepoints = tuple(dict.fromkeys([*plan.timepoints, *rows["timepoint"].unique()]))
    if len(timepoints) > MOST_TIMEPOINTS:
        raise Refusal(
            f"{name} has {len(timepoints):,} timepoints, and {MOST_TIMEPOINTS} is the most. "
            f"The column {plan.timepoint} should name visits, such as baseline, not dates."
        )
    return timepoints


def _repeats(rows: pd.DataFrame) -> Iterator[Fault]:
    first: dict[tuple[str, str], Any] = {}
    for row, patient, timepoint in rows[rows.duplicated(keep=False)].itertuples():
        if (earlier := first.setdefault((patient, timepoint), row)) != row:
            message = f"{shown(patient)} already has row {earlier} at {shown(timepoint)}"
            yield Fault(f"row {row}", message)


def _arms(rows: pd.DataFrame, table: Table, plan: Plan) -> dict[str, "pd.Series[str]"]:
    """Give each row its patient's arm, which may be written on any of their rows, or else ""."""
    if (given := columns.text(table, plan.arm)) is None:
        return {}
    arms = given.where(given != "").groupby(rows["patient"]).transform("first").fillna("")
    clashes = (
        Fault(
            f"row {row}, {given.name}",
            f"{shown(rows['patient'][row])} is in {shown(given[row])} here, "
            f"but in {shown(arms[row])} on an earlier row",
        )
        for row in given.index[(given != "") & (given != arms)]
    )
    _refuse(f"{table.name} puts a patient in more than one arm:", clashes)
    return {"arm": arms}


def _times(
    rows: pd.DataFrame, table: Table, plan: Plan, order: Order | None
) -> dict[str, "pd.Series[Any]"]:
    """Read dates and days. With only dates, days are counted from each patient's earliest date."""
    times = {}
    if plan.date:
        times["date"] = read_dates(table, plan.date, order)
        days = times["date"].map(lambda day: day.toordinal(), na_action="ignore").astype(float)
        times["day"] = days - days.groupby(rows["patient"]).transform("min")
    if plan.day:
        times["day"] = read_numbers(table, plan.day)
    if plan.death_day:
        times["death_day"] = read_numbers(table, plan.death_day)
    return times


def _assumed(table: Table, plan: Plan, timepoints: tuple[str, ...]) -> Iterator[str]:
    if not table.column(plan.patient):
        yield f"{table.name} has no column called patient, so each row is taken as one patient."
    if plan.timepoints and (unlisted := timepoints[len(plan.timepoints) :]):
        names = ", ".join(map(shown, unlisted))
        yield f"The plan’s timepoints do not list {names}, which the report puts last."
    for named in dict.fromkeys(timepoint for _, timepoint in plan.named_timepoints()):
        if named not in timepoints:
            hint = suggestion(named, timepoints)
            yield f"The plan names the timepoint {named}, which no row has{hint}."


def _late_rows(rows: pd.DataFrame) -> Iterator[str]:
    if "death_day" not in rows:
        return
    death = rows.groupby("patient")["death_day"].transform("min")
    if len(late := rows.index[rows["day"] > death]):
        places = f"row{'s' * (len(late) > 1)} {listed(map(str, late), most=MOST_LISTED)}"
        yield (
            f"Check the days of death: the patient’s comes before the day on {places}. "
            "Those answers are kept, and the death counts only after them."
        )
