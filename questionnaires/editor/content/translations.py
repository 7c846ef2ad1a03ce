"""Translations whose source has been reworded, and which nobody has checked since.

The source is the draft's first language. The content's `unchecked` has the source's earlier words,
under a key that holds the translation's own words. So editing a translation settles it.
"""

from collections.abc import Iterator
from dataclasses import dataclass

from candor_base.editor.working import Data
from candor_base.text.languages import english_name
from candor_base.text.prose import counted, listed
from questionnaires.editor.content.texts import Slot, slots

UNCHECKED = "unchecked"


@dataclass(frozen=True)
class Translation:
    slot: Slot
    language: str
    source: str
    key: str


def every(content: Data) -> Iterator[Translation]:
    rows = [row for row in content["languages"] if row.get("code")]
    for slot in slots(content):
        for row in rows[1:]:
            if words := slot.texts.get(row["code"]):
                key = f"{slot.row} {slot.name} {row.get('id')} {words}"
                yield Translation(slot, row["code"], slot.texts.get(rows[0]["code"], ""), key)


def unchecked(content: Data) -> list[Translation]:
    flags = content.get(UNCHECKED)
    return [each for each in every(content) if each.key in flags] if flags else []


def follow(content: Data, *, before: Data, typed: Data, seen: Data) -> None:
    """Flag each translation whose source differs from the one that it was made or checked for.

    The arguments are those of `dependents.follow`.
    """
    made_for = _sources(typed, content)
    checked = seen.get(UNCHECKED, {}).keys() - typed.get(UNCHECKED, {}).keys()
    made_for |= {
        key: words for key, words in _sources(before, content).items() if key not in checked
    }
    made_for |= content.get(UNCHECKED, {})
    flags = {
        key: made_for[key]
        for key, source in _sources(content, content).items()
        if made_for.get(key) and made_for[key] != source
    }
    if flags or UNCHECKED in content:
        content[UNCHECKED] = flags


def warnings(content: Data) -> dict[str, str]:
    """Say for each language which of its texts are flagged."""
    names: dict[str, list[str]] = {}
    for each in unchecked(content):
        names.setdefault(each.language, []).append(each.slot.key)
    return {
        tag: f"{counted(len(keys), 'text')} in {english_name(tag)} may be out of date, as "
        f"the source was reworded: {listed(keys, most=12)}."
        for tag, keys in names.items()
    }


def _sources(content: Data, now: Data) -> dict[str, str]:
    """Return each translation's source text by key, or nothing if the source language changed."""
    first, present = ([row.get("id") for row in each["languages"][:1]] for each in (content, now))
    return {each.key: each.source for each in every(content)} if first == present else {}
