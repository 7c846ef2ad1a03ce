"""The wording sheet, with a row per text and a column per language. See docs/workbench.md."""

import io
from copy import deepcopy

import pandas as pd

from candor_base.editor.working import Data
from candor_base.refusal import Fault, Refusal, suggestion
from candor_base.text.languages import tag_of
from questionnaires.editor.content.shape import identify
from questionnaires.editor.content.texts import OF_INSTRUMENT, Slot, languages, slots
from questionnaires.editor.content.wording import Cells, put_in
from spreadsheets.reader import read_table
from spreadsheets.table import Table, folded
from spreadsheets.writing import write_csv

KEY = "item"
GUIDES = ("about", "stand-in")
"""Columns for the person who fills the sheet in, which are not read back."""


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
    stream = io.BytesIO()
    columns = [KEY, *GUIDES[: 1 + is_stand_in], *tags]
    write_csv(pd.DataFrame(rows, columns=columns), stream, bom=True)
    return stream.getvalue()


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
            unknown = (
                f"{key} is not an item or a text of this questionnaire{suggestion(key, exactly)}"
            )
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
