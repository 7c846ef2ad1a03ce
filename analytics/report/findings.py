"""What every section of a report is written from."""

from dataclasses import dataclass
from functools import cached_property

from analytics.dataset import Dataset
from analytics.plan import Plan
from analytics.psychometrics.keying import WHOLE, Key, keys
from analytics.report.wording import listed, shortened
from analytics.results import Results
from questionnaires.definition import Instrument
from questionnaires.kinds import NUMBER

LONGEST_LABEL = 120
FEW = 5


@dataclass(frozen=True)
class Findings:
    dataset: Dataset
    plan: Plan
    results: Results

    @property
    def instrument(self) -> Instrument:
        return self.dataset.instrument

    @cached_property
    def schedule(self) -> list[str]:
        """Every timepoint. Numbers that a plan has not ordered rise, or a line would zigzag."""
        timepoints = list(self.dataset.timepoints)
        if not self.plan.timepoints and all(map(NUMBER.fullmatch, timepoints)):
            return sorted(timepoints, key=float)
        return timepoints

    @cached_property
    def timepoints(self) -> list[str]:
        """Those at which somebody answered something."""
        return [timepoint for timepoint in self.schedule if self.responses(timepoint)]

    @cached_property
    def baseline(self) -> str:
        """Where verdicts are given: the plan's choice, or else the first timepoint with answers."""
        choices = (self.plan.structure_at, *self.dataset.timepoints)
        return next(choice for choice in choices if choice and choice in self.timepoints)

    @cached_property
    def sparse(self) -> list[str]:
        """Other timepoints with so few patients that their oddities are not worth listing."""
        return [t for t in self.timepoints if t != self.baseline and self.responses(t) < FEW]

    @cached_property
    def keys(self) -> dict[str, Key]:
        """The scales that have an internal consistency."""
        return keys(self.instrument)

    def responses(self, timepoint: str) -> int:
        forms = self.results.of("items", timepoint)
        return int(forms["forms"] - forms["blank"])

    def at_baseline(self, analysis: str, scale: str = "", term: str = "") -> dict[str, float]:
        return self.results.of(analysis, self.baseline, scale, term)

    def counts(self, item: str) -> list[float]:
        """How many gave each of an item's options at the baseline."""
        return [
            self.results.of("items", self.baseline, term=item, versus=str(option.value))["count"]
            for option in self.instrument.kind(item).options
        ]

    def scale_label(self, code: str) -> str:
        return "Whole instrument" if code == WHOLE else self.instrument.scale[code].label

    def item_label(self, code: str) -> str:
        return f"{code}: {shortened(self.instrument.item[code].label, LONGEST_LABEL)}"

    def when(self, *timepoints: str) -> str:
        """`at baseline`, but `at timepoints 0 and 1`."""
        if len(timepoints) > 2 and set(timepoints) == set(self.timepoints):
            return "at every timepoint"
        timepoints = tuple(sorted(timepoints, key=self.schedule.index))
        noun = "" if timepoints[0][:1].isalpha() else f"timepoint{'s' * (len(timepoints) > 1)} "
        return f"at {noun}{listed(timepoints)}"
