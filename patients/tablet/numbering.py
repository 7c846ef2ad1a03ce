"""Tracking a page's taps by number, so that each is applied once and a submit waits for all."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

from patients.models import Sitting
from patients.tablet.answer_order import Origin
from patients.tablet.taps import Tap

ORDERED_KINDS = ("submit", "language", "size")
"""Other taps give the same result in any order, so they are taken as soon as they arrive."""


@dataclass(frozen=True)
class Arrival:
    """A tap, with when it was made and where it came from."""

    tap: Tap
    at: datetime
    origin: Origin


class PageTaps:
    """The taps received from one page load. It changes the sitting, and the caller saves that."""

    def __init__(self, sitting: Sitting, page: str) -> None:
        self.sitting, self.page = sitting, page

    @property
    def received(self) -> int:
        """Every tap up to this number has arrived."""
        return int(self.sitting.received.get(self.page, 0))

    @property
    def ahead(self) -> list[int]:
        return sorted(map(int, self.sitting.pages.get(self.page, {}).get("ahead", ())))

    def admit(self, tap: Tap, at: datetime) -> Iterator[Arrival]:
        """Note a tap, and yield those that can now be taken: none if it is a repeat."""
        if tap.number <= self.received:
            return
        state = self.sitting.pages.setdefault(self.page, {"opened": at.timestamp(), "ahead": {}})
        ahead: dict[str, Any] = state["ahead"]
        if str(tap.number) in ahead:
            return
        if tap.kind in ORDERED_KINDS and tap.number > self.received + 1:
            waiting = tap.model_dump_json(exclude_defaults=True)  # as text, which may hold a NUL
            ahead[str(tap.number)] = {"tap": waiting, "at": at.timestamp()}
            return
        ahead[str(tap.number)] = None
        yield self._arrival(tap, at)
        while str(self.received + 1) in ahead:
            self.sitting.received[self.page] = self.received + 1
            if waited := ahead.pop(str(self.received)):
                made_at = datetime.fromtimestamp(waited["at"], UTC)
                yield self._arrival(Tap.model_validate_json(waited["tap"]), made_at)

    def _arrival(self, tap: Tap, at: datetime) -> Arrival:
        if tap.is_skip and tap.value is None:  # at time 0, so that any answer is newer
            return Arrival(tap, at, Origin(0, None, self.page, tap.number))
        is_timed = tap.earliest is not None
        rank = tap.earliest if is_timed else self.sitting.pages[self.page]["opened"]
        origin = Origin(at.timestamp(), self.sitting.pk, self.page, tap.number, is_timed, rank or 0)
        return Arrival(tap, at, origin)
