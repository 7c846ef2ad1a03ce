"""Finding the forms in a REDCap or FHIR file, and converting one."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

from candor_base.refusal import Fault, Refusal, suggestion
from exchange.convert.building import Building, Converted
from exchange.convert.fhir import questionnaire, resources
from exchange.convert.redcap import dictionary, form

MOST_BYTES = 10_000_000


@dataclass(frozen=True)
class Form:
    """A form in a file. It is plain data, so that a page can hold it while the user chooses."""

    system: Literal["REDCap", "FHIR"]
    name: str
    title: str
    content: list[Any]
    notes: Sequence[str] = ()

    def convert(self, language: str | None = None, *, as_draft: bool = False) -> Converted:
        """Convert the form. `language` is that of its wording, if the file does not say.

        The definition is valid, except that a draft leaves open what only its author can settle.
        """
        building = Building(self.name, self.title, list(self.notes), as_draft=as_draft)
        fill = form.fill if self.system == "REDCap" else questionnaire.fill
        fill(building, self.content, language)
        return building.finish()


def forms_in(
    data: bytes, *, name: str, encoding: str | None = None, sheet: str | None = None
) -> list[Form]:
    """List a file's forms, or refuse it. The system is detected; `name` is only for messages."""
    if len(data) > MOST_BYTES:
        raise Refusal(f"{name} is larger than {MOST_BYTES // 1_000_000} MB.")
    start = data[:2000].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    if start.startswith(b"<"):
        raise Refusal(f"{name} is XML. Give a data dictionary as CSV, or a Questionnaire as JSON.")
    if re.match(rb'[{\[]\s*["{}\]]', start):
        return [Form("FHIR", *found) for found in resources.questionnaires(data, name)]
    forms, notes = dictionary.read(data, name, encoding, sheet)
    return [
        Form("REDCap", code, code.replace("_", " ").capitalize(), fields, notes)
        for code, fields in forms.items()
    ]


def choose(forms: Sequence[Form], wanted: str | None, *, name: str) -> Form:
    if wanted is None and len(forms) == 1:
        return forms[0]
    listed = [Fault("", each.name) for each in forms]
    if wanted is None:
        names = ", ".join(each.name for each in forms)
        raise Refusal(f"{name} has {len(forms)} forms. Name one with --form: {names}.")
    for part in ("name", "title"):
        found = [f for f in forms if getattr(f, part).casefold() == wanted.strip().casefold()]
        if len(found) == 1:
            return found[0]
    hint = suggestion(wanted, (each.name for each in forms))
    raise Refusal(f"{name} has no single form called {wanted}{hint}. It has:", listed)
