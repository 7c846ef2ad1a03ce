"""What a panel said, as content validity indices (Polit and Beck 2006). It needs no database."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from statistics import fmean
from typing import NamedTuple, Self

CRITERIA = (
    "It matters to patients",
    "Patients will find it easy to understand",
    "It plainly belongs to what is being measured",
    "Its answers suit the question",
    "Patients will differ in their answers",
    "Its answers rise in order, by even steps",
    "It is ethical to ask",
)
"""After the seven of Lugo-Alonso and colleagues (2017)."""
CLARITY = "Clear to patients"
"""The one thing that patients rate."""

SCORES = (1, 2, 3, 4)
AGREES_FROM = 3
GOOD = 0.78
FEWEST_RATERS = 3
"""Polit, Beck and Owen (2007) take GOOD or more, from so many raters, for good content validity."""


class Tally(NamedTuple):
    """Of those who rated an item on a criterion, how many gave it 3 or 4."""

    agreed: int
    raters: int

    @classmethod
    def of(cls, scores: Iterable[int]) -> Self:
        agreements = [score >= AGREES_FROM for score in scores]
        return cls(sum(agreements), len(agreements))

    @property
    def cvi(self) -> float:
        return self.agreed / self.raters

    @property
    def is_low(self) -> bool:
        """Whether the index is under the cut-off at two decimals, as the cut-off is 7/9 rounded."""
        return self.raters >= FEWEST_RATERS and round(self.cvi, 2) < GOOD


class ScaleIndex(NamedTuple):
    average: float
    universal: float
    items: int


@dataclass(frozen=True)
class Comment:
    rater: str
    text: str
    earlier_wording: str = ""


@dataclass(frozen=True)
class Rated:
    id: str
    code: str
    text: str
    is_removed: bool
    tallies: Mapping[str, Tally]  # by criterion, for those that anybody rated
    outdated: int  # raters who have rated only an earlier wording
    comments: Sequence[Comment]
    decision: str = ""
    reason: str = ""
    unmet: str = ""  # how the draft differs from what was decided


@dataclass(frozen=True)
class Summary:
    criteria: Sequence[str]  # the experts'
    experts: int
    patients: int
    set_aside: int
    items: Sequence[Rated]

    @property
    def columns(self) -> list[str]:
        """The criteria to show: those of each group that has rated something."""
        return [*self.criteria] * bool(self.experts) + [CLARITY] * bool(self.patients)

    @property
    def kept(self) -> list[Rated]:
        return [item for item in self.items if not item.is_removed]

    def scale(self, criterion: str) -> ScaleIndex | None:
        """Compute S-CVI/Ave, the mean I-CVI, and S-CVI/UA, the share of items all agree on.

        Items that were removed, or whose current wording nobody has rated, are left out.
        """
        found = [item.tallies[criterion] for item in self.kept if criterion in item.tallies]
        if not found:
            return None
        return ScaleIndex(fmean(t.cvi for t in found), fmean(t.cvi == 1 for t in found), len(found))
