"""What a difference of means may be called, given the meaningful change and the deaths."""

from collections.abc import Iterable
from enum import Enum

from analytics.dataset import DIED
from analytics.outcomes.comparison import Pair
from analytics.outcomes.sample import Group
from analytics.report.document import Cell
from analytics.report.outcomes.findings import Outcomes, favoured
from analytics.report.wording import NONE, number
from candor_base.text.prose import listed
from questionnaires.parts import Scale

MORE_DEATHS = 0.05
"""A group's better scores are not called a benefit if this much more of it died."""


class Size(Enum):
    """Where a difference and its interval lie, against 0 and the meaningful change."""

    MEANINGFUL = "meaningful"  # not 0, and the estimate reaches it
    PERHAPS = "perhaps"  # not 0, and only the interval reaches it
    SMALL = "small"  # the whole interval is short of it
    UNJUDGED = "unjudged"  # not 0, on a scale that defines none
    UNCLEAR = "unclear"


def size_of(found: dict[str, float], meaningful: float | None) -> Size:
    is_clear = not found["low"] <= 0 <= found["high"]
    if meaningful is None:
        return Size.UNJUDGED if is_clear else Size.UNCLEAR
    if round(max(abs(found["low"]), abs(found["high"])), 9) < meaningful:
        return Size.SMALL
    if not is_clear:
        return Size.UNCLEAR
    return Size.MEANINGFUL if round(abs(found["estimate"]), 9) >= meaningful else Size.PERHAPS


def lost_more(outcomes: Outcomes, group: Group, pair: Pair, until: str = "") -> bool:
    """Say whether more of this group than of the other had died by a timepoint, or the last."""
    (other,) = (each for each in pair if each != group)
    own, theirs = (
        _died(outcomes, each, until or outcomes.timepoints[-1]) for each in (group, other)
    )
    if DIED not in own:
        return False
    return round(own[DIED] / own["enrolled"] - theirs[DIED] / theirs["enrolled"], 9) >= MORE_DEATHS


def deaths(outcomes: Outcomes, groups: Pair | None = None, until: str = "") -> str:
    """State the deaths in each group, and how many came by a timepoint if that is fewer."""
    if DIED not in outcomes.fates:
        return "Deaths are not recorded."
    flows = {group: _died(outcomes, group) for group in groups or outcomes.groups}
    counts = (
        f"{number(flow[DIED])} of {number(flow['enrolled'])}"
        + f" in {outcomes.name(group)}" * bool(group.term)
        for group, flow in flows.items()
    )
    by_then = [_died(outcomes, group, until)[DIED] for group in flows]
    if by_then == [flow[DIED] for flow in flows.values()]:
        return f"Deaths: {listed(counts)}."
    earlier = (
        f"{listed(map(number, by_then))} had died {outcomes.when(until).replace('at', 'by', 1)}"
    )
    return f"Deaths: {listed(counts)}; of those, {earlier}."


def _died(outcomes: Outcomes, group: Group, until: str = "") -> dict[str, float]:
    """Return a group's counts at a timepoint, or over the whole study if those are not known."""
    days, then = outcomes.sample.deaths, outcomes.results.of("attendance", until, term=group.term)
    is_dated = DIED in then and not then["not_due"] and (days is None or days.notna().all())
    return then if is_dated else outcomes.results.of("flow", term=group.term)


def cell(
    outcomes: Outcomes, scale: Scale, pair: Pair, found: dict[str, float], at: str = ""
) -> Cell:
    """Say in a table's cell what a difference amounts to."""
    if not found:
        return Cell(NONE, tone="muted")
    size, better = size_of(found, scale.meaningful_change), favoured(scale, pair, found)
    if size == Size.SMALL:
        return Cell("Less than meaningful", tone="muted")
    if not better:
        return Cell("Unclear", tone="muted")
    scored = f"{outcomes.name(better)} scored better"
    if lost_more(outcomes, better, pair, at):
        return Cell(f"{scored}, but more died")
    if size == Size.MEANINGFUL:
        return Cell(f"{scored}, meaningfully", tone="good")
    return Cell(scored + ", perhaps meaningfully" * (size == Size.PERHAPS))


def key(scales: Iterable[Scale]) -> str:
    """Explain the words of `cell`."""
    of_sizes = (
        "Meaningfully: the interval excludes 0 and the estimate reaches the meaningful change. "
        "Perhaps: only the interval reaches it. Less than meaningful: none of the interval does. "
    )
    is_judged = any(scale.meaningful_change for scale in scales)
    return of_sizes * is_judged + "Unclear does not show that the groups are alike."
