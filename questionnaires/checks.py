"""What can be wrong between the parts of an instrument."""

from collections.abc import Iterator
from graphlib import CycleError
from itertools import pairwise

from questionnaires.conditions import ORDERINGS, Comparison
from questionnaires.definition import Instrument, Scale
from questionnaires.yamlfile import Place, Problem, repeated
from spreadsheets.faults import suggestion


def problems(instrument: Instrument) -> Iterator[Problem]:
    found = [
        *repeated([item.code for item in instrument.items], ("items",)),
        *repeated([scale.code for scale in instrument.scales], ("scales",)),
        *_of_languages(instrument),
        *_of_items(instrument),
    ]
    for position, scale in enumerate(instrument.scales):
        found += _of_parts(instrument, scale, ("scales", position))
        found += _of_bands(scale, ("scales", position, "bands"))
    # What rests on other scales can be followed only once every name is known to be good.
    return iter(found) if found else _of_nesting(instrument)


def _of_languages(instrument: Instrument) -> Iterator[Problem]:
    yield from repeated(list(instrument.languages), ("languages",))
    for tag in instrument.machine_drafted:
        if tag not in instrument.languages:
            yield ("machine_drafted",), f"{tag} is not listed under languages"
    for place, text in instrument.texts():
        for tag in () if isinstance(text, str) else text:
            if tag not in instrument.languages:
                yield place, f"{tag} is not listed under languages"
    if not instrument.offered_languages:
        yield ("languages",), "no language has all of the wording"


def _of_items(instrument: Instrument) -> Iterator[Problem]:
    earlier: set[str] = set()
    for position, item in enumerate(instrument.items):
        if item.response not in instrument.responses:
            hint = suggestion(item.response, instrument.responses)
            yield ("items", position, "response"), f"{item.response} is not under responses{hint}"
        for comparison in item.condition.comparisons() if item.condition else ():
            if fault := _of_comparison(instrument, comparison, earlier):
                yield ("items", position, "show_if"), fault
        earlier.add(item.code)


def _of_comparison(instrument: Instrument, test: Comparison, earlier: set[str]) -> str | None:
    if test.item not in earlier:
        return f"{test.item} is not an earlier item"
    kind = instrument.responses.get(instrument.item[test.item].response)
    if kind is None or test.operator == "answered":
        return None
    if kind.text:
        return f"{test.item} is free text, so it can only be tested with `answered`"
    if test.operator in ORDERINGS:
        numbers = kind.is_numeric and not isinstance(test.values[0], str)
        return None if numbers else f"{test.operator} compares numbers only"
    try:
        for value in test.values:
            kind.accept(value)
    except ValueError as error:
        return f"{test.item}: {error}"
    return None


def _of_parts(instrument: Instrument, scale: Scale, place: Place) -> Iterator[Problem]:
    if bool(scale.items) == bool(scale.scales):
        yield place, "needs either items or scales"
    if scale.score == "difference" and len(scale.parts) != 2:
        yield (*place, "score"), "a difference needs exactly two parts"
    yield from repeated(list(scale.parts), (*place, "items" if scale.items else "scales"))
    for code in scale.items:
        if code not in instrument.item:
            yield (*place, "items"), f"{code} is not an item{suggestion(code, instrument.item)}"
        elif (kind := instrument.responses.get(instrument.item[code].response)) and (
            kind.bounds is None or kind.bounds[0] == kind.bounds[1]
        ):
            yield (*place, "items"), f"{code} has no range of numbers to score"
    for code in scale.scales:
        if code not in instrument.scale:
            yield (*place, "scales"), f"{code} is not a scale{suggestion(code, instrument.scale)}"
    for code in scale.reverse:
        if code not in scale.parts:
            yield (*place, "reverse"), f"{code} is not part of this scale"


def _of_bands(scale: Scale, place: Place) -> Iterator[Problem]:
    limits = [band.under for band in scale.bands if band.under is not None]
    if scale.bands and (scale.bands[-1].under is not None or len(limits) < len(scale.bands) - 1):
        yield place, "every band but the last needs `under`, and the last takes the rest"
    if any(low >= high for low, high in pairwise(limits)):
        yield place, "should be listed from the lowest scores to the highest"


def _of_nesting(instrument: Instrument) -> Iterator[Problem]:
    try:
        instrument.scoring_order  # noqa: B018
    except CycleError as error:
        yield ("scales",), f"a scale is made of itself: {' > '.join(error.args[1])}"
        return
    for position, scale in enumerate(instrument.scales):
        count = len(instrument.items_beneath(scale))
        if instrument.answers_needed(scale) > count:
            yield ("scales", position, "min_answered"), f"is more than the scale’s {count} items"
        low, high = instrument.bounds(scale)
        if scale.threshold and not any(map(scale.threshold.passed_by, (low, high))):
            fault = f"no score is {scale.threshold}, as the scale runs from {low:g} to {high:g}"
            yield ("scales", position, "threshold"), fault
