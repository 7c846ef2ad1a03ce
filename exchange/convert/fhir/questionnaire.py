"""Converting a FHIR R4 Questionnaire. Candor's own extensions are used if they are there."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

from candor_base.refusal import Refusal
from exchange.convert.building import Building, CannotConvert
from exchange.convert.fhir import expressions
from exchange.convert.fhir.answers import Options
from exchange.convert.fhir.items import CALCULATED, ENABLED_IF, Walk
from exchange.convert.fhir.resources import Element
from exchange.convert.markup import plain, quoted
from exchange.convert.totals import add_scale
from exchange.fhir.conditions import enabling
from exchange.fhir.terms import OWN, Json
from questionnaires.definition import Instrument
from questionnaires.parts import Scale

TEXTS = ("title", "instructions", "recall", "text", "label", "low", "high", "unit")


def fill(building: Building, resources: Sequence[Json], language: str | None) -> None:
    root, *terminology = (Element(each, each["resourceType"]) for each in resources)
    language = building.speak(root.word("language"), language)
    building.title = root.wording("title", language) or building.title
    walk = Walk(building, Options([*root.all("contained"), *terminology], language))
    walk.through(root.all("item"))
    _describe(building, root)
    _restore_conditions(building, walk)
    _restore_scales(building, root)
    for item in walk.calculated:
        link = item.word("linkId") or item.path
        source = item.extension(CALCULATED).one("valueExpression").word("expression")
        try:
            terms, skips_blanks = expressions.added(source)
            add_scale(building, link, walk.text(item), terms, skips_blanks=skips_blanks)
        except CannotConvert as why:
            building.note(link, f"The calculation {quoted(source)} is left out: {why}.")


def _describe(building: Building, root: Element) -> None:
    about = building.about

    def own(name: str) -> list[str]:
        return [each.word("valueCode") for each in root.extensions(OWN + name)]

    written = _languages(building.definition())
    about["languages"] = list(dict.fromkeys([*own("language"), *about["languages"], *written]))
    about["machine_drafted"] = own("machine-drafted")
    for name in ("wording", "filled-by"):
        about |= {name.replace("-", "_"): value for value in own(name)}
    about["citation"] = plain(root.word("description")) or None
    about["wording_source"] = plain(root.word("copyright")) or None
    version = root.word("version")
    if version.isdecimal() and len(version) < 7 and int(version):
        about["version"] = int(version)
    elif version:
        building.general.append(f"The file’s version, {quoted(version)}, is not a whole number.")
    for extension in (*root.all("extension"), *root.all("modifierExtension")):
        if not extension.name.startswith(OWN):
            building.note("The whole form", f"The extension {extension.name} has no effect.")


def _languages(data: Any, key: str = "") -> Iterator[str]:
    if isinstance(data, list):
        for part in data:
            yield from _languages(part)
    elif isinstance(data, dict):
        for name, part in data.items():
            yield from [name] if key in TEXTS and isinstance(part, str) else _languages(part, name)


def _restore_conditions(building: Building, walk: Walk) -> None:
    """Restore each condition as its author typed it, unless its meaning has since been changed."""
    typed = {code: i.own("show-if").word("valueString") for code, i in walk.asked.items()}
    if not any(typed.values()):
        return
    data = building.definition()
    data["items"] = [item | {"show_if": typed.get(item["code"]) or None} for item in data["items"]]
    with suppress(Refusal):
        instrument = Instrument.from_data(data, name=building.name)
        for code, item in walk.asked.items():
            stated = {key: value for key, value in item.json.items() if key.startswith("enable")}
            stated = stated or {"extension": [item.extension(ENABLED_IF).json]}
            condition = instrument.item[code].condition
            if condition and enabling(instrument, condition) == stated:
                building.items[code]["show_if"] = typed[code]


def _restore_scales(building: Building, root: Element) -> None:
    """Restore the scales that Candor exported: all or none, as one may be made of another."""
    sources = [each.word("valueString") for each in root.extensions(OWN + "scale")]
    if not sources:
        return
    try:
        building.scales = [Scale.model_validate_json(source).model_dump() for source in sources]
        Instrument.from_data(building.definition(), name=building.name)
    except (ValueError, Refusal):
        building.scales = []
        building.general.append("The scales in the file no longer fit its items, and are left out.")
