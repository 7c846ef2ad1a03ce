"""The kind of answer that a FHIR item takes."""

from candor_base.text.multilingual import Text, say
from exchange.convert.building import Building, Data, NotCarried
from exchange.convert.fhir.options import Options
from exchange.convert.fhir.resources import Element
from exchange.convert.markup import quoted

LONGEST_TEXT = 20_000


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
        raise NotCarried(f"Candor has no item of the type {quoted(kind)}")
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
