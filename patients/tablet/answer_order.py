"""Which of two answers to one item is the newer, whatever order they arrive in."""

from collections.abc import Mapping
from datetime import datetime
from typing import Any, NamedTuple


class Origin(NamedTuple):
    """When and where an answer was given. One that staff decided has only its time."""

    time: float
    sitting: int | None = None
    page: str = ""
    number: int = 0
    # These two order the answers from different pages of a sitting. `rank` is the earliest time at
    # which the tap can have been made. A page of release 0.1.0 does not know that: it comes
    # before every newer page, and its taps rank by the time of its first.
    is_timed: bool = False
    rank: float = 0

    @classmethod
    def stored(cls, item: str, stored: Mapping[str, Any]) -> "Origin | None":
        return cls(*stored[item]) if item in stored else None

    @classmethod
    def decided(cls, at: datetime) -> "Origin":
        return cls(at.timestamp())

    def is_older_than(self, other: "Origin | None") -> bool:
        """Compare by sitting and tap number where possible, since clocks can be wrong."""
        if other is None:
            return False
        if self.sitting is None or other.sitting is None:
            return self.time < other.time
        if self.sitting != other.sitting:  # a patient has one sitting at a time
            return self.sitting < other.sitting
        if not other.page:  # stored by release 0.1.0, before any tap that arrives now
            return False
        if self.page == other.page:
            return self.number < other.number
        return self._place < other._place

    def may_be_newer_than(self, other: "Origin") -> bool:
        """Return whether this has the later time, from another page of the same sitting.

        Either the tablet's clock was changed, or the patient went back to an earlier tab.
        """
        is_other_page = self.sitting == other.sitting and self.page != other.page
        return is_other_page and self.time > other.time

    @property
    def _place(self) -> tuple[bool, float, float]:
        return self.is_timed, self.rank, self.time
