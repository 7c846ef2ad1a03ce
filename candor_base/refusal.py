"""`Refusal`, the exception for bad input. It lists all the faults, each with its place."""

from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches
from pathlib import Path

MOST_LISTED = 50


@dataclass(frozen=True)
class Fault:
    place: str
    message: str

    def __str__(self) -> str:
        return f"{self.place}: {self.message}" if self.place else self.message


class Refusal(Exception):
    """Input that cannot be used, explained for the person who gave it."""

    def __init__(self, summary: str, faults: Iterable[Fault] = (), *, total: int = 0) -> None:
        """Give `total` if there are more faults than those passed."""
        super().__init__(summary)
        self.summary = summary
        self.faults = list(faults)
        self.total = max(total, len(self.faults))

    @property
    def lines(self) -> list[str]:
        listed = [str(fault) for fault in self.faults[:MOST_LISTED]]
        rest = self.total - len(listed)
        return [*listed, f"and {rest:,} more"] if rest else listed

    def __str__(self) -> str:
        return "\n  ".join([self.summary, *self.lines])


def suggestion(word: str, known: Iterable[str]) -> str:
    """Return " (did you mean …?)" with the closest known name, or "" if none is close."""
    names = {name.casefold(): name for name in known}
    near = get_close_matches(word.casefold(), list(names), n=1, cutoff=0.75)
    return f" (did you mean {names[near[0]]}?)" if near else ""


def read_bytes(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except FileNotFoundError:
        raise Refusal(f"{path}: file not found.") from None
    except OSError as error:
        raise Refusal(f"{path} cannot be read: {error.strerror}.") from None
