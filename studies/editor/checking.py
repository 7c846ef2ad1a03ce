"""A draft's faults, each with its place, in words that suit a form."""

from collections.abc import Callable, Iterable

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from questionnaires.yamlfile import PLAIN_WORDS, Problem
from studies.editor.draft import Draft
from studies.protocol import Protocol

Rules = Callable[[Protocol], Iterable[Problem]]

WORDS = PLAIN_WORDS | {
    "string_too_short": "is needed",
    "too_short": "needs at least one",
    "int_from_float": "should be a whole number",
}
# Said of a file's text, where the form has a field for each part.
REWORDED = {
    "should be a number of days": "should be a whole number",
    "should be an event with an offset": "should be a whole number",
    "closes before it opens": "should not be after the day on which the window closes",
    "an item needs exactly one of": "tick at least one",
}


def check(draft: Draft, rules: Rules) -> tuple[Protocol | None, list[Problem]]:
    """The protocol, if it is sound in itself, and every fault, with those that `rules` find."""
    asked = draft.instruments
    required = {c: items for c, items in draft.data.get("required", {}).items() if c in asked}
    try:
        protocol = Protocol.model_validate(draft.data | {"required": required})
    except ValidationError as error:
        return None, _worded(_of_shape(error.errors()))
    if found := list(protocol.problems()):
        return None, _worded(found)
    lacking: list[Problem] = [] if protocol.sites else [(("sites",), "needs at least one")]
    return protocol, _worded([*lacking, *rules(protocol)])


def _of_shape(errors: list[ErrorDetails]) -> Iterable[Problem]:
    # pydantic also calls a list too short when its entries fail.
    parents = {error["loc"][:depth] for error in errors for depth in range(len(error["loc"]))}
    for error in errors:
        if error["type"] != "too_short" or error["loc"] not in parents:
            own = error["msg"].removeprefix("Value error, ").removeprefix("Input ")
            is_absent_list = error["loc"][-1] in ("instruments", "languages", "timepoints")
            kind = "too_short" if error["type"] == "missing" and is_absent_list else error["type"]
            yield error["loc"], "is needed" if error["input"] == "" else WORDS.get(kind, own)


def _worded(found: Iterable[Problem]) -> list[Problem]:
    def sentence(message: str) -> str:
        said = next((new for old, new in REWORDED.items() if old in message), message)
        first = said.partition(" ")[0]
        if first in ("is", "should", "needs", "would", "belongs", "cannot"):
            said = f"this {said}"
        elif first not in ("a", "an", "the", "there", "none", "tick"):
            return said if said.endswith(")") else f"{said}."  # it begins with a code
        return said[0].upper() + said[1:] + ("" if said.endswith(")") else ".")

    return [(place, sentence(message)) for place, message in found]
