"""Scores beside the variables that they are compared with: at each timepoint, peak and AUC."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from analytics.dataset import Dataset
from analytics.plan import AUC, PEAK, Plan
from analytics.psychometrics.levels import as_numbers, named
from analytics.psychometrics.peak_and_auc import Course, has_course
from analytics.results import NoValue
from questionnaires.scoring import Column

NOT_NUMBERS = NoValue("The measure has values that are not numbers.")
UNORDERED = NoValue("The grouping changes over time and has no worst value.")


class AtTimepoint:
    """The scores and variables at one timepoint, as columns of the same patients in order."""

    def __init__(self, dataset: Dataset, timepoint: str, scores: pd.DataFrame) -> None:
        self.dataset, self.timepoint, self.scores = dataset, timepoint, scores
        self._measures: dict[str, Column | NoValue] = {}
        self._levels: dict[str, pd.Series[Any]] = {}

    def score(self, scale: str) -> Column:
        return self.scores[scale].to_numpy(float)

    def measure(self, name: str, scale: str) -> Column | NoValue:
        """Return a variable as numbers, to correlate with this scale."""
        if name not in self._measures:
            numbers = as_numbers(self.dataset.variable(name))
            self._measures[name] = NOT_NUMBERS if numbers is None else self._taken(name, numbers)
        return self._measures[name]

    def levels(self, name: str, scale: str) -> "pd.Series[Any] | NoValue":
        """Return a variable as each patient's group, to compare this scale by."""
        if name not in self._levels:
            self._levels[name] = named(self.dataset.variable(name).loc[self.scores.index])
        return self._levels[name]

    def _taken(self, name: str, numbers: "pd.Series[float]") -> Column:
        return np.asarray(numbers.loc[self.scores.index], float)


class SummaryMeasure(AtTimepoint):
    """The peak or the AUC, with a row per patient."""

    def __init__(self, dataset: Dataset, plan: Plan, timepoint: str, course: Course) -> None:
        self.course, self.timepoint, self._as_change = course, timepoint, plan.as_change
        scales = dataset.instrument.scales
        scores = {s.code: self._summed(dataset.scores[s.code], s.higher_is) for s in scales}
        super().__init__(dataset, timepoint, pd.DataFrame(scores, course.patients))

    def measure(self, name: str, scale: str) -> Column | NoValue:
        if name not in self._as_change:
            return super().measure(name, scale)
        if (numbers := as_numbers(self.dataset.variable(name))) is None:
            return NOT_NUMBERS
        # With one measurement there is no change, which is not a change of nothing.
        counts = self.course.given(numbers).groupby("patient").size().reindex(self.course.patients)
        change = self._at_peak(numbers, scale) - self.course.first(numbers)
        return change.where(counts > 1).to_numpy(float)

    def levels(self, name: str, scale: str) -> "pd.Series[Any] | NoValue":
        """Return each patient's group: a grade at its worst, or a phase at the scale's peak."""
        if name not in self._levels:
            values = self.dataset.variable(name)
            if not self._varies(name):
                self._levels[name] = named(self.course.first(values))
            elif (numbers := as_numbers(values)) is not None:
                worst = self.course.peak(numbers, self.dataset.about(name).higher_is)
                self._levels[name] = named(worst)
            else:
                return named(self._at_peak(values, scale)) if self.timepoint == PEAK else UNORDERED
        return self._levels[name]

    def _taken(self, name: str, numbers: "pd.Series[float]") -> Column:
        if not self._varies(name):
            return np.asarray(self.course.first(numbers), float)
        return np.asarray(self._summed(numbers, self.dataset.about(name).higher_is), float)

    def _summed(self, values: "pd.Series[float]", higher_is: str | None) -> "pd.Series[float]":
        is_peak = self.timepoint == PEAK
        return self.course.peak(values, higher_is) if is_peak else self.course.auc(values)

    def _at_peak(self, values: "pd.Series[Any]", scale: str) -> "pd.Series[Any]":
        higher_is = self.dataset.instrument.scale[scale].higher_is
        return self.course.at_peak_of(values, self.dataset.scores[scale], higher_is)

    def _varies(self, name: str) -> bool:
        if (known := self.dataset.about(name).varies) is not None:
            return known
        by_patient = self.dataset.variable(name).groupby(self.dataset.rows["patient"])
        return bool((by_patient.nunique() > 1).any())


def summed(dataset: Dataset, plan: Plan) -> Iterator[AtTimepoint]:
    if has_course(dataset):
        course = Course(dataset, plan)
        yield from (SummaryMeasure(dataset, plan, timepoint, course) for timepoint in (PEAK, AUC))


def timepoints_and_summaries(dataset: Dataset, plan: Plan) -> dict[str, AtTimepoint]:
    visits = (AtTimepoint(dataset, t, occasion.scores) for t, occasion in dataset.occasions.items())
    return {moment.timepoint: moment for moment in (*visits, *summed(dataset, plan))}
