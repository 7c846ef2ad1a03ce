"""What the editor's buttons do to a draft. A button's value is such as `up:timepoints:3`."""

import re
from copy import deepcopy
from typing import Any

from studies.editor.draft import Data, Draft, code_of
from studies.editor.layout import LISTINGS, TABS, tab_of
from studies.protocol import ENROLLED


def act(draft: Draft, action: str) -> None:
    match action.split(":"):
        case ["tab", name] if name in TABS:
            draft.tab, draft.key, draft.focus = name, "", action
        case ["add", key] if key in LISTINGS:
            draft.rows(key).append(deepcopy(LISTINGS[key].blank))
            open_row(draft, key, len(draft.rows(key)) - 1, is_fresh=True)
        case [verb, key, number] if key in LISTINGS and re.fullmatch("[0-9]{1,4}", number):
            if int(number) < len(draft.rows(key)):
                _on_row(draft, verb, key, int(number))


def open_row(draft: Draft, key: str, position: int, *, is_fresh: bool = False) -> None:
    draft.tab, draft.key, draft.position = tab_of(key), key, position
    draft.is_fresh, draft.focus = is_fresh, "form"


def replace_row(draft: Draft, row: Any) -> None:
    """Store the open row. If its code has changed, the timepoints that name it follow."""
    rows = draft.rows(draft.key)
    old, new = code_of(rows[draft.position]), code_of(row)
    rows[draft.position] = row
    codes = draft.codes(draft.key)
    if old and new and old not in (*codes, ENROLLED) and codes.count(new) == 1:
        for point in draft.rows("timepoints"):
            _follow(point, draft.key, old, new, repeats=isinstance(row, dict) and "repeat" in row)


def _on_row(draft: Draft, verb: str, key: str, position: int) -> None:
    rows, draft.key = draft.rows(key), ""
    if verb == "open":
        open_row(draft, key, position)
    elif verb == "copy" and key == "timepoints":
        copy = {k: v for k, v in deepcopy(rows[position]).items() if k not in ("code", "title")}
        rows.insert(position + 1, copy)
        open_row(draft, key, position + 1, is_fresh=True)
    elif verb == "remove":
        del rows[position]
        draft.focus = f"open:{key}:{position}" if position < len(rows) else f"add:{key}"
    elif verb in ("up", "down"):
        to = min(max(position + (1 if verb == "down" else -1), 0), len(rows) - 1)
        rows.insert(to, rows.pop(position))
        draft.focus = f"{verb if 0 < to < len(rows) - 1 else 'open'}:{key}:{to}"


def _follow(point: Data, key: str, old: str, new: str, *, repeats: bool) -> None:
    if key in ("arms", "cohorts") and key in point:
        point[key] = [new if each == old else each for each in point[key]]
    elif key == "events":
        if point.get("anchor") == old:
            point["anchor"] = new
        until = point.get("repeat", {}).get("until", "")
        if found := re.fullmatch(rf"{re.escape(old)}(\s*[+-]\s*\d.*)?", until):
            point["repeat"]["until"] = new + (found[1] or "")
    elif key == "timepoints":
        turn = r"(-\d+)" if repeats else "()"
        if found := re.fullmatch(f"answered {re.escape(old)}{turn}", point.get("anchor", "")):
            point["anchor"] = f"answered {new}{found[1]}"
