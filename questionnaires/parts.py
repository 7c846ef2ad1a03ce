"""The parts of an instrument: its items and its scales."""

from functools import cached_property
from typing import Literal, Self

from pydantic import Field, model_validator

from candor_base.definitions import Name, Part
from candor_base.text.multilingual import Text, say
from questionnaires import conditions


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
    def depends_on(self) -> set[str]:
        return {test.item for test in self.condition.comparisons()} if self.condition else set()

    @property
    def label(self) -> str:
        return self.topic or say(self.text)


class Band(Part):
    """A named range of scores, from the band before it up to `under`. The last has no limit."""

    label: str = Field(min_length=1)
    under: float | None = None


class Threshold(Part):
    """The limit past which a score is of clinical importance."""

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
    def signs(self) -> dict[str, int]:
        """For each part, 1 if it raises the score and -1 if it lowers it."""
        subtracted = self.parts[1:] if self.score == "difference" else ()
        return {p: -1 if (p in self.reverse) != (p in subtracted) else 1 for p in self.parts}

    @property
    def label(self) -> str:
        return say(self.title) or self.code
