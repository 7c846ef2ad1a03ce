"""Joining two people's changes to one draft. `None` stands for something that is not there."""

import json
from typing import Any

from candor_base.editor.working import Data

Trail = tuple[str, ...]


def merge(base: Data, mine: Data, theirs: Data) -> tuple[Data, list[str]]:
    """Merge two sets of changes to `base`. In a conflict mine win, and a note quotes theirs."""
    clashes: list[str] = []
    return _merge(base, mine, theirs, (), clashes), clashes


def _merge(base: Any, mine: Any, theirs: Any, trail: Trail, clashes: list[str]) -> Any:
    if mine in (base, theirs):
        return theirs
    if theirs == base:
        return mine
    where = " > ".join(trail)
    if mine is None or theirs is None:
        clashes.append(f"{where}: one of you removed this while the other changed it. It is kept.")
        return theirs if mine is None else mine
    if isinstance(mine, dict) and isinstance(theirs, dict):
        base = base if isinstance(base, dict) else {}
        merged = {
            key: _merge(base.get(key), mine.get(key), theirs.get(key), (*trail, key), clashes)
            for key in theirs | mine
        }
        return {key: value for key, value in merged.items() if value is not None}
    if isinstance(mine, list) and isinstance(theirs, list):
        lists = [base or [], mine, theirs]
        keyed = [{_key(row): row for row in rows} for rows in lists]
        if list(map(len, keyed)) == list(map(len, lists)):
            return _rows(keyed, trail, clashes)
    clashes.append(f"{where}: {_quoted(theirs)} was replaced by {_quoted(mine)}.")
    return mine


def _rows(keyed: list[Data], trail: Trail, clashes: list[str]) -> list[Any]:
    base, mine, theirs = keyed
    i_moved_some = [key for key in mine if key in base] != [key for key in base if key in mine]
    leading, other = (mine, theirs) if i_moved_some else (theirs, mine)
    order, at = list(leading), 0
    for key in other:
        if key not in leading:
            order.insert(at, key)
        at = order.index(key) + 1
        # Rows that both added at one place stay in the order in which they were saved.
        while at < len(order) and order[at] not in base and order[at] not in other:
            at += 1
    merged = []
    for key in order:
        row = mine.get(key) or theirs.get(key)
        name = row.get("code", key) if isinstance(row, dict) else key
        versions = base.get(key), mine.get(key), theirs.get(key)
        merged.append(_merge(*versions, (*trail, name), clashes))
    return [row for row in merged if row is not None]


def _key(row: Any) -> str:
    """Identify a row by its id, an option by its value, and a band by its label."""
    if isinstance(row, dict):
        return str(row.get("id") or row.get("value") or row.get("label"))
    return str(row)


def _quoted(value: Any) -> str:
    return f"“{value}”" if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
