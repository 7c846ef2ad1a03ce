"""Converting one form of a REDCap data dictionary."""

import re
from collections.abc import Iterator, Sequence

from candor_base.refusal import Fault
from exchange.convert import conditions
from exchange.convert.building import Building, CannotConvert
from exchange.convert.markup import plain, quoted
from exchange.convert.redcap import answers, formula_patterns, formulas
from exchange.convert.redcap.dictionary import Field

ACTION_TAG = re.compile(r"(?<!\S)@[\w-]+")
NOT_ASKED = {"@HIDDEN", "@HIDDEN-SURVEY", "@READONLY", "@READONLY-SURVEY", "@CALCTEXT", "@CALCDATE"}
CONTACT = re.compile(r"email|phone|ssn|zipcode|postalcode|mrn")
PIPED = re.compile(r"\[[a-z][a-z0-9_-]*(?:[:(][^\[\]]*)?\]|\{[a-z]\w*(?::\w+)?\}")


def fill(building: Building, fields: Sequence[Field], language: str | None) -> None:
    building.speak("", language)
    building.general.append(
        "A data dictionary holds no survey title, survey instructions or translations. "
        "The title is made from the form’s name."
    )
    seen: set[str] = set()
    for field, heading in _under_headings(building, fields):
        try:
            if field["name"] in seen:
                raise answers.Malformed("an earlier field has this name")
            seen.add(field["name"])
            if field["type"] == "descriptive":
                _add_instructions(building, field)
            elif field["type"] != "calc":
                _add_question(building, field, heading)
        except CannotConvert as why:
            building.note(field["name"], f"Left out: {why}.")
        except answers.Malformed as fault:
            building.faults.append(Fault(f"row {field['row']}, {field['name']}", str(fault)))
    for field in fields:
        if field["type"] == "calc":
            _add_calculation(building, field)


def _under_headings(building: Building, fields: Sequence[Field]) -> Iterator[tuple[Field, str]]:
    """Pair fields with headings. One lasts until the next, or until its matrix ends."""
    heading = matrix = ""
    unused: dict[str, str] = {}
    for field in fields:
        if field["section"]:
            heading, matrix = plain(field["section"]), field["matrix"]
            unused[heading] = field["name"]
        elif matrix and field["matrix"] != matrix:
            heading = matrix = ""
        before = len(building.items)
        yield field, heading
        if len(building.items) > before:
            unused.pop(heading, None)
    for words, name in unused.items():
        if words:
            building.note(name, f"Its heading {quoted(words)} has no item beneath it.")


def _add_instructions(building: Building, field: Field) -> None:
    words = plain(field["label"])
    if not words:
        raise CannotConvert("it asks nothing, and has no text")
    if building.items or field["logic"] or NOT_ASKED & _tags(field):
        raise CannotConvert(f"it asks nothing, and says {quoted(words)}")
    building.about["instructions"] = f"{building.about.get('instructions', '')} {words}".strip()
    _note_losses(building, field)


def _add_question(building: Building, field: Field, heading: str) -> None:
    name = field["name"]
    if field["is_record_id"]:
        raise CannotConvert("it is REDCap’s record ID, which an import takes as the participant ID")
    if _is_set(field["identifier"]) or CONTACT.match(field["validation"]):
        raise CannotConvert(
            "it is marked as an identifier or a contact, and Candor keeps those apart"
        )
    if tags := NOT_ASKED & _tags(field):
        raise CannotConvert(f"patients do not answer it ({', '.join(sorted(tags))})")
    is_boxes = field["type"] == "checkbox"
    kind = building.yes_or_no() if is_boxes else answers.kind_of(building, field)
    if not (text := plain(field["label"])):
        building.note(name, "It has no label, so its name stands for the question.")
    aside = "" if "number" in kind else plain(field["note"])
    text = (text or name) + f" ({aside})" * bool(aside)
    item = {"recall": heading, "show_if": _condition(building, field)}
    if is_boxes:
        for code, label in answers.choices(field):
            column = formulas.box_column(name, code)
            building.add(column, kind, shared_as="box", text=f"{text} — {label}", **item)
        building.note(name, "Each box is a yes-or-no item, named as in REDCap’s exports.")
    else:
        building.add(name, kind, shared_as=field["matrix"], text=text, **item)
    _note_losses(building, field)


def _condition(building: Building, field: Field) -> str:
    if not (logic := field["logic"]):
        return ""
    try:
        gate = formula_patterns.gate(formulas.parse(logic))
        return conditions.show_if(building, field["name"], gate)
    except CannotConvert as why:
        lost = f"Always asked. The condition {quoted(logic)} is left out: {why}."
        building.note(field["name"], lost)
        return ""


def _add_calculation(building: Building, field: Field) -> None:
    name, source = field["name"], field["choices"]
    try:
        formula_patterns.add_total(building, name, plain(field["label"]), formulas.parse(source))
    except CannotConvert as why:
        building.note(name, f"The calculation {quoted(source)} is left out: {why}.")
    else:
        if field["logic"]:
            building.note(name, f"Scored for everyone, and not only if {quoted(field['logic'])}.")


def _note_losses(building: Building, field: Field) -> None:
    name, words = field["name"], " ".join((field["section"], field["label"], field["choices"]))
    if _is_set(field["required"]):
        building.note(name, "Required in REDCap. In Candor, a study’s protocol says what is.")
    if _is_set(field["ranking"]):
        building.note(name, "A ranking in REDCap. Candor lets an option be chosen more than once.")
    if tags := _tags(field):
        building.note(name, f"Action tags have no effect: {', '.join(sorted(tags))}.")
    if PIPED.search(plain(words)):
        building.note(name, "Candor pipes nothing into wording, so the brackets show as they are.")
    if re.search(r"(?i)<(img|a)\s", words):
        building.note(name, "Its picture or link is lost, since wording is plain text.")


def _tags(field: Field) -> set[str]:
    """Return a field's action tags. With @IF, omit those that hide it, as they may not apply."""
    found = {tag.upper() for tag in ACTION_TAG.findall(field["annotation"])}
    return found - NOT_ASKED if "@IF" in found else found


def _is_set(cell: str) -> bool:
    return cell.lower() in ("y", "yes", "1", "true")
