"""The names that Candor's FHIR resources use."""

from typing import Any
from urllib.parse import quote

from questionnaires.definition import Instrument
from questionnaires.kinds import Code

Json = dict[str, Any]

STANDARD = "http://hl7.org/fhir/StructureDefinition/"
STANDARD_EXPRESSION = (
    "http://hl7.org/fhir/uv/sdc/StructureDefinition/sdc-questionnaire-enableWhenExpression"
)
CONTROLS = "http://hl7.org/fhir/questionnaire-item-control"
OWN = "urn:candor:extension:"


def standard(name: str, **value: Any) -> Json:
    return {"url": STANDARD + name, **value}


def own(name: str, **value: Any) -> Json:
    """Make one of Candor's own extensions. docs/exports.md lists them."""
    return {"url": OWN + name, **value}


def canonical(instrument: Instrument) -> str:
    return f"urn:candor:questionnaire:{quote(instrument.code)}"


def code_of(value: Code) -> str:
    return " ".join(str(value).split())


def coding(instrument: Instrument, item: str, value: Code) -> Json:
    """Make an option's Coding. Items that share their options share a code system."""
    system = f"{canonical(instrument)}:{quote(instrument.item[item].response, safe='')}"
    return {"system": system, "code": code_of(value)}
