"""A protocol: who is asked what, and when. See docs/protocols.md."""

from collections.abc import Collection, Iterable, Iterator
from functools import cached_property
from typing import Any

from pydantic import Field

from candor_base.definitions import Definition, Name, Problem, repeated
from candor_base.refusal import suggestion
from candor_base.text.multilingual import Language
from candor_base.yaml import Place
from studies.alert_rules import AlertRule
from studies.offsets import parse_limit
from studies.parts import (
    MOST_OCCASIONS,
    Characteristic,
    Cohort,
    Label,
    Occasion,
    Reminders,
    SiteEntry,
    Timepoint,
    Title,
)

ENROLLED = "enrolled"
"""The event that every patient has, whether or not the protocol lists it."""


class Protocol(Definition):
    code: Name
    title: Title
    description: str | None = None
    languages: tuple[Language, ...] = Field(min_length=1)
    sites: tuple[SiteEntry, ...] = ()
    arms: tuple[Label, ...] = ()
    cohorts: tuple[Cohort, ...] = ()
    characteristics: tuple[Characteristic, ...] = ()
    events: tuple[Name, ...] = ()
    timepoints: tuple[Timepoint, ...] = Field(min_length=1)
    # For an instrument, the items that may not be skipped, or [all].
    required: dict[str, tuple[str, ...]] = {}
    alerts: tuple[AlertRule, ...] = ()
    reminders: Reminders = Reminders()
    # The first analysis plan. `analytics` reads it.
    analysis: dict[str, Any] = {}

    def problems(self) -> Iterator[Problem]:
        return problems(self)

    @cached_property
    def occasions(self) -> dict[str, Occasion]:
        return {each.code: each for point in self.timepoints for each in point.occasions()}

    @property
    def instruments(self) -> list[str]:
        return list(dict.fromkeys(code for point in self.timepoints for code in point.instruments))

    @property
    def dated_events(self) -> list[str]:
        """The events whose dates staff give, apart from enrolment."""
        return [event for event in self.events if event != ENROLLED]

    @property
    def retests(self) -> tuple[str, ...]:
        """The visits that only a cohort has, after another visit. Charts over time omit them."""
        found = self.occasions.items()
        return tuple(code for code, o in found if o.timepoint.follows and o.timepoint.cohorts)

    @property
    def treatment(self) -> tuple[str, str] | None:
        """The event whose name ends in `start`, and the name that its `end` would have."""
        start = next((name for name in self.events if name.endswith("start")), None)
        return (start, start.removesuffix("start") + "end") if start else None

    @property
    def used_events(self) -> list[str]:
        """The events that some visit is counted from, or repeats until."""
        used = {point.anchor for point in self.timepoints}
        used |= {
            parse_limit(t.repeat.until)[0] for t in self.timepoints if t.repeat and t.repeat.until
        }
        return [event for event in (ENROLLED, *self.dated_events) if event in used]

    def may_skip(self, instrument: str, item: str) -> bool:
        return not {item, "all"} & set(self.required.get(instrument, ()))


def problems(protocol: Protocol) -> Iterator[Problem]:
    for key in ("languages", "arms", "events"):
        yield from repeated(list(getattr(protocol, key)), (key,))
    for key in ("sites", "cohorts", "characteristics"):
        yield from repeated([entry.code for entry in getattr(protocol, key)], (key,))
    for position, characteristic in enumerate(protocol.characteristics):
        yield from repeated(list(characteristic.choices), ("characteristics", position, "choices"))
    yield from _unknown(protocol.required, protocol.instruments, "a questionnaire", ("required",))
    for position, rule in enumerate(protocol.alerts):
        place: Place = ("alerts", position, "instrument")
        yield from _unknown([rule.instrument], protocol.instruments, "a questionnaire", place)
    if sum(t.repeat.times if t.repeat else 1 for t in protocol.timepoints) > MOST_OCCASIONS:
        yield ("timepoints",), f"would make more than {MOST_OCCASIONS:,} visits for a patient"
        return
    earlier: set[str] = set()
    for position, timepoint in enumerate(protocol.timepoints):
        place = ("timepoints", position)
        yield from _of_timepoint(protocol, timepoint, earlier, place)
        codes = [occasion.code for occasion in timepoint.occasions()]
        if twice := {code.casefold() for code in codes} & {code.casefold() for code in earlier}:
            yield place, f"{min(twice)} is given twice"
        earlier.update(codes)


def _of_timepoint(
    protocol: Protocol, timepoint: Timepoint, earlier: set[str], place: Place
) -> Iterator[Problem]:
    events = list(dict.fromkeys([*protocol.events, ENROLLED]))
    cohorts = [cohort.code for cohort in protocol.cohorts]
    at_anchor = (*place, "anchor")
    if not timepoint.follows:
        yield from _unknown([timepoint.anchor], events, "an event", at_anchor)
    elif timepoint.follows in earlier:
        yield from _never_anchored(protocol, timepoint, at_anchor)
    else:
        yield from _unknown([timepoint.follows], earlier, "an earlier timepoint", at_anchor)
    if timepoint.repeat and timepoint.repeat.until:
        event, _ = parse_limit(timepoint.repeat.until)
        yield from _unknown([event], events, "an event", (*place, "repeat", "until"))
    if timepoint.window[0] > timepoint.window[1]:
        yield (*place, "window"), "closes before it opens; write the earlier day first: [-7, 7]"
    yield from _unknown(timepoint.arms, protocol.arms, "an arm", (*place, "arms"))
    yield from _unknown(timepoint.cohorts, cohorts, "a cohort", (*place, "cohorts"))
    yield from repeated(list(timepoint.instruments), (*place, "instruments"))


def _never_anchored(protocol: Protocol, timepoint: Timepoint, place: Place) -> Iterator[Problem]:
    """List each arm that lacks the visit which this one follows, and so could never date it."""
    had_by = protocol.occasions[timepoint.follows or ""].timepoint.arms or protocol.arms
    for arm in timepoint.arms or protocol.arms:
        if arm in protocol.arms and arm not in had_by:
            cure = "leave it out of this timepoint’s arms"
            yield place, f"the arm {arm} has no {timepoint.follows}; {cure}"


def _unknown(
    given: Iterable[str], known: Collection[str], what: str, place: Place
) -> Iterator[Problem]:
    for code in given:
        if code not in known:
            yield place, f"{code} is not {what} of this protocol{suggestion(code, known)}"
