"""A draft's faults, each at its place in the content."""

from pydantic import ValidationError

from candor_base.definitions import Problem
from candor_base.editor.faults import as_sentences, validation_problems
from candor_base.editor.working import Data
from candor_base.refusal import Fault
from candor_base.yaml import Place
from questionnaires.definition import Instrument
from questionnaires.editor.content.shape import to_definition

REWORDED = {
    "needs exactly one of options": "needs at least one option",
    "needs either items or scales": "tick at least one part",
    "every band but the last": "every band but the last needs a limit, and the last has none",
    "min should be less than max": "the lowest should be less than the highest",
    "no language has all": "no language is complete yet. Fill the gaps under Translation",
}


def check(content: Data) -> tuple[Instrument | None, list[Problem]]:
    """Validate a draft. Return its instrument, or None and its problems."""
    try:
        instrument = Instrument.model_validate(to_definition(content))
        found = list(instrument.problems())
    except ValidationError as error:
        found = list(validation_problems(error, ("languages", "responses", "items")))
    if not found:
        return instrument, []
    # A faulty language is told at its row, and not again at every text.
    placed = [(_in_content(content, place), message) for place, message in found]
    if any(place[0] == "languages" for place, _ in placed):
        placed = [(p, m) for p, m in placed if p[0] == "languages" or "not a language tag" not in m]
    return None, as_sentences(placed, REWORDED)


def as_faults(content: Data, problems: list[Problem]) -> list[Fault]:
    """Turn problems into faults with readable places, such as `scales > total > items`."""

    def words(place: Place) -> str:
        match place:
            case (str(key), int(position), *rest) if isinstance(content[key][position], dict):
                name = content[key][position].get("code") or f"entry {position + 1}"
                place = (key, name, *rest)
        return " > ".join(s if isinstance(s, str) else f"entry {s + 1}" for s in place)

    return [Fault(words(place), message) for place, message in problems]


def _in_content(content: Data, place: Place) -> Place:
    match place:
        case ("responses", name, *rest):
            names = [row.get("code", "") for row in content["responses"]]
            return ("responses", names.index(name), *rest)
        case ("machine_drafted", *_):
            return ("languages",)
    return place
