"""The patients of an outcomes report: their groups, and their scores side by side over time."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, combinations
from typing import Any, NamedTuple

import pandas as pd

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
        """The timepoints at which somebody has a score. The first is the baseline."""
        met = set(self.dataset.rows["timepoint"][self.dataset.scores.notna().any(axis=1)])
        return [timepoint for timepoint in self.timepoints if timepoint in met]

    @cached_property
    def patients(self) -> "pd.Index[str]":
        named_by = (frame["patient"] for frame in (self.attendance, self.dataset.rows))
        return pd.Index([str(patient) for patient in dict.fromkeys(chain(*named_by))])

    def scores(self, scale: str) -> pd.DataFrame:
        """Return a scale's scores, with a row per patient and a column per scored timepoint."""
        long = self.dataset.rows[["patient", "timepoint"]].assign(score=self.dataset.scores[scale])
        wide = long.pivot(index="patient", columns="timepoint", values="score")
        return wide.reindex(index=self.patients, columns=self.scored).astype(float)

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
