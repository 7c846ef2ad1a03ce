"""The reason that staff give for a missed visit."""

from datetime import date

from pydantic import BaseModel

from studies.windows import Window


class MissedReason(BaseModel, frozen=True):
    """A reason, with the days that it was given for. A visit stores it as JSON."""

    because: str
    given_on: date
    # The visit's window when the reason was given.
    window: Window | None
    # How many amendments the study had had by then.
    amendments: int

    def covers(self, window: Window | None) -> bool:
        """Return whether the reason explains every day of this window.

        It explains the days that had passed when it was given, and those of the window that the
        visit had then. A reason given before the visit had any dates explains all days.
        """
        if window is None or self.window is None or window.closes < self.given_on:
            return True
        return max(window.opens, self.given_on) in self.window and window.closes in self.window
