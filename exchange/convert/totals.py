"""Converting another system's plain sum or mean to a scale."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from candor_base.text.multilingual import Text
from exchange.convert.building import Building, CannotConvert, unused_code
from questionnaires.kinds import AnswerKind, Code


@dataclass(frozen=True)
class Term:
    name: str  # the item's, in the file
    taken_from: float | None = None  # 5 in `5 - [q1]`
    as_coded: bool = False  # the formula adds the answer's code, and not its weight
    weights: Mapping[Code, float] | None = None
    otherwise: float | None = None  # the weight of the options that `weights` lacks


def add_scale(
    building: Building,
    name: str,
    title: Text | None,
    terms: Sequence[Term],
    *,
    score: Literal["sum", "mean"] = "sum",
    skips_blanks: bool,
) -> None:
    """Add a scale. Wherever it gives a score, that equals the other system's."""
    kinds = dict(_part(building, term) for term in terms)
    if len(kinds) < len(terms):
        raise CannotConvert("it counts an item twice")
    building.kinds |= kinds
    scale = {
        "code": unused_code(name, [scale["code"] for scale in building.scales]),
        "title": title or None,
        "items": list(kinds),
        "reverse": [building.codes[t.name] for t in terms if t.taken_from is not None],
        "score": score,
        "min_answered": 1 if skips_blanks and score == "mean" else len(kinds),
    }
    building.scales.append(scale)
    if any(term.weights for term in terms):
        building.note(name, "The values that its formula gives to options are now their weights.")
    if skips_blanks and score == "sum":
        building.note(
            name,
            "In the file a blank adds nothing to this sum, while Candor would prorate it. So the "
            "scale needs every answer, until you lower that.",
        )


def _part(building: Building, term: Term) -> tuple[str, AnswerKind]:
    if (code := building.codes.get(term.name)) is None:
        raise CannotConvert(f"{term.name} is not an item of this questionnaire")
    before = building.kinds[code]
    kind = before if term.weights is None else _weighted(before, term, term.weights)
    is_used = any(code in scale.get("items", ()) for scale in building.scales)
    if is_used and kind.options != before.options:
        raise CannotConvert(f"it weights {term.name} otherwise than an earlier formula does")
    if term.as_coded and any(option.points != option.value for option in kind.options):
        raise CannotConvert(f"it adds the codes of {term.name}, which are not its scores")
    if kind.bounds is None or kind.bounds[0] == kind.bounds[1]:
        raise CannotConvert(f"{term.name} has no range of numbers to add")
    if term.taken_from not in (None, sum(kind.bounds)):
        raise CannotConvert(f"{term.taken_from:g} − {term.name} is not that item reversed")
    return code, kind


def _weighted(kind: AnswerKind, term: Term, weights: Mapping[Code, float]) -> AnswerKind:
    if not kind.options:
        raise CannotConvert(f"{term.name} has no options to weight")
    options = []
    for option in kind.options:
        weight = weights.get(option.value, term.otherwise)
        changes = {"weight": None if weight == option.value else weight}
        options.append(option.model_copy(update=changes | {"scored": weight is not None}))
    return AnswerKind(options=tuple(options))
