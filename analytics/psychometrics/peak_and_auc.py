"""Summarising each patient's scores over time as a peak and an area under the curve."""

from typing import Any, Literal

import pandas as pd

from analytics.dataset import Dataset
from analytics.plan import AUC, PEAK, Plan
from analytics.psychometrics.pairs import from_baseline, schedule


def has_course(dataset: Dataset) -> bool:
    """Say whether peak and AUC apply: there are days, and no timepoint has those names."""
    is_dated = "day" in dataset.rows and bool(dataset.rows["day"].notna().any())
    return is_dated and not {PEAK, AUC} & set(dataset.timepoints)


class Course:
    """The rows of the plan's period, or else from the baseline on, in order of time.

    Its methods take values on the dataset's index, and give a value for each patient.
    """

    def __init__(self, dataset: Dataset, plan: Plan) -> None:
        rows = dataset.rows
        order = {timepoint: place for place, timepoint in enumerate(schedule(dataset, plan))}
        days = rows["day"].astype(float) if "day" in rows else float("nan")
        rows = rows[["patient"]].assign(day=days, place=rows["timepoint"].map(order))
        if plan.period:
            rows = rows[rows["day"].between(*plan.period)]
        else:
            rows = rows[dataset.rows["timepoint"].isin(from_baseline(dataset, plan))]
        # One unknown day leaves only the schedule to say in what order a patient answered.
        is_dated = rows["day"].notna().groupby(rows["patient"]).transform("all").astype(bool)
        self.rows = rows.assign(when=rows["day"].where(is_dated, 0)).sort_values(["when", "place"])
        self.patients = pd.Index(self.rows["patient"].unique())

    def given(self, *columns: "pd.Series[Any]") -> pd.DataFrame:
        """Select the rows that have all these values, which become their columns 0, 1 and so on."""
        values = pd.concat(columns, axis=1, ignore_index=True).reindex(self.rows.index)
        return pd.concat([self.rows, values], axis=1)[values.notna().all(axis=1)]

    def first(self, values: "pd.Series[Any]") -> "pd.Series[Any]":
        return self.given(values).groupby("patient")[0].first().reindex(self.patients)

    def peak(self, values: "pd.Series[float]", higher_is: str | None) -> "pd.Series[float]":
        """Return each patient's worst value."""
        by_patient = self.given(values).groupby("patient")[0]
        worst: Literal["min", "max"] = "min" if higher_is == "better" else "max"
        return by_patient.agg(worst).reindex(self.patients)

    def auc(self, values: "pd.Series[float]") -> "pd.Series[float]":
        """Compute each patient's area by trapezoids, divided by the days that it spans."""
        rows = self.given(values).dropna(subset="day").sort_values("day", kind="stable")
        before = rows.groupby("patient")[["day", 0]].shift()
        width = rows["day"] - before["day"]
        parts = pd.DataFrame({"area": width * (rows[0] + before[0]) / 2, "width": width})
        sums = parts.groupby(rows["patient"]).sum()
        return (sums["area"] / sums["width"].where(sums["width"] > 0)).reindex(self.patients)

    def at_peak_of(
        self, values: "pd.Series[Any]", scores: "pd.Series[float]", higher_is: str
    ) -> "pd.Series[Any]":
        """Return the value on the day of the worst score, among the days that have both."""
        return worst_rows(self.given(scores, values), higher_is)[1].reindex(self.patients)


def worst_rows(rows: pd.DataFrame, higher_is: str | None) -> pd.DataFrame:
    """Select each patient's first row from `Course.given` on which column 0 is at its worst."""
    badness = rows[0].round(9) * (-1 if higher_is == "better" else 1)
    worst = rows[badness == badness.groupby(rows["patient"]).transform("max")]
    return worst.drop_duplicates("patient").set_index("patient")
