"""Who was asked at each timepoint, and whether they answered."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from analytics.dataset import COMPLETED, DIED, MISSED, Dataset

BLANK = "The form is blank"
SKIPPED = "No form, though a later one was answered"
STOPPED = "No form, then or later"


def of(dataset: Dataset, timepoints: Sequence[str]) -> pd.DataFrame:
    """Return the dataset's attendance, or derive it from its rows if it has none."""
    return dataset.attendance if dataset.has_attendance else _derived(dataset, timepoints)


def _derived(dataset: Dataset, timepoints: Sequence[str]) -> pd.DataFrame:
    """Derive attendance. Everyone is asked at each timepoint, unless their arm has no rows."""
    if dataset.rows.empty:
        return pd.DataFrame(columns=["patient", "timepoint", "state", "reason"], dtype=str)
    rows = dataset.rows.assign(
        place=dataset.rows["timepoint"].map({t: place for place, t in enumerate(timepoints)}),
        answered=dataset.answers.notna().any(axis=1),
    )
    if "arm" not in rows:
        rows["arm"] = ""
    patients = rows.groupby("patient", sort=False)
    places = pd.DataFrame({"timepoint": timepoints, "place": range(len(timepoints))})
    asked = patients["arm"].first().fillna("").reset_index().merge(places, how="cross")
    met = pd.MultiIndex.from_frame(rows[["arm", "place"]])
    passed_over = ~pd.MultiIndex.from_frame(asked[["arm", "place"]]).isin(met) & (
        asked["place"] < asked["arm"].map(rows.groupby("arm")["place"].max())
    )
    asked = asked[~passed_over | (asked["arm"] == "")]
    asked = asked.merge(rows[["patient", "timepoint", "answered"]], how="left")
    last = asked["patient"].map(rows[rows["answered"]].groupby("patient")["place"].max())
    completed, blank = asked["answered"].eq(True), asked["answered"].eq(False)
    is_over = ~(asked["place"] <= last)
    died = is_over & _has_died(asked, rows, timepoints)
    return asked[["patient", "timepoint", "arm"]].assign(
        state=np.select([completed, died], [COMPLETED, DIED], MISSED),
        reason=np.select([completed | died, blank, is_over], ["", BLANK, STOPPED], SKIPPED),
    )


def _has_died(
    asked: pd.DataFrame, rows: pd.DataFrame, timepoints: Sequence[str]
) -> "pd.Series[bool]":
    """Say who had died by each timepoint's median day of answering, as a file has no target day.

    A timepoint with no days counts as being no earlier than the one before it.
    """
    if "death_day" not in rows or "day" not in rows:
        return pd.Series(False, asked.index)
    medians = rows.groupby("timepoint")["day"].median().reindex(list(timepoints)).ffill().cummax()
    usual = asked["timepoint"].map(medians)
    return asked["patient"].map(rows.groupby("patient")["death_day"].min()) <= usual
