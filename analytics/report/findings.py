"""The data, plan and results that every section of a report is written from."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from analytics.dataset import Dataset
from analytics.plan import AUC, PEAK, Plan
from analytics.psychometrics.item_direction import WHOLE, Key, keys
from analytics.psychometrics.levels import ordered
from analytics.psychometrics.pairs import schedule, verdict_choices
from analytics.psychometrics.peak_and_auc import has_course
from analytics.psychometrics.summary_measures import AtTimepoint, timepoints_and_summaries
from analytics.report.wording import shortened
from analytics.results import Results
from candor_base.text.prose import listed
from questionnaires.definition import Instrument

LONGEST_LABEL = 120
LONGEST_LEVEL = 40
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
        return schedule(self.dataset, self.plan)

    @cached_property
    def timepoints(self) -> list[str]:
        """The timepoints at which somebody answered something."""
        return [timepoint for timepoint in self.schedule if self.responses(timepoint)]

    @cached_property
    def baseline(self) -> str:
        """The timepoint of the verdicts: the plan's choice, or else the baseline."""
        return next(t for t in verdict_choices(self.dataset, self.plan) if t in self.timepoints)

    @cached_property
    def sparse(self) -> list[str]:
        """Timepoints other than the baseline with too few patients for their gaps to be listed."""
        return [t for t in self.timepoints if t != self.baseline and self.responses(t) < FEW]

    @cached_property
    def keys(self) -> dict[str, Key]:
        """The direction of each item, for the scales that have an internal consistency."""
        return keys(self.instrument)

    def responses(self, timepoint: str) -> int:
        forms = self.results.of("items", timepoint)
        return int(forms["forms"] - forms["blank"])

    def at_baseline(self, analysis: str, scale: str = "", term: str = "") -> dict[str, float]:
        return self.results.of(analysis, self.baseline, scale, term)

    def counts(self, item: str) -> list[float]:
        """Count the patients who chose each of an item's options at the baseline."""
        return [
            self.results.of("items", self.baseline, term=item, versus=str(option.value))["count"]
            for option in self.instrument.kind(item).options
        ]

    def scale_label(self, code: str) -> str:
        return "Whole questionnaire" if code == WHOLE else self.instrument.scale[code].label

    def item_label(self, code: str) -> str:
        return f"{code}: {shortened(self.instrument.item[code].label, LONGEST_LABEL)}"

    @cached_property
    def moments(self) -> dict[str, AtTimepoint]:
        return timepoints_and_summaries(self.dataset, self.plan)

    @cached_property
    def course(self) -> list[str]:
        """Peak and AUC, if they are computed and wanted."""
        return [PEAK, AUC] if has_course(self.dataset) and self._wants_course else []

    @property
    def _wants_course(self) -> bool:
        """Whether the plan asks for peak and AUC, or there are more than two timepoints."""
        plan = self.plan
        is_named = any(h.at in (PEAK, AUC) for _, _, h in plan.hypotheses_on(self.instrument))
        return bool(plan.period) or is_named or len(self.timepoints) > 2

    def featured(self, timepoints: Sequence[str]) -> list[str]:
        """Choose the timepoints that get full tables: the baseline or first, and peak and AUC."""
        visits = [t for t in timepoints if t not in self.course]
        first = [self.baseline] if self.baseline in visits else visits[:1]
        return [*first, *(t for t in timepoints if t in self.course)]

    def levels(self, analysis: str, name: str, timepoints: Sequence[str]) -> list[str]:
        met = {level for t in timepoints for level in self.results.levels(analysis, t, name)}
        return self.in_order(name, ordered(met))

    def in_order(self, name: str, levels: list[str]) -> list[str]:
        """Order a variable's levels, with the declared ones first."""
        declared = [level for level in self.dataset.about(name).levels if level in levels]
        return list(dict.fromkeys([*declared, *levels]))

    def level_label(self, name: str, level: str) -> str:
        return shortened(self.dataset.about(name).levels.get(level, level), LONGEST_LEVEL)

    def measure_label(self, name: str, timepoint: str) -> str:
        is_change = timepoint in self.course and name in self.plan.as_change
        return self.dataset.label(name) + ", change to the peak" * is_change

    def title(self, timepoint: str) -> str:
        if timepoint in self.course:
            return "Peak" if timepoint == PEAK else "AUC"
        return self.dataset.titles.get(timepoint, timepoint)

    def from_to(self, pair: tuple[str, str]) -> str:
        return " → ".join(map(self.title, pair))

    def between(self, pair: tuple[str, str]) -> str:
        """Name a pair of timepoints, to follow the word `between`."""
        return self._in_prose(pair)

    def when(self, *timepoints: str) -> str:
        """Name timepoints in a phrase, such as `at baseline` or `at timepoints 0 and 1`."""
        if len(timepoints) > 2 and set(timepoints) - set(self.course) == set(self.timepoints):
            return "at every timepoint"
        order = {t: place for place, t in enumerate([*self.schedule, PEAK, AUC])}
        return f"at {self._in_prose(sorted(timepoints, key=lambda t: order.get(t, len(order))))}"

    def _in_prose(self, timepoints: Sequence[str]) -> str:
        titles = self.dataset.titles
        names = [f"“{titles[t]}”" if t in titles else "AUC" if t == AUC else t for t in timepoints]
        is_bare = not names[0][:1].isalpha() and timepoints[0] not in titles
        return f"timepoint{'s' * (len(names) > 1)} " * is_bare + listed(names)
