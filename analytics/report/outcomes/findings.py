"""The data and results that every section of an outcomes report is written from."""

from functools import cached_property

from analytics.dataset import DIED, WITHDREW
from analytics.endpoint import Endpoint
from analytics.outcomes import flow
from analytics.outcomes.comparison import AVERAGE, FEW, Pair
from analytics.outcomes.sample import EVERYONE, Group, Sample
from analytics.report.findings import LONGEST_LEVEL, Findings
from analytics.report.wording import NONE, decimals_for, number, shortened
from analytics.results import Subject
from questionnaires.kinds import NUMBER
from questionnaires.parts import Scale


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
        return self.sample.baseline

    @property
    def later(self) -> list[str]:
        return self.sample.later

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

    @cached_property
    def fates(self) -> list[str]:
        """The ways of leaving the study that the data record."""
        return [fate for fate in (WITHDREW, DIED) if fate not in flow.unrecorded(self.sample)]

    @cached_property
    def endpoints(self) -> list[tuple[Endpoint, Scale]]:
        return list(self.plan.endpoints_on(self.instrument))

    @property
    def with_reference(self) -> list[Pair]:
        """The pairs that an endpoint compares: each other group with the first."""
        return [(group, self.sample.groups[0]) for group in self.sample.groups[1:]]

    def subject(
        self, endpoint: Endpoint, group: Group = EVERYONE, versus: Group = EVERYONE
    ) -> Subject:
        """Return the subject of an endpoint's rows: for all patients, a group, or a pair."""
        scale, terms = (
            dict(self.endpoints)[endpoint],
            map(self.sample.endpoint_term, (group, versus)),
        )
        return Subject(endpoint.analysis, "", scale.code, *terms)

    def result(self, endpoint: Endpoint, *groups: Group) -> dict[str, float]:
        return self.results.of(*self.subject(endpoint, *groups))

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
        """Return a difference, if it has an estimate. A lone timepoint is its own average."""
        at = self.baseline if len(self.timepoints) == 1 else timepoint
        found = self.results.of("difference", at, scale.code, pair[0].term, pair[1].term)
        return found if "estimate" in found else {}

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
    """Format a count with its percentage, such as `12 (40%)`. A few patients get no percentage."""
    if count is None or not total:
        return NONE
    return number(count) + f" ({number(100 * count / total)}%)" * (total >= FEW)
