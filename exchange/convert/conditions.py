"""Writing another system's condition as a `show_if`."""

from collections.abc import Sequence
from dataclasses import dataclass

from candor_base.text.prose import listed
from exchange.convert.building import Building, CannotConvert
from questionnaires import conditions
from questionnaires.conditions import ORDERINGS
from questionnaires.kinds import Code, as_code


@dataclass(frozen=True)
class Test:
    name: str  # the item's, in the file
    sign: str  # =, !=, answered, or one of ORDERINGS
    value: Code = ""
    holds_on_blank: bool = False  # in the other system; in Candor no test does


@dataclass(frozen=True)
class Joined:
    word: str  # and, or
    parts: Sequence["Gate"]


Gate = Test | Joined


def show_if(building: Building, place: str, gate: Gate) -> str:
    """Write a condition. Call this before adding its item, as it may test only earlier ones."""
    blanks: list[str] = []
    source = _written(building, gate, frozenset(), blanks)
    try:
        conditions.parse(source)
    except ValueError as error:
        raise CannotConvert(str(error)) from None
    if blanks:
        names = listed(dict.fromkeys(blanks), "or")
        building.note(
            place,
            f"In the file, the condition can hold while {names} is blank. In Candor a test of a "
            "blank is false, so a patient who skips that is not asked.",
        )
    return source


def all_of(sources: Sequence[str]) -> str:
    given = [source for source in sources if source]
    return given[0] if len(given) == 1 else " and ".join(f"({source})" for source in given)


def _written(building: Building, gate: Gate, answered: frozenset[str], blanks: list[str]) -> str:
    if isinstance(gate, Test):
        if gate.holds_on_blank and gate.name not in answered:
            blanks.append(gate.name)
        return _test(building, gate)
    if gate.word == "and":
        answered |= {p.name for p in gate.parts if isinstance(p, Test) and not p.holds_on_blank}
    parts = [(part, _written(building, part, answered, blanks)) for part in gate.parts]
    return f" {gate.word} ".join(
        f"({text})" if isinstance(part, Joined) and part.parts[1:] else text for part, text in parts
    )


def _test(building: Building, test: Test) -> str:
    if (code := building.codes.get(test.name)) is None:
        raise CannotConvert(f"{test.name} is not an earlier item of this questionnaire")
    kind = building.kinds[code]
    if test.sign == "answered":
        return f"{code} answered"
    if kind.text:
        raise CannotConvert(f"it compares {test.name}, which is free text")
    try:
        value = as_code(test.value) if test.sign in ORDERINGS else kind.accept(test.value)
    except ValueError as error:
        raise CannotConvert(f"for {test.name}, {error}") from None
    if test.sign in ORDERINGS and (isinstance(value, str) or not kind.is_numeric):
        raise CannotConvert(f"it uses {test.sign} on codes that are not numbers")
    return f"{code} {test.sign} {conditions.written(value)}"
