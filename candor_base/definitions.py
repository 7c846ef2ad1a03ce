"""Checked definitions written in YAML: instruments, protocols and plans."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, Any, Self

from pydantic import AfterValidator, BaseModel, ConfigDict, ValidationError
from pydantic_core import ErrorDetails

from candor_base.refusal import Fault, Refusal, read_bytes
from candor_base.yaml import Place, Reader, as_yaml

Problem = tuple[Place, str]

PLAIN_WORDS = {
    "missing": "is needed",
    "extra_forbidden": "is not a key that belongs here",
    "model_type": "should be a set of `key: value` lines",
    "dict_type": "should be a set of `key: value` lines",
    "tuple_type": "should be a list, such as [a, b]",
    "list_type": "should be a list, such as [a, b]",
    "string_type": "should be text",
    "too_short": "has too few entries",
    "int_parsing": "should be a whole number",
    "float_parsing": "should be a number",
    "bool_parsing": "should be true or false",
}


def _checked_code(code: str) -> str:
    if not re.fullmatch(r"\w[\w.-]{0,63}", code):
        raise ValueError(f"{code!r} should be up to 64 letters, digits, _ . or -, with no space")
    return code


Name = Annotated[str, AfterValidator(_checked_code)]


class Part(BaseModel):
    """Base class for a piece of a definition. It is immutable, and refuses unknown keys."""

    model_config = ConfigDict(
        frozen=True, extra="forbid", coerce_numbers_to_str=True, allow_inf_nan=False
    )


class Definition(Part):
    """Base class for a definition file. Loading raises a `Refusal` that lists every fault."""

    def problems(self) -> Iterator[Problem]:
        """Find conflicts between parts that are each valid alone."""
        yield from ()

    @classmethod
    def from_file(cls, path: Path) -> Self:
        return cls.from_yaml(read_bytes(path), name=str(path))

    @classmethod
    def from_yaml(cls, source: str | bytes, *, name: str) -> Self:
        reader = Reader(name)
        return cls.from_data(reader.read(source), name=name, lines=reader.lines)

    @classmethod
    def from_data(cls, data: Any, *, name: str, lines: dict[Place, int] | None = None) -> Self:
        try:
            definition = cls.model_validate({} if data is None else data)
            problems = list(definition.problems())
        except ValidationError as error:
            problems = [(e["loc"], PLAIN_WORDS.get(e["type"], e["msg"])) for e in errors_of(error)]
        if problems:
            faults = [Fault(name_place(at, data, lines or {}), text) for at, text in problems]
            raise Refusal(f"{name} cannot be used:", faults)
        return definition

    def to_data(self) -> dict[str, Any]:
        """Return the definition as JSON data, without keys that have their default value."""
        return self.model_dump(mode="json", exclude_defaults=True, by_alias=True)

    def to_yaml(self) -> str:
        return as_yaml(self.to_data())


def repeated(codes: list[str], place: Place) -> Iterator[Problem]:
    """Find repeated codes. Letter case is ignored, as it is in files."""
    seen = set()
    for position, code in enumerate(codes):
        if code.casefold() in seen:
            yield (*place, position), f"{code} is given twice"
        seen.add(code.casefold())


def errors_of(failure: ValidationError) -> Iterator[ErrorDetails]:
    errors = failure.errors()
    # pydantic also calls a list too short when its entries fail, which would mislead.
    parents = {error["loc"][:depth] for error in errors for depth in range(len(error["loc"]))}
    for error in errors:
        if error["type"] != "too_short" or error["loc"] not in parents:
            error["msg"] = error["msg"].removeprefix("Value error, ").removeprefix("Input ")
            yield error


def name_place(place: Place, data: Any, lines: dict[Place, int]) -> str:
    """Describe a place in a file, such as `line 27, scales > reward > items`."""
    words = []
    for step in place:
        if isinstance(step, int):
            data = data[step] if isinstance(data, list) and step < len(data) else None
            if isinstance(data, dict):
                words.append(str(data.get("code") or f"entry {step + 1}"))
        elif step != "[key]":
            data = data.get(step) if isinstance(data, dict) else None
            words.append(step)
    known = [place[:depth] for depth in range(1, len(place) + 1) if place[:depth] in lines]
    line = [f"line {lines[known[-1]]}"] if known else []
    return ", ".join(filter(None, [*line, " > ".join(words)]))
