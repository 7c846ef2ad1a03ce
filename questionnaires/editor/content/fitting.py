"""Converting any data to the shape of a definition, so that forms can show it.

Invalid values are kept. Only what no field could hold is left out, with a note.
"""

import json
from types import NoneType, UnionType
from typing import Annotated, Any, Union, get_args, get_origin

from pydantic import BaseModel, TypeAdapter, ValidationError

from candor_base.definitions import PLAIN_WORDS
from candor_base.refusal import suggestion

FLAG = TypeAdapter(bool)


def fit(value: Any, hint: Any, place: str, notes: list[str]) -> Any:
    """Convert a value to the shape of a type, with numbers as text. Return None if it cannot be."""
    kinds = _alternatives(hint)
    kind = kinds[0]
    if value is None:
        return None
    if dict[str, str] in kinds and isinstance(value, dict):
        return _entries({str(tag).lower(): text for tag, text in value.items()}, str, place, notes)
    if get_origin(kind) is tuple:
        entries = value if isinstance(value, list | tuple) else [value]
        fitted = (
            fit(each, get_args(kind)[0], f"{place} > {_called(each, n)}", notes)
            for n, each in enumerate(entries, 1)
        )
        return [each for each in fitted if each is not None]
    if get_origin(kind) is dict or (isinstance(kind, type) and issubclass(kind, BaseModel)):
        if not isinstance(value, dict):
            return _set_aside(value, place, PLAIN_WORDS["dict_type"], notes)
        if get_origin(kind) is dict:
            return _entries(value, get_args(kind)[1], place, notes)
        return _part(value, kind, place, notes)
    return _flag(value, place, notes) if kind is bool else _word(value, place, notes)


def _alternatives(hint: Any) -> list[Any]:
    if get_origin(hint) is Annotated:
        return _alternatives(get_args(hint)[0])
    if get_origin(hint) in (Union, UnionType):
        return [k for each in get_args(hint) if each is not NoneType for k in _alternatives(each)]
    return [hint]


def _part(given: dict[Any, Any], model: type[BaseModel], place: str, notes: list[str]) -> Any:
    found = {}
    for key, value in given.items():
        here = f"{place} > {key}".removeprefix(" > ")
        if field := model.model_fields.get(key):
            found[key] = fit(value, field.annotation, here, notes)
        else:
            why = PLAIN_WORDS["extra_forbidden"] + suggestion(str(key), model.model_fields)
            _set_aside(value, here, why, notes)
    return {key: value for key, value in found.items() if value not in (None, "")}


def _entries(given: dict[Any, Any], hint: Any, place: str, notes: list[str]) -> dict[str, Any]:
    found = {str(k): fit(value, hint, f"{place} > {k}", notes) for k, value in given.items()}
    return {key: value for key, value in found.items() if value not in (None, "")}


def _flag(value: Any, place: str, notes: list[str]) -> Any:
    try:
        return FLAG.validate_python(value)
    except ValidationError:
        return _set_aside(value, place, PLAIN_WORDS["bool_parsing"], notes)


def _word(value: Any, place: str, notes: list[str]) -> Any:
    if isinstance(value, float):
        return str(value).removesuffix(".0")
    if isinstance(value, str | int):
        return storable(str(value))
    return _set_aside(value, place, "should be a single value", notes)


def storable(text: str) -> str:
    """Remove NULs and lone surrogates, which PostgreSQL cannot store."""
    return text.replace("\0", "").encode(errors="replace").decode().strip()


def _called(entry: Any, number: int) -> str:
    return str((isinstance(entry, dict) and entry.get("code")) or f"entry {number}")


def _set_aside(value: Any, place: str, why: str, notes: list[str]) -> Any:
    held = json.dumps(value, ensure_ascii=False, default=str)
    notes.append(f"{place}: {why}, so it was left out. It held {held}.")
