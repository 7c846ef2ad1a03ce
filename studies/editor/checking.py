"""A draft's faults, each with its place, in words that suit a form."""

from collections.abc import Callable, Iterable

from pydantic import ValidationError

from candor_base.definitions import Problem
from candor_base.editor.faults import as_sentences, validation_problems
from studies.editor.draft import Draft
from studies.protocol import Protocol

Rules = Callable[[Protocol], Iterable[Problem]]

# Messages about a file's text, reworded for a form that has a field for each part.
REWORDED = {
    "should be a number of days": "should be a whole number",
    "should be an event with an offset": "should be a whole number",
    "closes before it opens": "should not be after the day on which the window closes",
    "an item needs exactly one of": "tick at least one",
}


def check(draft: Draft, rules: Rules) -> tuple[Protocol | None, list[Problem]]:
    """Return the protocol if it is valid by itself, and all problems, with those of `rules`."""
    asked = draft.instruments
    required = {c: items for c, items in draft.data.get("required", {}).items() if c in asked}
    try:
        protocol = Protocol.model_validate(draft.data | {"required": required})
    except ValidationError as error:
        found = list(validation_problems(error, ("instruments", "languages", "timepoints")))
        return None, as_sentences(dict.fromkeys(_at_name(draft, each) for each in found), REWORDED)
    if found := list(protocol.problems()):
        return None, as_sentences(found, REWORDED)
    lacking: list[Problem] = [] if protocol.sites else [(("sites",), "needs at least one")]
    return protocol, as_sentences([*lacking, *rules(protocol)], REWORDED)


def _at_name(draft: Draft, problem: Problem) -> Problem:
    """Report a missing code as a missing name, since an empty code is made from the name."""
    match problem:
        case (("code",), "is needed") if not draft.data.get("title"):
            return ("title",), "is needed"
        case ((str(key), int(position), "code"), "is needed"):
            name = "name" if key == "sites" else "title"
            if not draft.rows(key)[position].get(name):
                return (key, position, name), "is needed"
    return problem
