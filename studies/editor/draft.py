"""A protocol as far as it has been typed, and where in it the user is.

Its data has the shape of a protocol file, but may hold anything that was typed. Each page carries
the whole draft, signed, so two tabs cannot mix theirs. The session keeps the latest.
"""

from dataclasses import asdict, dataclass, field
from typing import Any, Self

from django.core import signing
from django.core.exceptions import BadRequest
from django.http import HttpRequest

from studies.protocol import in_words

Data = dict[str, Any]


@dataclass
class Draft:
    data: Data
    # The code of the study that it amends and the edition that it began from, if it amends one.
    study: str = ""
    edition: str = ""
    tab: str = "study"
    # The open row, as the key of its list and its position.
    key: str = ""
    position: int = 0
    # A row just added is not yet marked as faulty, nor is the study before the first try to save.
    is_fresh: bool = False
    is_checked: bool = False
    focus: str = ""
    calendar: Data = field(default_factory=dict)

    def rows(self, key: str) -> list[Any]:
        rows: list[Any] = self.data.setdefault(key, [])
        return rows

    def codes(self, key: str) -> list[str]:
        return [code for row in self.rows(key) if (code := code_of(row))]

    def titles(self, key: str) -> dict[str, str]:
        return {code_of(row): title_of(row) for row in self.rows(key) if code_of(row)}

    @property
    def instruments(self) -> list[str]:
        asked = (code for row in self.rows("timepoints") for code in row.get("instruments", []))
        return list(dict.fromkeys(asked))

    def sealed(self) -> str:
        return signing.dumps(asdict(self), salt=_slot(self.study), compress=True)

    def keep(self, request: HttpRequest) -> None:
        request.session[_slot(self.study)] = self.sealed()

    def discard(self, request: HttpRequest) -> None:
        request.session.pop(_slot(self.study), None)

    @classmethod
    def of(cls, request: HttpRequest, study: str = "") -> Self | None:
        """The draft that was posted, or else the one that this user left."""
        sealed = request.POST.get("draft") or request.session.get(_slot(study))
        try:
            return cls(**signing.loads(sealed, salt=_slot(study))) if sealed else None
        except signing.BadSignature:
            raise BadRequest("This is not a draft of this study.") from None


def code_of(row: Any) -> str:
    """An arm or an event is its own code."""
    return str(row.get("code", "") if isinstance(row, dict) else row)


def title_of(row: Any) -> str:
    named = isinstance(row, dict) and (row.get("title") or row.get("name"))
    return str(named or in_words(code_of(row)))


def _slot(study: str) -> str:
    return f"protocol draft {study}"
