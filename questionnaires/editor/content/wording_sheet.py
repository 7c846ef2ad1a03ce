"""The wording sheet, with a row per text and a column per language. See docs/workbench.md."""

from copy import deepcopy

import pandas as pd

from candor_base.editor.working import Data
from candor_base.refusal import Fault, Refusal, suggestion
from candor_base.text.languages import english_name, tag_of
from candor_base.text.prose import listed
from questionnaires.editor.content.shape import identify
from questionnaires.editor.content.texts import (
    OF_INSTRUMENT,
    Slot,
    carry_numerals,
    languages,
    slots,
)
from spreadsheets.reader import read_table
from spreadsheets.table import Table, folded
from spreadsheets.writing import csv_bytes

KEY = "item"
GUIDES = ("about", "stand-in")
"""Columns for the person who fills the sheet in, which are not read back."""
Cells = list[tuple[Slot, dict[str, str]]]
"""Each text that the sheet gives, by language."""

PARTS = {
    "title": "the title",
    "instructions": "the instructions",
    "recall": "the recall period",
    "label": "the option labels",
    "low": "the ends of lines",
    "high": "the ends of lines",
}


def as_csv(content: Data) -> bytes:
    """Write the sheet. Placeholder text has its own column, so it is never read as published."""
    tags, is_stand_in = languages(content), content.get("wording") == "stand-in"
    rows = []
    for slot in slots(content):
        if slot.texts or slot.is_needed or slot.holder is content:
            texts = [slot.texts.get(tag, "") for tag in tags]
            if is_stand_in:
                prompt = next(filter(None, texts), "")
                texts = [prompt, *[""] * len(tags)] if slot.is_question else ["", *texts]
            rows.append([slot.key, slot.about, *texts])
    columns = [KEY, *GUIDES[: 1 + is_stand_in], *tags]
    return csv_bytes(pd.DataFrame(rows, columns=columns))


def apply(
    content: Data,
    data: bytes,
    *,
    name: str,
    as_published: bool,
    encoding: str | None = None,
    sheet: str | None = None,
) -> tuple[Data, list[str]]:
    """Return the content with the sheet's wording, and notes on what was and was not used."""
    content, tags = deepcopy(content), languages(content)
    table = read_table(
        data, name=name, wanted=[KEY, *tags], languages=tags, encoding=encoding, sheet=sheet
    )
    columns, unread = _columns(table)
    cells = _cells(table, columns, list(slots(content)))
    notes = put_in(content, cells, as_published=as_published)
    identify(content)
    skipped = [f"The column “{column}” is not a language, so it was not read." for column in unread]
    return content, [*table.notes, *skipped, *notes]


def _columns(table: Table) -> tuple[dict[str, str], list[str]]:
    """Return the column of each language, and the columns that are not languages."""
    if table.column(KEY) is None:
        raise Refusal(f"{table.name} has no column called {KEY}, for the code of each item.")
    found, unread = dict[str, str](), []
    for column in table.frame.columns:
        tag = tag_of(column)
        if tag in found or (tag and folded(column) in table.repeated):
            raise Refusal(f"{table.name} has more than one column for the language {tag}.")
        if tag:
            found[tag] = column
        elif folded(column) not in (KEY, *GUIDES):
            unread.append(column)
    if not found:
        raise Refusal(f"{table.name} has no column headed by a language, such as en or Portuguese.")
    return found, unread


def _cells(table: Table, columns: dict[str, str], known: list[Slot]) -> Cells:
    exactly = {slot.key: slot for slot in known}
    loosely = {name: exactly[f"[{name}]"] for name in OF_INSTRUMENT}
    loosely |= {folded(key): slot for key, slot in exactly.items()}
    cells: Cells = []
    faults, seen = [], dict[str, object]()
    for number, row in table.frame.iterrows():
        key, place = row[table.column(KEY) or KEY], f"row {number}"
        texts = {tag: row[column] for tag, column in columns.items() if row[column]}
        slot = exactly.get(key) or loosely.get(folded(key))
        if not texts:
            continue
        if slot is None:
            hint = suggestion(key, exactly)
            unknown = f"{key} is not an item or a text of this questionnaire{hint}"
            faults.append(Fault(place, unknown if key else f"has wording, but nothing under {KEY}"))
        elif seen.setdefault(slot.key, number) != number:
            faults.append(Fault(place, f"{key} is in row {seen[slot.key]} too"))
        else:
            cells.append((slot, texts))
    if faults:
        raise Refusal(f"{table.name} cannot be used:", faults)
    if not cells:
        raise Refusal(f"{table.name} has no wording in it.")
    return cells


def put_in(content: Data, cells: Cells, *, as_published: bool) -> list[str]:
    """Copy a sheet's texts into a draft. An empty cell changes nothing except placeholder text."""
    had, notes = languages(content), []
    given = list(dict.fromkeys(tag for _, texts in cells for tag in texts))
    if as_published and content.get("wording") == "stand-in":
        notes = _drop_stand_ins(content, cells)
    for slot, texts in cells:
        slot.replace(slot.texts | texts)
    for tag in (tag for tag in given if tag not in had):
        content["languages"].append({"code": tag, "machine_drafted": False})
        carry_numerals(content, tag)
    return notes


def _drop_stand_ins(content: Data, cells: Cells) -> list[str]:
    asked = {tag for slot, texts in cells if slot.is_question for tag in texts}
    if not asked:
        raise Refusal(
            "The sheet has no question in it, so the questions are still placeholder text."
        )
    gone = [tag for tag in languages(content) if tag not in asked]
    content["languages"] = [
        row | {"machine_drafted": False} for row in content["languages"] if row.get("code") in asked
    ]
    content["wording"] = "published"
    notes = [
        f"{english_name(tag)} is left out: the sheet has no question in it, and its questions "
        "were placeholder text."
        for tag in gone
    ]
    if kept := _kept(content, cells):
        content.setdefault("assumed", []).extend(kept)
        notes += [f"{sentence} Check them against the source." for sentence in kept]
    for slot in slots(content):
        if slot.is_question:
            slot.replace({})
    return notes


def _kept(content: Data, cells: Cells) -> list[str]:
    """Return notes on the instructions and labels that the sheet leaves as placeholder text."""
    given = {slot.key: texts for slot, texts in cells}
    by_parts: dict[tuple[str, ...], list[str]] = {}
    for tag in languages(content):
        parts = dict.fromkeys(
            PARTS[slot.name]
            for slot in slots(content)
            if slot.name in PARTS and (old := slot.texts.get(tag))
            if given.get(slot.key, {}).get(tag, old) == old
        )
        by_parts.setdefault(tuple(parts), []).append(english_name(tag))
    return [
        f"In {listed(names)}, these are wholly or partly still placeholder text: {listed(parts)}."
        for parts, names in by_parts.items()
        if parts
    ]
