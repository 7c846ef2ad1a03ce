"""Window arithmetic, in whole days. The caller knows what day it is at the site."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from datetime import date, timedelta
from enum import StrEnum

from studies.offsets import parse_limit
from studies.parts import Occasion
from studies.protocol import Protocol


class Status(StrEnum):
    WAITING = "waiting"
    UPCOMING = "upcoming"
    OPEN = "open"
    DONE = "done"
    MISSED = "missed"
    CANCELLED = "cancelled"


@dataclass(frozen=True)
class Window:
    """A visit's first, target and last day. Both ends are included."""

    opens: date
    target: date
    closes: date

    def __contains__(self, day: date) -> bool:
        return self.opens <= day <= self.closes


def schedule(
    protocol: Protocol,
    *,
    arm: str,
    cohorts: Collection[str],
    events: Mapping[str, date],
    answered: Mapping[str, date],
) -> Iterator[tuple[Occasion, Window | None]]:
    """List one patient's visits. `answered` has the day on which each timepoint was answered."""
    for occasion in protocol.occasions.values():
        timepoint = occasion.timepoint
        if not timepoint.applies_to(arm, cohorts):
            continue
        window = window_of(occasion, events=events, answered=answered)
        if window is None or not _is_past_limit(occasion, window.target, events):
            yield occasion, window


def window_of(
    occasion: Occasion, *, events: Mapping[str, date], answered: Mapping[str, date]
) -> Window | None:
    """Return the days on which a visit can be answered, or None while its anchor has no date."""
    timepoint = occasion.timepoint
    follows = timepoint.follows
    anchor = answered.get(follows) if follows else events.get(timepoint.anchor)
    if anchor is None:
        return None
    target = anchor + occasion.after
    opens, closes = (target + timedelta(days) for days in timepoint.window)
    return Window(opens, target, closes)


def status(window: Window | None, *, on: date, done: bool, left: date | None) -> Status:
    if done:
        return Status.DONE
    if is_cancelled(window, left=left):
        return Status.CANCELLED
    if window is None:
        return Status.WAITING
    if on in window:
        return Status.OPEN
    return Status.UPCOMING if on < window.opens else Status.MISSED


def is_cancelled(window: Window | None, *, left: date | None) -> bool:
    """Return whether the patient left by the window's last day, or before it had a window."""
    return left is not None and (window is None or left <= window.closes)


def _is_past_limit(occasion: Occasion, target: date, events: Mapping[str, date]) -> bool:
    repeat = occasion.timepoint.repeat
    if repeat is None or repeat.until is None:
        return False
    event, after = parse_limit(repeat.until)
    return event in events and target > events[event] + after
