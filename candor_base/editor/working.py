"""A definition as far as it has been typed, and where in it the user is."""

from dataclasses import asdict, dataclass
from typing import Any, Self

from django.core import signing
from django.core.exceptions import BadRequest

Data = dict[str, Any]


@dataclass
class WorkingCopy:
    """A draft being edited, which may be invalid. Each page carries all of it, signed."""

    data: Data
    tab: str = ""
    # The open row, as the key of its list and its position.
    key: str = ""
    position: int = 0
    # A row just added is not yet marked as faulty, nor is the whole before the first try to finish.
    is_fresh: bool = False
    is_checked: bool = False
    focus: str = ""

    def rows(self, key: str) -> list[Any]:
        rows: list[Any] = self.data.setdefault(key, [])
        return rows

    def codes(self, key: str) -> list[str]:
        return [code for row in self.rows(key) if (code := code_of(row))]

    def seal(self, slot: str) -> str:
        return signing.dumps(asdict(self), salt=slot, compress=True)

    @classmethod
    def unseal(cls, sealed: str, slot: str) -> Self:
        try:
            return cls(**signing.loads(sealed, salt=slot))
        except signing.BadSignature:
            raise BadRequest("This page belongs to another draft.") from None


def code_of(row: Any) -> str:
    """Return a row's code. A row that is a single word is its own code."""
    return str(row.get("code", "") if isinstance(row, dict) else row)
