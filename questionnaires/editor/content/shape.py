"""A draft's content: a definition's data, reshaped for editing.

Languages and kinds of answer are rows, like items and scales. Every row has an `id` that outlasts
a change of its code, and every text is one a language. A row keeps the settings of a kind that is
no longer chosen, and a text those of a language no longer listed, so a slip loses nothing.
"""

import re
import secrets
from collections.abc import Iterable, Iterator, Mapping
from copy import deepcopy
from itertools import count
from typing import Any

from candor_base.editor.working import Data
from questionnaires.definition import Instrument
from questionnaires.editor.content.dependents import TO_CHECK
from questionnaires.editor.content.fitting import fit
from questionnaires.editor.content.texts import languages, slots
from questionnaires.editor.content.translations import UNCHECKED

LISTS = ("languages", "responses", "items", "scales")
KINDS = ("options", "slider", "number", "text")


def from_definition(data: Mapping[str, Any]) -> tuple[Data, list[str]]:
    """Convert a definition's data to a draft's content, with notes on anything left out."""
    notes: list[str] = []
    content: Data = {"items": [], "scales": []} | fit(dict(data), Instrument, "", notes)
    kinds = content.get("responses", {}).items()
    content["responses"] = [_kind(name, kind, notes) for name, kind in kinds]
    listed = [tag.lower() for tag in content.get("languages", []) if tag]
    written = [t for slot in slots(content) if isinstance(slot.texts, dict) for t in slot.texts]
    tags = list(dict.fromkeys([*listed, *written])) or ["en"]
    notes += [
        f"languages: {tag} was not listed, so it was added." for tag in tags if tag not in listed
    ]
    drafted = [tag.lower() for tag in content.pop("machine_drafted", [])]
    content["languages"] = [{"code": tag, "machine_drafted": tag in drafted} for tag in tags]
    for slot in slots(content):
        if isinstance(words := slot.holder.get(slot.name), str):
            slot.replace(dict.fromkeys(tags, words))
    notes += _without_fields(content)
    identify(content)
    name_rows(content)
    return content, notes


def to_definition(content: Data) -> Data:
    """Convert a draft's content to a definition's data. Numbers stay as the text that was typed."""
    data, tags = deepcopy(content), languages(content)
    for slot in slots(data):
        slot.replace({tag: slot.texts[tag] for tag in tags if tag in slot.texts})
    rows, kinds = data["languages"], {}
    for row in data["responses"]:
        kind = row["kind"]
        kinds[row.get("code", "")] = {kind: row.get(kind, [] if kind == "options" else {})}
    data |= {
        "version": data.get("version", "1"),
        "languages": [row.get("code", "") for row in rows],
        "machine_drafted": [r["code"] for r in rows if r.get("machine_drafted") and r.get("code")],
        "responses": kinds,
    }
    for row in (*data["items"], *data["scales"]):
        row.pop("id", None)
    return {
        key: data[key] for key in Instrument.model_fields if data.get(key) not in (None, [], False)
    }


def identify(content: Data) -> None:
    for key in LISTS:
        for row in content[key]:
            row.setdefault("id", secrets.token_hex(6))


def inherit_ids(content: Data, before: Data) -> None:
    """Give uploaded rows the ids of earlier rows with the same code, to keep ratings and flags."""
    for key in LISTS:
        ids = {row.get("code"): row["id"] for row in before[key] if "id" in row}
        for row in content[key]:
            row["id"] = ids.pop(row.get("code"), row["id"])
    content.update({key: dict(before[key]) for key in (TO_CHECK, UNCHECKED) if key in before})


def name_rows(content: Data) -> None:
    """Give a code to each item that lacks one, and a unique name to each kind of answer."""
    for item in content["items"]:
        if not item.get("code"):
            item["code"] = _unused("q", content["items"], len(content["items"]))
    seen = set()
    for kind in content["responses"]:
        if not kind.get("code") or kind["code"] in seen:
            kind["code"] = _unused(kind.get("code") or "answers", content["responses"], 1)
        seen.add(kind["code"])


def _unused(stem: str, rows: Iterable[Data], first: int) -> str:
    taken = {row.get("code", "").casefold() for row in rows}
    return next(f"{stem}{n}" for n in count(first) if f"{stem}{n}".casefold() not in taken)


def _without_fields(content: Data) -> Iterator[str]:
    """Remove mistakes that the editor has no field for, and return a note on each."""
    if not re.fullmatch("[1-9][0-9]{0,5}", content.get("version", "1")):
        yield f"version: {content.pop('version')} is not a version number, so the next is used."
    for scale in content["scales"]:
        if scale.get("items") and scale.get("scales"):
            also = ", ".join(scale.pop("scales"))
            yield f"scales > {scale.get('code')}: it has items, so the scales {also} were left out."


def _kind(name: str, given: Data, notes: list[str]) -> Data:
    chosen, *others = [kind for kind in KINDS if given.get(kind, []) != []] or ["options"]
    if others:
        notes.append(f"responses > {name}: it had {others[0]} too, and is taken as {chosen}.")
    return given | {"code": name, "kind": chosen}
