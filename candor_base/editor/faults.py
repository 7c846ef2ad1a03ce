"""Rewording a definition's faults for display in a form."""

from collections.abc import Collection, Iterable, Iterator, Mapping

from pydantic import ValidationError

from candor_base.definitions import PLAIN_WORDS, Problem, errors_of

WORDS = PLAIN_WORDS | {
    "string_too_short": "is needed",
    "too_short": "needs at least one",
    "int_from_float": "should be a whole number",
}


def validation_problems(failure: ValidationError, lists: Collection[str]) -> Iterator[Problem]:
    """Turn pydantic's errors into problems. `lists` are the keys that are absent when empty."""
    for error in errors_of(failure):
        is_absent_list = error["type"] == "missing" and error["loc"][-1] in lists
        kind = "too_short" if is_absent_list else error["type"]
        yield error["loc"], "is needed" if error["input"] == "" else WORDS.get(kind, error["msg"])


def as_sentences(found: Iterable[Problem], reworded: Mapping[str, str]) -> list[Problem]:
    """Turn problems into sentences. `reworded` replaces messages that only suit a file."""

    def sentence(message: str) -> str:
        said = next((new for old, new in reworded.items() if old in message), message)
        first = said.partition(" ")[0]
        if first in ("is", "should", "needs", "would", "belongs", "cannot"):
            said = f"this {said}"
        elif first not in ("a", "an", "the", "there", "no", "none", "tick", "two", "expected"):
            return said if said.endswith(")") else f"{said}."  # it begins with a code
        return said[0].upper() + said[1:] + ("" if said.endswith(")") else ".")

    return [(place, sentence(message)) for place, message in found]
