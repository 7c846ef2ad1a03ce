"""Putting a sheet's wording into a draft, so that placeholder text never counts as published."""

from candor_base.editor.working import Data
from candor_base.refusal import Refusal
from candor_base.text.languages import english_name
from candor_base.text.prose import listed
from questionnaires.editor.content.texts import Slot, carry_numerals, languages, slots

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
        (
            f"{english_name(tag)} is left out: the sheet has no question in it, and its questions "
            "were placeholder text."
        )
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
