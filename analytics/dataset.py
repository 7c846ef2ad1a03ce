"""The input of every analysis: one instrument's answers, with a row per patient and timepoint."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal, Self

import pandas as pd

from candor_base.text.multilingual import say
from questionnaires import scoring
from questionnaires.definition import Instrument
from questionnaires.parts import Scale

STATES = COMPLETED, MISSED, WITHDREW, DIED, NOT_DUE = (
    "completed",
    "missed",
    "withdrew",
    "died",
    "not due",
)


@dataclass(frozen=True)
class Variable:
    """What is known of a column of `variables` or `characteristics`, beyond its values."""

    label: str = ""
    higher_is: Literal["better", "worse"] | None = None  # unknown: its peak is its highest value
    varies: bool | None = None  # over time; unknown: it does if any patient has two values
    levels: Mapping[str, str] = field(default_factory=dict)  # value as text: label, in order

    @classmethod
    def of_scale(cls, instrument: Instrument, scale: Scale) -> Self:
        """Describe a scale. If it is one answer's points, that item's options are its levels."""
        is_an_answer = len(scale.items) == 1 and scale.score != "percent" and not scale.reverse
        options = instrument.kind(scale.items[0]).options if is_an_answer else ()
        levels = {f"{o.points:g}": say(o.label) for o in options if o.points is not None}
        label = scale.label if len(instrument.scales) == 1 else f"{instrument.name}: {scale.label}"
        return cls(label, scale.higher_is, varies=True, levels=levels)


@dataclass(frozen=True, eq=False)
class OtherVersionRows:
    """Rows from another version, with the items and scales that have changed since.

    Those items count as not shown, and those scales have no score.
    """

    rows: "pd.Index[Any]"
    items: frozenset[str]
    scales: frozenset[str]


@dataclass(frozen=True, eq=False)
class Occasion:
    """The rows of one timepoint. It may have none."""

    timepoint: str
    answers: pd.DataFrame  # the codes given, without those that a condition hides
    shown: pd.DataFrame  # whether each item was put
    points: pd.DataFrame  # what each answer counts for, before any reversal
    scores: pd.DataFrame
    answered: pd.DataFrame  # how many items each score rests on

    def __len__(self) -> int:
        return len(self.answers)


@dataclass(frozen=True, eq=False)
class Dataset:
    """One instrument's answers. `rows`, `answers` and `variables` share one index.

    `rows` has the text columns `patient` and `timepoint`, each pair once. It may have `arm`,
    `date`, `day` (since the patient's baseline; it brings peak and AUC), `death_day`, `seconds`
    (taken to answer) and `helped` (1 or 0).

    Numbers are floats, and NaN where unknown. `answers` is the
    frame that the scorer takes. `timepoints` gives their order. The rest is optional:

    - `variables`: a column for each name in `Plan.named_variables()`, of floats or text, with
      NaN for none. In a study a name is `arm`, `site`, `phase` (at the time of answering), a
      characteristic's code, or `instrument-code.scale` (its score at the same visit). A name
      with no column counts as never measured.
    - `baseline`: the timepoint that change is counted from. Earlier ones are only described. By
      default it is the first.
    - `deaths`: the day of each death, counted as `day` is and indexed by patient, with NaN if the
      day is unknown. None means that deaths are not recorded, unless `rows` has `death_day`.
    - `companions`: a study's other instruments that have a confirmatory endpoint, which share the
      correction for multiple tests.
    - `described`: a `Variable` for any column of `variables` or `characteristics`.
    - `titles`: what to call each timepoint in a report.
    - `characteristics`: Table 1, indexed by patient. A column of floats is summarised, and one
      of text is counted.
    - `cohorts`: on that same index, a column of booleans for each cohort, named by its title.
      Cohorts may overlap.
    - `expected`: how many forms were due at each timepoint, for the completion rate.
    - `attendance`: a row for each form that the protocol asks of a patient, answered or not, with
      `patient`, `timepoint`, `state` (one of `STATES`), the `reason` for a missed one, and perhaps
      `arm` and the column that `Plan.compare` names. Without it, the rows stand in for it.
    - `apart`: what rows from other versions do not count for.
    - `is_identified`: false where the patients are only a file's row numbers.
    - `notes`: what was assumed in reading a file.
    """

    instrument: Instrument
    rows: pd.DataFrame
    answers: pd.DataFrame
    timepoints: Sequence[str]
    variables: pd.DataFrame = field(default_factory=pd.DataFrame, kw_only=True)
    baseline: str | None = field(default=None, kw_only=True)
    deaths: "pd.Series[float] | None" = field(default=None, kw_only=True)
    companions: Sequence["Dataset"] = field(default=(), kw_only=True)
    described: Mapping[str, Variable] = field(default_factory=dict, kw_only=True)
    titles: Mapping[str, str] = field(default_factory=dict, kw_only=True)
    characteristics: pd.DataFrame = field(default_factory=pd.DataFrame, kw_only=True)
    cohorts: pd.DataFrame = field(default_factory=pd.DataFrame, kw_only=True)
    expected: Mapping[str, int] = field(default_factory=dict, kw_only=True)
    attendance: pd.DataFrame = field(default_factory=pd.DataFrame, kw_only=True)
    apart: Sequence[OtherVersionRows] = field(default=(), kw_only=True)
    is_identified: bool = field(default=True, kw_only=True)
    notes: tuple[str, ...] = field(default=(), kw_only=True)

    def __post_init__(self) -> None:
        if not self.rows.index.equals(self.answers.index):
            raise ValueError("rows and answers should have the same index")
        if unlisted := set(self.rows["timepoint"].unique()) - set(self.timepoints):
            raise ValueError(f"timepoints lacks {sorted(unlisted)}, whose rows would be lost")
        if self.has_attendance:
            if unknown := set(self.attendance["state"]) - set(STATES):
                raise ValueError(f"attendance has the unknown states {sorted(unknown)}")
            if self.attendance.duplicated(["patient", "timepoint"]).any():
                raise ValueError("attendance should have each patient once at a timepoint")

    @property
    def has_attendance(self) -> bool:
        return not self.attendance.empty

    @property
    def responses(self) -> int:
        """The number of rows with any answer."""
        return int(self.answers.notna().any(axis=1).sum())

    @property
    def patients(self) -> int:
        return int(self.rows["patient"].nunique())

    def variable(self, name: str) -> "pd.Series[Any]":
        """Return a variable's value for every row, or NaN if it was never measured."""
        if name in self.variables:
            return self.variables[name].reindex(self.rows.index)
        return pd.Series(float("nan"), self.rows.index)

    def about(self, name: str) -> Variable:
        return self.described.get(name, Variable())

    def label(self, name: str) -> str:
        return self.about(name).label or name

    @cached_property
    def scores(self) -> pd.DataFrame:
        return self._scored.values

    @cached_property
    def _scored(self) -> scoring.Scores:
        scored = scoring.score_valid(self.instrument, self.answers)
        for apart in self.apart:
            scored.values.loc[apart.rows, list(apart.scales)] = float("nan")
            scored.answered.loc[apart.rows, list(apart.scales)] = 0
        return scored

    @property
    def _shown(self) -> pd.DataFrame:
        shown = scoring.shown(self.instrument, self.answers)
        for apart in self.apart:
            shown.loc[apart.rows, list(apart.items)] = False
        return shown

    @cached_property
    def occasions(self) -> dict[str, Occasion]:
        """The rows of each timepoint, in order. They are scored once for all analyses."""
        frames = (
            scoring.visible(self.instrument, self.answers),
            self._shown,
            scoring.points(self.instrument, self.answers),
            self.scores,
            self._scored.answered,
        )
        positions = self.rows.groupby("timepoint", sort=False).indices
        return {
            timepoint: Occasion(timepoint, *(f.iloc[positions.get(timepoint, [])] for f in frames))
            for timepoint in self.timepoints
        }
