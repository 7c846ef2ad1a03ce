"""The kind of answer that a REDCap field takes."""

import re

from exchange.convert.building import Building, CannotConvert, Data
from exchange.convert.markup import plain, quoted
from exchange.convert.redcap.dictionary import Field
from questionnaires.kinds import LONGEST_TEXT
from spreadsheets.numerals import readings

NUMERIC = re.compile(r"(integer|int)|(?:number|float)(?:_(\d)dp)?(?:_comma_decimal)?")


class Malformed(Exception):
    """A cell is invalid or ambiguous, so the whole form is refused."""


def kind_of(building: Building, field: Field) -> Data:
    match field["type"]:
        case "radio" | "dropdown" | "select":
            return {"options": [{"value": c, "label": words} for c, words in choices(field)]}
        case "yesno":
            return building.yes_or_no()
        case "truefalse":
            return building.yes_or_no("True", "False")
        case "slider":
            return {"slider": _slider(building, field)}
        case "text" if numeric := NUMERIC.fullmatch(field["validation"]):
            span = building.span(field["name"], _limit(field["min"]), _limit(field["max"]))
            decimals = 0 if numeric[1] else numeric[2]
            return {"number": span | {"decimals": decimals, "unit": plain(field["note"]) or None}}
        case "text":
            if check := field["validation"] or field["choices"]:
                building.note(field["name"], f"Free text, no longer checked as {check}.")
            return {"text": {}}
        case "notes" | "textarea":
            return {"text": {"max_length": LONGEST_TEXT}}
    raise CannotConvert(f"Candor has no field of the type {quoted(field['type'])}")


def choices(field: Field) -> list[tuple[str, str]]:
    """List each code and label. The first comma ends the code, so a label may have commas."""
    cell = field["choices"]
    found: dict[str, str] = {}
    for choice in filter(str.strip, re.split(r"\|" if "|" in cell else r"\n|\\n", cell)):
        code, comma, label = map(str.strip, choice.partition(","))
        if not comma or not re.fullmatch(r"[\w.+-]+", code):
            raise Malformed(
                f"the choice {quoted(choice)} is not a code, a comma and a label. "
                "A label cannot hold a |"
            )
        if code in found:
            raise Malformed(f"two choices have the code {code}")
        found[code] = plain(label) or code
    if not found:
        raise Malformed("it has no choices")
    return list(found.items())


def _slider(building: Building, field: Field) -> Data:
    """Convert a slider. In REDCap it runs from 0 to 100 unless it is given limits."""
    labels = [plain(label) or None for label in field["choices"].split("|")]
    if middle := " | ".join(filter(None, labels[1:-1])):
        building.note(field["name"], f"A slider has no middle label, so {quoted(middle)} is lost.")
    low, high = _limit(field["min"]), _limit(field["max"])
    return {
        "min": low or 0,
        "max": 100 if high is None else high,
        "low": labels[0],
        "high": labels[-1] if labels[1:] else None,
    }


def _limit(cell: str) -> float | None:
    """Read a limit. Return None if it is empty, or is another field's value."""
    if not cell or cell.startswith("["):
        return None
    found = set(readings(cell).values())
    if len(found) != 1:
        why = "can be read in two ways" if found else "is not a number"
        raise Malformed(f"the limit {quoted(cell)} {why}. Write it as in 1300 or 1.3")
    return found.pop()
