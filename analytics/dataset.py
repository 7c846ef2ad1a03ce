"""What every analysis starts from: one instrument's answers, a row a patient and timepoint."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import pandas as pd

from questionnaires import scoring
from questionnaires.definition import Instrument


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
    """`rows`, `answers` and `variables` share one index.

    `rows` has the text columns `patient` and `timepoint`, and perhaps `arm`, `day` and `date`.
    `answers` is the frame that the scorer takes. `variables` holds the plan's groups and
    comparators. `timepoints` gives their order. `notes` say what was assumed in reading a file.
    """

    instrument: Instrument
    rows: pd.DataFrame
    answers: pd.DataFrame
    timepoints: Sequence[str]
    variables: pd.DataFrame = field(default_factory=pd.DataFrame, kw_only=True)
    notes: tuple[str, ...] = field(default=(), kw_only=True)

    def __post_init__(self) -> None:
        if not self.rows.index.equals(self.answers.index):
            raise ValueError("rows and answers should have the same index")
        if unlisted := set(self.rows["timepoint"].unique()) - set(self.timepoints):
            raise ValueError(f"timepoints lacks {sorted(unlisted)}, whose rows would be lost")

    @property
    def patients(self) -> int:
        return int(self.rows["patient"].nunique())

    @cached_property
    def occasions(self) -> dict[str, Occasion]:
        """Each timepoint in order. All rows are scored once, however many analyses ask."""
        scores = scoring.score(self.instrument, self.answers)
        frames = (
            scoring.visible(self.instrument, self.answers),
            scoring.shown(self.instrument, self.answers),
            scoring.points(self.instrument, self.answers),
            scores.values,
            scores.answered,
        )
        positions = self.rows.groupby("timepoint", sort=False).indices
        return {
            timepoint: Occasion(timepoint, *(f.iloc[positions.get(timepoint, [])] for f in frames))
            for timepoint in self.timepoints
        }
