"""Reading a REDCap data dictionary, as it is downloaded or as the API gives it."""

import re
from typing import TypedDict, cast

from candor_base.refusal import Fault, Refusal
from spreadsheets.reader import read_table

COLUMNS = {
    "name": ("Variable / Field Name", "field_name"),
    "form": ("Form Name", "form_name"),
    "type": ("Field Type", "field_type"),
    "label": ("Field Label", "field_label"),
    "choices": ("Choices, Calculations, OR Slider Labels", "select_choices_or_calculations"),
    "section": ("Section Header", "section_header"),
    "note": ("Field Note", "field_note"),
    "validation": (
        "Text Validation Type OR Show Slider Number",
        "text_validation_type_or_show_slider_number",
    ),
    "min": ("Text Validation Min", "text_validation_min"),
    "max": ("Text Validation Max", "text_validation_max"),
    "identifier": ("Identifier?", "identifier"),
    "logic": ("Branching Logic (Show field only if...)", "branching_logic"),
    "required": ("Required Field?", "required_field"),
    "matrix": ("Matrix Group Name", "matrix_group_name"),
    "ranking": ("Matrix Ranking?", "matrix_ranking"),
    "annotation": ("Field Annotation", "field_annotation"),
}
NEEDED = ("name", "form", "type", "label", "choices")


class Field(TypedDict):
    row: int
    is_record_id: bool
    name: str
    form: str
    type: str
    label: str
    choices: str
    section: str
    note: str
    validation: str
    min: str
    max: str
    identifier: str
    logic: str
    required: str
    matrix: str
    ranking: str
    annotation: str


def read(
    data: bytes, name: str, encoding: str | None, sheet: str | None
) -> tuple[dict[str, list[Field]], list[str]]:
    """Return each form's fields, and notes on what was assumed in reading them."""
    wanted = [heading for headings in COLUMNS.values() for heading in headings]
    table = read_table(data, name=name, wanted=wanted, encoding=encoding, sheet=sheet)
    headed = {_letters(column): column for column in table.frame.columns}
    found = {
        key: next((headed[_letters(h)] for h in headings if _letters(h) in headed), None)
        for key, headings in COLUMNS.items()
    }
    if lacking := [COLUMNS[key] for key in NEEDED if not found[key]]:
        raise Refusal(
            f"{name} is neither a FHIR Questionnaire nor a REDCap data dictionary:",
            [Fault("", f"it has no column “{long}” or {short}") for long, short in lacking],
        )
    forms: dict[str, list[Field]] = {}
    faults = []
    for row, cells in table.frame.to_dict("index").items():
        given = {key: cells[column] if column else "" for key, column in found.items()}
        given |= {key: given[key].lower() for key in ("type", "validation")}
        is_first = not forms and given["type"] == "text"
        field = cast(Field, given | {"row": row, "is_record_id": is_first})
        forms.setdefault(field["form"], []).append(field)
        faults += [
            Fault(f"row {row}", f"“{COLUMNS[key][0]}” is empty")
            for key in ("name", "form")
            if not given[key]
        ]
    if faults or not forms:
        raise Refusal(f"{name} cannot be used:" if faults else f"{name} has no fields.", faults)
    notes = list(table.notes)
    if absent := [COLUMNS[key][0] for key in ("identifier", "logic") if not found[key]]:
        notes.append(f"{name} has no column “{'” or “'.join(absent)}”.")
    return forms, notes


def _letters(heading: str) -> str:
    """Remove a heading's punctuation, which spreadsheets and R both change."""
    return re.sub(r"[\W_]", "", heading).casefold()
