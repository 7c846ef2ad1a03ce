"""The data and results that every section of an outcomes report is written from."""

from functools import cached_property

from analytics.dataset import DIED, WITHDREW
from analytics.outcomes.differences import AVERAGE
from analytics.outcomes.sample import EVERYONE, Group, Sample
from analytics.report.findings import LONGEST_LEVEL, Findings
from analytics.report.wording import NONE, decimals_for, number, shortened
from questionnaires.kinds import NUMBER
from questionnaires.parts import Scale

Pair = tuple[Group, Group]


class Outcomes(Findings):
    @cached_property
    def sample(self) -> Sample:
        return Sample(self.dataset, self.plan)

    @cached_property
    def schedule(self) -> list[str]:
        return self.sample.timepoints

    @cached_property
    def timepoints(self) -> list[str]:
        return self.sample.scored

    @cached_property
    def baseline(self) -> str:
        return self.timepoints[0]

    @cached_property
    def course(self) -> list[str]:
        return []

    @property
    def groups(self) -> list[Group]:
        """The groups to show: those that are compared, or else everyone."""
        return self.sample.groups or [EVERYONE]

    @property
    def compared(self) -> str:
        """The name of what is compared, such as "arm", for the middle of a sentence."""
        label = self.dataset.label(self.sample.column)
        return "arm" if self.plan.compares_arms else f"“{label}”"

    @property
    def fates(self) -> list[str]:
        """The ways of leaving the study that the data record."""
        if self.dataset.has_attendance:
            return [WITHDREW, DIED]
        return [DIED] if "death_day" in self.dataset.rows else []

    def named(self, timepoint: str) -> str:
        """Return a timepoint's title, with the word "timepoint" before a bare number."""
        title = self.title(timepoint)
        return f"timepoint\u00a0{title}" if NUMBER.fullmatch(title) else title

    def name(self, group: Group) -> str:
        return shortened(group.label, LONGEST_LEVEL)

    def heading(self, group: Group) -> str:
        """Return the heading over a group's rows in a table, or "" if there are no groups."""
        return self.name(group) if self.sample.groups else ""

    def minus(self, pair: Pair) -> str:
        return " minus ".join(map(self.name, pair))

    def decimals(self, scale: Scale) -> int:
        return decimals_for(self.instrument.bounds(scale))

    def of(self, analysis: str, timepoint: str, scale: Scale, group: Group) -> dict[str, float]:
        return self.results.of(analysis, timepoint, scale.code, group.term)

    def difference(self, scale: Scale, pair: Pair, timepoint: str = AVERAGE) -> dict[str, float]:
        return self.results.of("difference", timepoint, scale.code, pair[0].term, pair[1].term)

    def why(self, analysis: str, *subject: str) -> str:
        """Return the reason for the first statistic of a subject that has no value, or ""."""
        return self._reasons.get((analysis, *subject, *[""] * (4 - len(subject))), "")

    @cached_property
    def _reasons(self) -> dict[tuple[str, ...], str]:
        return {row[:5]: row.note for row in reversed(self.results.gaps)}


def gain(scale: Scale, change: float) -> float:
    """Give a change or difference the sign that makes more mean better."""
    return change if scale.higher_is == "better" else -change


def favoured(scale: Scale, pair: Pair, found: dict[str, float]) -> Group | None:
    """Return the group that did better, if the interval of their difference excludes 0."""
    if "low" not in found or found["low"] <= 0 <= found["high"]:
        return None
    return pair[0] if gain(scale, found["estimate"]) > 0 else pair[1]


def signed(value: float | None, decimals: int) -> str:
    text = number(value, decimals)
    return f"+{text}" if value is not None and value > 0 and text.strip("0.") else text


def share(count: float | None, total: float) -> str:
    """Format a count with its percentage, such as `12 (40)`."""
    if count is None or not total:
        return NONE
    return f"{number(count)} ({number(100 * count / total)})"
