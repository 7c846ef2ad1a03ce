"""The kinds of answer that an item takes: an option, a point on a line, a number or text."""

import math
import re
from collections import Counter
from functools import cached_property
from typing import Annotated, Any, Literal, Self

from pydantic import Field, PlainValidator, model_validator

from candor_base.definitions import Part
from candor_base.text.multilingual import Text

Code = int | float | str
"""An answer as it is stored."""

LONGEST_TEXT = 20_000
NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)", re.ASCII)


def as_code(given: Any) -> Code:
    """Normalise a code: an int or float if it is written as a number, else text."""
    if isinstance(given, str) and NUMBER.fullmatch(given.strip()):
        given = float(given)
    if isinstance(given, str) and given.strip():
        return given.strip()
    if isinstance(given, int | float) and not isinstance(given, bool) and abs(given) < 1e15:
        return int(given) if given == int(given) else float(given)
    raise ValueError("should be a number or a short code")


class Option(Part):
    value: Annotated[Code, PlainValidator(as_code)]
    label: Text
    weight: float | None = None
    scored: bool = True

    @property
    def points(self) -> float | None:
        """What the option adds to a score: its weight, or else its value if that is a number."""
        if not self.scored:
            return None
        if self.weight is not None:
            return self.weight
        return None if isinstance(self.value, str) else float(self.value)


class Span(Part):
    min: float
    max: float

    @model_validator(mode="after")
    def _rises(self) -> Self:
        if self.min >= self.max:
            raise ValueError("min should be less than max")
        return self


class Slider(Span):
    """A visual analogue line. `low` and `high` are the words at its ends."""

    step: float = Field(default=1, gt=0)
    low: Text | None = None
    high: Text | None = None


class Number(Span):
    unit: Text | None = None
    decimals: int | None = Field(default=None, ge=0, le=6)


class FreeText(Part):
    max_length: int = Field(default=2000, ge=1, le=LONGEST_TEXT)


class AnswerKind(Part):
    """An entry under `responses`, which items share by name. It has exactly one of its fields."""

    options: tuple[Option, ...] = ()
    slider: Slider | None = None
    number: Number | None = None
    text: FreeText | None = None

    @model_validator(mode="after")
    def _is_one_kind(self) -> Self:
        if sum(map(bool, (self.options, self.slider, self.number, self.text))) != 1:
            raise ValueError("needs exactly one of options, slider, number and `text: {}`")
        counts = Counter(option.value for option in self.options)
        if twice := [value for value, count in counts.items() if count > 1]:
            raise ValueError(f"two options have the value {twice[0]}")
        return self

    @property
    def name(self) -> Literal["options", "slider", "number", "text"]:
        if self.span:
            return "slider" if self.slider else "number"
        return "options" if self.options else "text"

    @property
    def span(self) -> Span | None:
        return self.slider or self.number

    @property
    def is_numeric(self) -> bool:
        """Whether every code is a number, so that a column of them can be floats."""
        return not self.text and not any(isinstance(o.value, str) for o in self.options)

    @cached_property
    def bounds(self) -> tuple[float, float] | None:
        """The lowest and highest points that an answer can give, if it can give any."""
        if self.span:
            return self.span.min, self.span.max
        points = [option.points for option in self.options if option.points is not None]
        return (min(points), max(points)) if points else None

    def option(self, code: Code | None) -> Option | None:
        return next((option for option in self.options if option.value == code), None)

    def accept(self, given: Any) -> Code:
        """Return the code to store for an answer, or raise a ValueError that says why not."""
        if self.text:
            if not isinstance(given, str) or not given.replace("\0", "").strip():
                raise ValueError("should be text")
            if len(given) > self.text.max_length:
                raise ValueError(f"is longer than {self.text.max_length:,} characters")
            # PostgreSQL stores neither a NUL nor half a surrogate pair.
            return given.replace("\0", "").encode(errors="replace").decode().strip()
        code = as_code(given)
        if self.span:
            return self._on_span(code, self.span)
        if not self.option(code):
            codes = ", ".join(str(option.value) for option in self.options)
            raise ValueError(f"{code} is not one of {codes}")
        return code

    def _on_span(self, code: Code, span: Span) -> Code:
        if isinstance(code, str) or not span.min <= code <= span.max:
            raise ValueError(f"{code} is not a number from {span.min:g} to {span.max:g}")
        decimals = self.number.decimals if self.number else None
        if decimals is not None and not math.isclose(round(code, decimals), code):
            fault = f"has more than {decimals} decimals" if decimals else "is not a whole number"
            raise ValueError(f"{code} {fault}")
        return code
