"""An instrument: its items, the answers they take, and its scales. See docs/instruments.md."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from typing import Literal

from pydantic import Field

from candor_base.definitions import Definition, Name, Problem, repeated
from candor_base.refusal import suggestion
from candor_base.text.multilingual import Language, Text, covers, say
from candor_base.yaml import Place
from questionnaires import numbering
from questionnaires.conditions import ORDERINGS, Comparison
from questionnaires.kinds import AnswerKind, Code
from questionnaires.parts import Item, Scale

MOST_ITEMS = 1000

Answers = dict[str, Code | None]
"""One response: each item's answer, or None if it was skipped. Items not shown are left out."""


class Instrument(Definition):
    code: Name
    version: int = Field(ge=1, le=1_000_000)
    title: Text
    short_name: str | None = None
    languages: tuple[Language, ...] = Field(min_length=1)
    filled_by: Literal["patient", "staff"] = "patient"
    wording: Literal["published", "stand-in"] = "published"
    machine_drafted: tuple[Language, ...] = ()
    structure_only: bool = False
    citation: str | None = None
    wording_source: str | None = None
    assumed: tuple[str, ...] = ()
    instructions: Text | None = None
    recall: Text | None = None
    responses: dict[str, AnswerKind]
    items: tuple[Item, ...] = Field(min_length=1, max_length=MOST_ITEMS)
    scales: tuple[Scale, ...] = Field(default=(), max_length=MOST_ITEMS)

    def problems(self) -> Iterator[Problem]:
        return problems(self)

    @property
    def name(self) -> str:
        return self.short_name or say(self.title)

    @cached_property
    def item(self) -> dict[str, Item]:
        return {item.code: item for item in self.items}

    @cached_property
    def scale(self) -> dict[str, Scale]:
        return {scale.code: scale for scale in self.scales}

    def number(self, item: str) -> str:
        """Return an item's printed number, such as 31. Return an unknown code unchanged."""
        return self._numbers.get(item, item)

    def caption(self, item: str, language: str = "en") -> str:
        """Return an item's number and question. Return an unknown code unchanged."""
        if item not in self.item:
            return item
        return f"{self.number(item)}. {say(self.item[item].text, language)}"

    @cached_property
    def _numbers(self) -> dict[str, str]:
        return numbering.numbers(list(self.item))

    def kind(self, item: str) -> AnswerKind:
        return self.responses[self.item[item].response]

    def items_beneath(self, scale: Scale) -> tuple[str, ...]:
        """List a scale's items, including those of any scales that it is made of."""
        return self._beneath[scale.code]

    def answers_needed(self, scale: Scale) -> int:
        return scale.min_answered or (len(self.items_beneath(scale)) + 1) // 2

    def part_bounds(self, scale: Scale) -> list[tuple[float, float]]:
        """List the range of each item or scale that a scale is made of."""
        if scale.scales:
            return [self._bounds[part] for part in scale.scales]
        return [bounds for item in scale.items if (bounds := self.kind(item).bounds)]

    def bounds(self, scale: Scale) -> tuple[float, float]:
        return self._bounds[scale.code]

    @cached_property
    def _beneath(self) -> dict[str, tuple[str, ...]]:
        found: dict[str, tuple[str, ...]] = {}
        for scale in self.scoring_order:
            inherited = (item for part in scale.scales for item in found[part])
            found[scale.code] = scale.items or tuple(dict.fromkeys(inherited))
        return found

    @cached_property
    def _bounds(self) -> dict[str, tuple[float, float]]:
        found: dict[str, tuple[float, float]] = {}
        for scale in self.scoring_order:
            parts = [found[part] for part in scale.scales] or self.part_bounds(scale)
            lows, highs = zip(*parts, strict=True)
            found[scale.code] = {
                "sum": (sum(lows), sum(highs)),
                "mean": (sum(lows) / len(parts), sum(highs) / len(parts)),
                "percent": (0.0, 100.0),
                "difference": (lows[0] - highs[-1], highs[0] - lows[-1]),
            }[scale.score]
        return found

    @cached_property
    def scoring_order(self) -> tuple[Scale, ...]:
        """The scales, ordered so that each comes after those that it is made of."""
        parts = {scale.code: scale.scales for scale in self.scales}
        return tuple(self.scale[code] for code in TopologicalSorter(parts).static_order())

    def shown(self, answers: Mapping[str, Code | None]) -> list[Item]:
        """List the items shown to someone with these answers, ignoring answers to hidden items."""
        counted: Answers = {}
        for item in self.items:
            if item.condition is None or item.condition.holds(counted):
                counted[item.code] = answers.get(item.code)
        return [self.item[code] for code in counted]

    def texts(self) -> Iterator[tuple[Place, Text]]:
        """List every text that a patient reads, with its place in the definition."""
        found: list[tuple[Place, Text | None]] = [
            (("title",), self.title),
            (("instructions",), self.instructions),
            (("recall",), self.recall),
        ]
        for name, kind in self.responses.items():
            here = ("responses", name)
            found += [((*here, "options", n, "label"), o.label) for n, o in enumerate(kind.options)]
            if kind.slider:
                found.append(((*here, "slider", "low"), kind.slider.low))
                found.append(((*here, "slider", "high"), kind.slider.high))
            if kind.number:
                found.append(((*here, "number", "unit"), kind.number.unit))
        for n, item in enumerate(self.items):
            found += [(("items", n, "text"), item.text), (("items", n, "recall"), item.recall)]
        return ((place, text) for place, text in found if text is not None)

    @cached_property
    def offered_languages(self) -> tuple[str, ...]:
        """The languages that have every text. Patients are offered only these."""
        texts = [text for _, text in self.texts()]
        return tuple(tag for tag in self.languages if all(covers(text, tag) for text in texts))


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
