"""The patients of an outcomes report: their groups, and their scores side by side over time."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, combinations
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from pandas.api.types import is_numeric_dtype

from analytics.dataset import Dataset
from analytics.outcomes import attendance
from analytics.plan import ARM, Plan
from analytics.psychometrics.levels import named, ordered
from analytics.psychometrics.pairs import schedule

MOST_GROUPS = 8
MOST_IN_ALL_PAIRS = 3
LONGEST_BARE = 3
OF_A_VISIT = ["patient", "timepoint", "state", "reason"]


class Group(NamedTuple):
    term: str  # in the results table, such as `arm=A`
    label: str


EVERYONE = Group("", "All patients")


@dataclass(frozen=True, eq=False)
class Sample:
    dataset: Dataset
    plan: Plan

    @cached_property
    def attendance(self) -> pd.DataFrame:
        return attendance.of(self.dataset, schedule(self.dataset, self.plan))

    @cached_property
    def timepoints(self) -> list[str]:
        """Every timepoint in order. One that is asked but has no rows is placed by the titles."""
        order, titled = schedule(self.dataset, self.plan), list(self.dataset.titles)
        for asked in self.attendance["timepoint"].unique():
            if asked not in order:
                later = titled[titled.index(asked) :] if asked in titled else []
                order.insert(
                    min(map(order.index, set(later) & set(order)), default=len(order)), asked
                )
        return order

    @cached_property
    def scored(self) -> list[str]:
        """The timepoints at which somebody has a score."""
        met = set(self.dataset.rows["timepoint"][self.dataset.scores.notna().any(axis=1)])
        return [timepoint for timepoint in self.timepoints if timepoint in met]

    @cached_property
    def baseline(self) -> str:
        """The timepoint that change is counted from, or the next if it has no score. Else ""."""
        wanted = self.plan.baseline or self.dataset.baseline
        start = self.timepoints.index(wanted) if wanted in self.timepoints else 0
        return next((t for t in (*self.timepoints[start:], *self.scored) if t in self.scored), "")

    @cached_property
    def later(self) -> list[str]:
        """The scored timepoints after the baseline."""
        return self.scored[self.scored.index(self.baseline) + 1 :] if self.scored else []

    @cached_property
    def deaths(self) -> "pd.Series[float] | None":
        """The day of death of each patient who died, or None if deaths are not recorded."""
        rows = self.dataset.rows
        if self.dataset.deaths is not None or "death_day" not in rows:
            return self.dataset.deaths
        return rows.groupby("patient")["death_day"].min().dropna()

    @cached_property
    def patients(self) -> "pd.Index[str]":
        named_by = (frame["patient"] for frame in (self.attendance, self.dataset.rows))
        return pd.Index([str(patient) for patient in dict.fromkeys(chain(*named_by))])

    def scores(self, scale: str) -> pd.DataFrame:
        """Return a scale's scores, with a row per patient and a column per scored timepoint."""
        return self._wide(self.dataset.scores[scale])

    @cached_property
    def days(self) -> pd.DataFrame:
        """The day of each answer, laid out as the scores are."""
        return self._wide(self.dataset.rows.get("day", pd.Series(np.nan, self.dataset.rows.index)))

    def _wide(self, values: "pd.Series[float]") -> pd.DataFrame:
        rows, columns = self._places
        wide = np.full((len(self.patients), len(self.timepoints)), np.nan)
        wide[rows, columns] = values.to_numpy(float)
        return pd.DataFrame(wide, self.patients, self.timepoints)[self.scored]

    @cached_property
    def _places(self) -> tuple[Any, Any]:
        rows, timepoints = self.dataset.rows, pd.Index(self.timepoints)
        whose, when = pd.Index(rows["patient"]), pd.Index(rows["timepoint"])
        return self.patients.get_indexer(whose), timepoints.get_indexer(when)

    @cached_property
    def covariates(self) -> pd.DataFrame:
        """Each patient's covariates as numbers, with a column for each category but the first.

        A patient who lacks a covariate has NaN.
        """
        found = pd.DataFrame(index=self.patients)
        for name in self.plan.covariates:
            values = self.dataset.variable(name).groupby(self.dataset.rows["patient"]).first()
            values = values.reindex(self.patients)
            if is_numeric_dtype(values) and not self.dataset.about(name).levels:
                found[name] = values.astype(float)
                continue
            levels = named(values)
            for level in ordered(levels.dropna().unique())[1:]:
                found[f"{name}={level}"] = (levels == level).astype(float).where(levels.notna())
        return found

    @cached_property
    def column(self) -> str:
        """The name under which the dataset describes what is compared."""
        name = self.plan.compare or ""
        return self.plan.arm if name == ARM and ARM not in self.dataset.described else name

    @cached_property
    def levels(self) -> "pd.Series[Any]":
        """Each patient's first value of what is compared, or NaN."""
        dataset, name = self.dataset, self.plan.compare
        rows = dataset.rows
        if self.plan.compares_arms:
            # Rows without arms are blinded, whatever the attendance holds.
            is_open = ARM in rows and named(rows[ARM]).nunique() > 1
            frames = [f for f in (rows, self.attendance) if is_open and ARM in f]
            found = [named(frame[ARM]).set_axis(frame["patient"]) for frame in frames]
        elif name in dataset.attendance.columns.difference(OF_A_VISIT):
            found = [named(dataset.attendance[name]).set_axis(dataset.attendance["patient"])]
        elif name in dataset.characteristics:
            found = [named(dataset.characteristics[name])]
        else:
            order = rows["timepoint"].map(self.timepoints.index).to_numpy().argsort(kind="stable")
            found = [named(dataset.variable(name or "")).set_axis(rows["patient"]).iloc[order]]
        known = pd.concat(found).dropna() if found else pd.Series(dtype=object)
        return known[~known.index.duplicated()].reindex(self.patients).astype(object)

    @cached_property
    def groups(self) -> list[Group]:
        """The groups that are compared, the reference first, or none if results are pooled."""
        return [self._group(level) for level in self._in_order]

    @cached_property
    def _in_order(self) -> list[str]:
        met = ordered(self.levels.dropna().unique())
        declared = [level for level in self.dataset.about(self.column).levels if level in met]
        return list(dict.fromkeys([*declared, *met])) if 1 < len(met) <= MOST_GROUPS else []

    def _group(self, level: str) -> Group:
        """Make a group whose label can stand alone: `Arm 1` and `Stage II`, but `Placebo`."""
        labels = self.dataset.about(self.column).levels
        titles = [labels.get(other, other) for other in self._in_order]
        label, name = labels.get(level, level), self.dataset.label(self.column)
        if titles.count(label) > 1:
            label = f"{label} ({level})"
        elif max(map(len, titles)) <= LONGEST_BARE and label.isascii():
            label = f"{name[:1].upper()}{name[1:]} {label}"
        return Group(f"{self.plan.compare}={level}", label)

    @cached_property
    def terms(self) -> "pd.Series[Any]":
        """Each patient's group as its term, or NaN."""
        return self.levels.map(
            {v: g.term for v, g in zip(self._in_order, self.groups, strict=True)}
        )

    @cached_property
    def pairs(self) -> list[tuple[Group, Group]]:
        """The pairs to compare: all of them, or with many groups, each against the reference."""
        every = [(later, earlier) for earlier, later in combinations(self.groups, 2)]
        return every if len(self.groups) <= MOST_IN_ALL_PAIRS else every[: len(self.groups) - 1]

    @cached_property
    def asked(self) -> set[tuple[str, str]]:
        """Each group's term with each timepoint that is asked of it."""
        visits = self.attendance
        return set(zip(visits["patient"].map(self.terms), visits["timepoint"], strict=True))

    def endpoint_term(self, group: Group) -> str:
        """Return a group's term in an endpoint's rows, which name the arm's column as it is."""
        is_default = self.plan.compare == ARM and group.term
        return self.plan.arm + group.term.removeprefix(ARM) if is_default else group.term

    def members(self) -> Iterator[tuple[Group, "pd.Series[bool]"]]:
        """List everyone and then each group, with a mask of its patients."""
        yield EVERYONE, pd.Series(True, self.patients)
        yield from ((group, self.terms == group.term) for group in self.groups)

    @cached_property
    def by_group(self) -> Dataset:
        """The dataset with the groups as its cohorts, for the table of characteristics."""
        table = self.dataset.characteristics
        headings = [ARM, self.plan.arm] if self.plan.compares_arms else [self.column]
        if self.groups or self.plan.compares_arms:
            table = table.drop(columns=headings, errors="ignore")
        cohorts = {group.label: self.terms == group.term for group in self.groups}
        return replace(self.dataset, characteristics=table, cohorts=pd.DataFrame(cohorts))
