"""An instrument as a FHIR R4 Questionnaire."""

import json
from collections.abc import Iterator

from candor_base.text.multilingual import Text, say
from exchange.fhir.conditions import enabling
from exchange.fhir.terms import CONTROLS, Json, canonical, coding, own, standard
from questionnaires.definition import Instrument
from questionnaires.kinds import AnswerKind, Option
from questionnaires.parts import Item


def questionnaire(instrument: Instrument) -> Json:
    language = instrument.offered_languages[0]
    extensions = [
        own("wording", valueCode=instrument.wording),
        own("filled-by", valueCode=instrument.filled_by),
        *(own("language", valueCode=tag) for tag in instrument.languages),
        *(own("machine-drafted", valueCode=tag) for tag in instrument.machine_drafted),
        *(
            own("scale", valueString=json.dumps(scale, ensure_ascii=False))
            for scale in instrument.to_data().get("scales", ())
        ),
    ]
    # No item's code begins with a colon, so these links are free.
    preamble = {":instructions": instrument.instructions, ":recall": instrument.recall}
    return {
        "resourceType": "Questionnaire",
        "language": language,
        "extension": extensions,
        "url": canonical(instrument),
        "identifier": [{"system": "urn:candor:questionnaire", "value": instrument.code}],
        "version": str(instrument.version),
        **_worded("title", instrument.title, language),
        "status": "active",
        "subjectType": ["Patient"],
        **({"description": instrument.citation} if instrument.citation else {}),
        "item": [
            *(_display(link, text, language) for link, text in preamble.items() if text),
            *(_item(instrument, item, language) for item in instrument.items),
        ],
    }


def _item(instrument: Instrument, item: Item, language: str) -> Json:
    kind = instrument.kind(item.code)
    found: Json = {"linkId": item.code, **_worded("text", item.text, language)}
    extensions = list(_of_span(kind, language))
    if kind.options:
        options = [_option(instrument, item, option, language) for option in kind.options]
        found |= {"type": "choice", "answerOption": options}
    elif kind.text:
        found |= {"type": "text", "maxLength": kind.text.max_length}
    else:
        found["type"] = "decimal"
    if item.condition:
        found |= enabling(instrument, item.condition)
        extensions += [*found.pop("extension", ()), own("show-if", valueString=item.show_if)]
    beside = {
        "prompt": item.recall,
        "lower": kind.slider and kind.slider.low,
        "upper": kind.slider and kind.slider.high,
        "unit": kind.number and kind.number.unit,
    }
    if displays := [
        _display(f"{item.code}:{control}", text, language) | {"extension": [_control(control)]}
        for control, text in beside.items()
        if text
    ]:
        found["item"] = displays
    return found | ({"extension": extensions} if extensions else {})


def _option(instrument: Instrument, item: Item, option: Option, language: str) -> Json:
    concept = coding(instrument, item.code, option.value)
    found: Json = {"valueCoding": concept | _worded("display", option.label, language)}
    if not option.scored:
        found["extension"] = [own("scored", valueBoolean=False)]
    elif option.points is not None:
        found["extension"] = [standard("ordinalValue", valueDecimal=option.points)]
    return found


def _of_span(kind: AnswerKind, language: str) -> Iterator[Json]:
    if kind.span:
        yield standard("minValue", valueDecimal=kind.span.min)
        yield standard("maxValue", valueDecimal=kind.span.max)
    if kind.slider:
        yield _control("slider")
        if (step := float(kind.slider.step)).is_integer():
            yield standard("questionnaire-sliderStepValue", valueInteger=int(step))
        else:  # FHIR's own step is a whole number
            yield own("slider-step", valueDecimal=step)
    if kind.number and kind.number.decimals is not None:
        yield standard("maxDecimalPlaces", valueInteger=kind.number.decimals)
    if kind.number and (unit := say(kind.number.unit, language)):
        yield standard("questionnaire-unit", valueCoding={"display": unit})


def _control(code: str) -> Json:
    concept = {"coding": [{"system": CONTROLS, "code": code}]}
    return standard("questionnaire-itemControl", valueCodeableConcept=concept)


def _display(link: str, text: Text, language: str) -> Json:
    return {"linkId": link, "type": "display", **_worded("text", text, language)}


def _worded(key: str, text: Text, language: str) -> Json:
    """Write a text in the resource's language, with its translations as extensions."""
    others = {} if isinstance(text, str) else text
    translations = [
        standard(
            "translation",
            extension=[{"url": "lang", "valueCode": tag}, {"url": "content", "valueString": words}],
        )
        for tag, words in others.items()
        if words and tag != language
    ]
    beside = {f"_{key}": {"extension": translations}} if translations else {}
    return {key: say(text, language), **beside}
