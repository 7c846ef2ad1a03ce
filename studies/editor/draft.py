"""A protocol as far as it has been typed, and where in it the user is.

Its data has the shape of a protocol file, but may hold anything that was typed. Each page carries
the whole draft, signed, so two tabs cannot mix theirs. The session keeps the latest.
"""

from dataclasses import dataclass, field
from typing import Any, Self

from django.http import HttpRequest

from candor_base.editor.fields import EntryForm
from candor_base.editor.working import Data, WorkingCopy, code_of
from studies.catalogue import Catalogue
from studies.parts import in_words


@dataclass
class Draft(WorkingCopy):
    tab: str = "study"
    # The code of the study that it amends and the edition that it began from, if it amends one.
    study: str = ""
    edition: str = ""
    calendar: Data = field(default_factory=dict)

    def titles(self, key: str) -> dict[str, str]:
        return {code_of(row): title_of(row) for row in self.rows(key) if code_of(row)}

    @property
    def instruments(self) -> list[str]:
        asked = (code for row in self.rows("timepoints") for code in row.get("instruments", []))
        return list(dict.fromkeys(asked))

    def sealed(self) -> str:
        return self.seal(_slot(self.study))

    def keep(self, request: HttpRequest) -> None:
        request.session[_slot(self.study)] = self.sealed()

    def discard(self, request: HttpRequest) -> None:
        request.session.pop(_slot(self.study), None)

    @classmethod
    def of(cls, request: HttpRequest, study: str = "") -> Self | None:
        """Return the draft that was posted, or else the one in this user's session."""
        sealed = request.POST.get("draft") or request.session.get(_slot(study))
        return cls.unseal(sealed, _slot(study)) if sealed else None


class ProtocolForm(EntryForm[Draft]):
    """The base of the forms that edit a part of the draft."""

    def __init__(self, entry: Any, draft: Draft, catalogue: Catalogue) -> None:
        self.catalogue = catalogue
        super().__init__(entry, draft)


def title_of(row: Any) -> str:
    named = isinstance(row, dict) and (row.get("title") or row.get("name"))
    return str(named or in_words(code_of(row)))


def _slot(study: str) -> str:
    return f"protocol draft {study}"
