"""The kind of answer that a FHIR item takes, with its options from the item or a value set."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from urllib.parse import unquote

from candor_base.text.languages import tag_of
from candor_base.text.multilingual import Text, say
from exchange.convert.building import Building, CannotConvert, Data
from exchange.convert.fhir.resources import Element
from exchange.convert.markup import plain, quoted
from questionnaires.kinds import LONGEST_TEXT, NUMBER

WEIGHTS = ("itemWeight", "ordinalValue", "questionnaire-ordinalValue", "valueset-ordinalValue")


class UnusableItem(Exception):
    """The file lacks an item's options, which Candor never fetches, or repeats its linkId."""


@dataclass(frozen=True)
class Options:
    terminology: Sequence[Element]
    language: str

    def of(self, item: Element) -> list[Data]:
        if address := item.word("answerValueSet"):
            return [self._coded(concept, system) for concept, system in self._members(address)]
        if not item.all("answerOption"):
            raise UnusableItem("it lists no options under answerOption or answerValueSet")
        return [self._listed(option) for option in item.all("answerOption")]

    def name(self, item: Element) -> str:
        systems = (o.one("valueCoding").word("system") for o in item.all("answerOption"))
        if (system := next(systems, "")).startswith("urn:candor:"):
            return unquote(system.rpartition(":")[2])
        return item.word("answerValueSet").partition("|")[0].rpartition("/")[2].lstrip("#")

    def _listed(self, option: Element) -> Data:
        if coding := option.one("valueCoding"):
            return self._coded(coding, coding.word("system"), option)
        if number := option.word("valueInteger"):
            return {"value": number, "label": number, "weight": _weight(option)}
        for key in ("valueString", "valueDate", "valueTime"):
            if words := option.word(key):
                label = option.wording(key, self.language)
                return _option(words, label, _weight(option))
        raise CannotConvert("an option of it is neither a code, a number nor a text")

    def _coded(self, concept: Element, system: str, *around: Element) -> Data:
        code = concept.word("code") or concept.word("display")
        defined = [each for each in self._concepts(system) if each.word("code") == code]
        worded = (each.wording("display", self.language) for each in (concept, *defined))
        label = next(filter(None, worded), code)
        for designation in (d for each in (concept, *defined) for d in each.all("designation")):
            tag = tag_of(designation.word("language"))
            if tag and isinstance(label, dict) and (words := plain(designation.word("value"))):
                label.setdefault(tag, words)
        return _option(code, label, _weight(*around, concept, *defined))

    def _members(self, address: str) -> Iterator[tuple[Element, str]]:
        if (found := self._find("ValueSet", address)) is None:
            raise UnusableItem(
                f"its options are in the value set {address}, which is not in the file"
            )
        if expanded := list(_nested(found.one("expansion"), "contains")):
            chosen = (each for each in expanded if each.word("code") and not each.flag("abstract"))
            yield from ((each, each.word("system")) for each in chosen)
            return
        rules = found.one("compose")
        unlisted = UnusableItem(
            f"the value set {address} does not list its options: expand it first"
        )
        if rules.all("exclude") or not rules.all("include"):
            raise unlisted
        for part in rules.all("include"):
            concepts = part.all("concept") or self._concepts(part.word("system"))
            if not concepts or part.all("filter") or part.json.get("valueSet"):
                raise unlisted
            yield from ((each, part.word("system")) for each in concepts)

    def _concepts(self, system: str) -> list[Element]:
        found = self._find("CodeSystem", system) if system else None
        return list(_nested(found, "concept")) if found else []

    def _find(self, kind: str, address: str) -> Element | None:
        for each in self.terminology:
            names = (each.word("url"), f"#{each.word('id')}", f"{kind}/{each.word('id')}")
            if each.word("resourceType") == kind and address.partition("|")[0] in names:
                return each
        return None


def _option(code: str, label: object, weight: float | None) -> Data:
    """Make an option. A numeric code, such as SNOMED's, is scored only if it has a weight."""
    if not NUMBER.fullmatch(code):
        return {"value": code, "label": label, "weight": weight}
    own = None if weight == float(code) else weight
    return {"value": code, "label": label, "weight": own, "scored": weight is not None}


def _weight(*holders: Element) -> float | None:
    for holder in holders:
        properties = [p for p in holder.all("property") if p.word("code") in WEIGHTS]
        for each in (*holder.extensions(*WEIGHTS), *properties):
            if (weight := each.number("valueDecimal", "valueInteger")) is not None:
                return weight
    return None


def _nested(holder: Element, key: str) -> Iterator[Element]:
    for each in holder.all(key):
        yield each
        yield from _nested(each, key)


def control(item: Element) -> str:
    """Return how the file asks for the item to be shown, such as `slider` or `unit`."""
    concept = item.extension("questionnaire-itemControl").one("valueCodeableConcept")
    return next((coding.word("code") for coding in concept.all("coding")), "")


def kind_of(building: Building, item: Element, options: Options, beside: dict[str, Text]) -> Data:
    """Convert an item's answers. Remove the texts used from `beside`, its nested texts."""
    link, kind = item.word("linkId"), item.word("type")
    if kind in ("choice", "open-choice") or item.all("answerOption") or item.word("answerValueSet"):
        if kind == "open-choice":
            building.note(link, "Only the options are offered, with no answer in one’s own words.")
        return {"options": options.of(item)}
    if kind == "boolean":
        return building.yes_or_no()
    if kind in ("integer", "decimal", "quantity"):
        return _slider_or_number(building, item, beside)
    if kind in ("date", "dateTime", "time", "url"):
        building.note(link, f"Free text, no longer checked as a {kind}.")
    elif kind not in ("string", "text"):
        raise CannotConvert(f"Candor has no item of the type {quoted(kind)}")
    longest = item.number("maxLength")
    return {"text": {"max_length": min(int(longest), LONGEST_TEXT)} if longest else {}}


def _slider_or_number(building: Building, item: Element, beside: dict[str, Text]) -> Data:
    link, is_whole = item.word("linkId"), item.word("type") == "integer"
    low, high = (
        item.extension(end).number("valueDecimal", "valueInteger")
        for end in ("minValue", "maxValue")
    )
    if control(item) == "slider" and low is not None and high is not None:
        step = item.extension("questionnaire-sliderStepValue").number("valueInteger")
        step = step or item.own("slider-step").number("valueDecimal")
        if not step and not is_whole:
            building.note(link, "The file gives the slider no step, so it moves by 1.")
        ends = {"low": beside.pop("lower", None), "high": beside.pop("upper", None)}
        return {"slider": {"min": low, "max": high, "step": step or 1, **ends}}
    coding = item.extension("questionnaire-unit").one("valueCoding")
    unit = beside.pop("unit", None) or coding.word("display") or coding.word("code") or None
    if isinstance(unit, dict) and len(unit) == 1:
        unit = say(unit)  # such as kg, which needs no translation
    decimals = 0 if is_whole else item.extension("maxDecimalPlaces").number("valueInteger")
    return {"number": building.span(link, low, high) | {"unit": unit, "decimals": decimals}}
