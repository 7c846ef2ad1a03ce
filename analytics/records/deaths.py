"""A study's deaths, as far as it can know of them."""

from collections.abc import Iterator, Sequence

import pandas as pd

from candor_base.text.prose import counted
from patients.day_counts import DayCounts
from patients.models import Patient


def days_of_death(patients: Sequence[Patient], counts: DayCounts) -> "pd.Series[float] | None":
    """Build `Dataset.deaths`. It is None if no patient's death would be on record."""
    if patients and not any(patient.is_survival_known for patient in patients):
        return None
    dead = {patient.code: counts.death_of(patient) for patient in patients if patient.has_died}
    return pd.Series(list(dead.values()), pd.Index(list(dead), dtype=str, name="patient"), float)


def cautions(
    patients: Sequence[Patient], deaths: "pd.Series[float] | None", rows: pd.DataFrame
) -> Iterator[str]:
    """Say what is unknown or doubtful about the deaths."""
    if deaths is None:
        return
    if unknown := sum(not patient.is_survival_known for patient in patients):
        yield (
            f"Deaths are not recorded for {unknown:,} of the {len(patients):,} patients, who were "
            "imported with no column of deaths. More may have died than are counted here."
        )
    if undated := int(deaths.isna().sum()):
        yield (
            f"For {counted(undated, 'death')}, the number of days since baseline is unknown. Such "
            "a death is counted in the flow of patients, but is no event in an endpoint."
        )
    if late := rows["patient"][rows["day"] > deaths.reindex(rows["patient"]).to_numpy()].nunique():
        yield (
            f"Check the days of death: {counted(late, 'patient')} answered after theirs. "
            "Those answers are kept, and the death counts only after them."
        )
