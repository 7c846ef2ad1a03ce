"""An instrument: its items, the answers they take, and its scales. See docs/instruments.md."""

import re
from collections.abc import Iterator, Mapping
from functools import cached_property
from graphlib import TopologicalSorter
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from questionnaires import conditions, numbering
from questionnaires.kinds import AnswerKind, Code
from questionnaires.text import Language, Text, covers, say
from questionnaires.yamlfile import Definition, Part, Place, Problem

MOST_ITEMS = 1000

Answers = dict[str, Code | None]
"""One response: an item's code, or None if it was skipped. An item not put is left out."""


def _name(code: str) -> str:
    if not re.fullmatch(r"\w[\w.-]{0,63}", code):
        raise ValueError(f"{code!r} should be up to 64 letters, digits, _ . or -, with no space")
    return code


Name = Annotated[str, AfterValidator(_name)]


class Item(Part):
    code: Name
    response: str
    text: Text
    topic: str | None = None
    recall: Text | None = None
    show_if: conditions.Source | None = None

    @cached_property
    def condition(self) -> conditions.Condition | None:
        return conditions.parse(self.show_if) if self.show_if else None

    @property
    def label(self) -> str:
        """A few words for a table."""
        return self.topic or say(self.text)


class Band(Part):
    """Holds the scores under `under` that no earlier band holds. The last has no limit."""

    label: str = Field(min_length=1)
    under: float | None = None


class Threshold(Part):
    """Past this, a score is of clinical importance."""

    over: float | None = None
    under: float | None = None

    @model_validator(mode="after")
    def _has_one_side(self) -> Self:
        if (self.over is None) == (self.under is None):
            raise ValueError("needs exactly one of over and under")
        return self

    def passed_by(self, score: float) -> bool:
        score = round(score, 9)
        return (self.over is not None and score > self.over) or (
            self.under is not None and score < self.under
        )

    def __str__(self) -> str:
        return f"over {self.over:g}" if self.over is not None else f"under {self.under:g}"


class Scale(Part):
    code: Name
    title: Text | None = None
    items: tuple[str, ...] = ()
    scales: tuple[str, ...] = ()
    reverse: tuple[str, ...] = ()
    score: Literal["mean", "sum", "percent", "difference"]
    higher_is: Literal["better", "worse"]
    min_answered: int | None = Field(default=None, ge=1)
    bands: tuple[Band, ...] = ()
    threshold: Threshold | None = None
    meaningful_change: float | None = Field(default=None, gt=0)

    @property
    def parts(self) -> tuple[str, ...]:
        return self.items or self.scales

    @property
    def label(self) -> str:
        return say(self.title) or self.code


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
        from questionnaires.checks import problems

        return problems(self)

    @property
    def name(self) -> str:
        """What staff and journals call it."""
        return self.short_name or say(self.title)

    @cached_property
    def item(self) -> dict[str, Item]:
        return {item.code: item for item in self.items}

    @cached_property
    def scale(self) -> dict[str, Scale]:
        return {scale.code: scale for scale in self.scales}

    def number(self, item: str) -> str:
        """The number that people know an item by, such as 31. An unknown code is given back."""
        return self._numbers.get(item, item)

    def caption(self, item: str, language: str = "en") -> str:
        """An item's number and question, as on paper. An unknown code is given back."""
        if item not in self.item:
            return item
        return f"{self.number(item)}. {say(self.item[item].text, language)}"

    @cached_property
    def _numbers(self) -> dict[str, str]:
        return numbering.numbers(list(self.item))

    def kind(self, item: str) -> AnswerKind:
        return self.responses[self.item[item].response]

    def items_beneath(self, scale: Scale) -> tuple[str, ...]:
        """The items that a scale rests on, through any scales that it is made of."""
        return self._beneath[scale.code]

    def answers_needed(self, scale: Scale) -> int:
        return scale.min_answered or (len(self.items_beneath(scale)) + 1) // 2

    def part_bounds(self, scale: Scale) -> list[tuple[float, float]]:
        """The declared range of each item or scale that a scale is made of."""
        if scale.scales:
            return [self._bounds[part] for part in scale.scales]
        return [bounds for item in scale.items if (bounds := self.kind(item).bounds)]

    def bounds(self, scale: Scale) -> tuple[float, float]:
        """The lowest and highest score possible."""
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
        """Each scale after those that it is made of."""
        parts = {scale.code: scale.scales for scale in self.scales}
        return tuple(self.scale[code] for code in TopologicalSorter(parts).static_order())

    def shown(self, answers: Mapping[str, Code | None]) -> list[Item]:
        """The items put to someone with these answers. A hidden answer opens nothing."""
        counted: Answers = {}
        for item in self.items:
            if item.condition is None or item.condition.holds(counted):
                counted[item.code] = answers.get(item.code)
        return [self.item[code] for code in counted]

    def texts(self) -> Iterator[tuple[Place, Text]]:
        """Everything that a patient reads, with its place in the definition."""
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
        """The languages without a gap. Patients are offered no other."""
        texts = [text for _, text in self.texts()]
        return tuple(tag for tag in self.languages if all(covers(text, tag) for text in texts))
