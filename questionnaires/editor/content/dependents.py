"""The conditions and scales of a draft that depend on the codes of options.

A condition is rewritten to mean what it did, where that is certain. Anything else is flagged: the
content's `to_check` has its row's id, with a sentence for an item, until someone has checked it.
"""

from collections.abc import Iterator
from contextlib import suppress

from candor_base.editor.working import Data
from candor_base.text.prose import listed
from questionnaires import conditions, recoding
from questionnaires.conditions import Condition
from questionnaires.editor.content.texts import languages
from questionnaires.kinds import Code, as_code
from questionnaires.recoding import Recoding

TO_CHECK = "to_check"
SCALES = "scales"
LIMITS = ("threshold", "bands", "meaningful_change")


def follow(content: Data, *, before: Data, typed: Data, seen: Data, rewrite: bool) -> list[str]:
    """Update conditions after options are recoded, and return a note on each one rewritten.

    `before` was stored until now. `typed` is what this user made of the draft as they had `seen`
    it, which may be older.
    """
    flags, notes = dict(content.get(TO_CHECK, {})), []
    since_stored, since_typed = _recodings(before, content), _recodings(typed, content)
    stored, had, mine = (_conditions(each) for each in (before, seen, typed))
    for item in content["items"]:
        row, name = item["id"], item["code"]
        if _tests(mine.get(row)) != _tests(had.get(row)):
            flags.pop(row, None)
        is_mine = row not in stored or mine.get(row) != had.get(row)
        recodings = since_typed if is_mine else since_stored
        if row in flags or (old := _parsed(item)) is None:
            continue
        new = recoding.carried(old, recodings)
        if new and new != old and rewrite:
            notes.append(
                f"Options were recoded, so the condition of {name} is now “{new}”. "
                f"It was “{item['show_if']}”, and means the same."
            )
            item["show_if"] = str(new)
        elif new != old:
            tested = dict.fromkeys(t.item for t in old.comparisons() if t.item in recodings)
            were = "; ".join(f"{code} had {_in_words(recodings[code])}" for code in tested)
            flags[row] = f"Its condition tests options that have changed: {were}."
    flags |= dict.fromkeys(_scales_to_check(content, before, since_stored), "")
    if flags or TO_CHECK in content:
        live = {*_conditions(content), *(scale["id"] for scale in content["scales"])}
        content[TO_CHECK] = {row: words for row, words in flags.items() if row in live}
    return notes


def to_check(content: Data) -> dict[str, str]:
    """Say what is flagged: each item under its id, and all scales together under `SCALES`."""
    flags = content.get(TO_CHECK, {})
    items = (item for item in content["items"] if item.get("id") in flags)
    found = {item["id"]: f"Item {item['code']}: {flags[item['id']]}" for item in items}
    if scales := [each.get("code", "") for each in content["scales"] if each.get("id") in flags]:
        found[SCALES] = (
            "Options were recoded or removed, and now count differently. Check the reversals, "
            f"direction, bands and thresholds of these scales: {listed(scales)}."
        )
    return found


def mark_checked(content: Data, key: str) -> None:
    """Remove a flag, given its key in `to_check`."""
    for row in [scale.get("id") for scale in content["scales"]] if key == SCALES else [key]:
        content.get(TO_CHECK, {}).pop(row, None)


def _conditions(content: Data) -> dict[str, Condition | None]:
    return {item.get("id"): _parsed(item) for item in content["items"] if "show_if" in item}


def _parsed(item: Data) -> Condition | None:
    try:
        return conditions.parse(item["show_if"])
    except (KeyError, ValueError):
        return None


def _tests(condition: Condition | None) -> list[object]:
    """List a condition's operators and values, without the codes of its items."""
    return [(t.operator, t.values) for t in condition.comparisons()] if condition else []


def _in_words(each: Recoding) -> str:
    return ", ".join(f"{code} = {label}" for code, label in each.old)


def _kinds(content: Data) -> dict[str, Data]:
    named = {kind.get("code"): kind for kind in content["responses"]}
    return {
        i.get("id"): named[i["response"]] for i in content["items"] if i.get("response") in named
    }


def _options(kind: Data) -> Iterator[tuple[Code, Data]]:
    for option in kind.get("options", []) if kind["kind"] == "options" else ():
        with suppress(ValueError):
            yield as_code(option.get("value")), option


def _recodings(old: Data, new: Data) -> dict[str, Recoding]:
    """Find the items whose old codes have changed their meaning, by their codes in `new`."""
    tag = next((tag for tag in languages(old) if tag in languages(new)), "")

    def labelled(kind: Data) -> recoding.Labelled:
        return [(code, option.get("label", {}).get(tag, "")) for code, option in _options(kind)]

    found, were, are = {}, _kinds(old), _kinds(new)
    for item in new["items"]:
        was, now = were.get(item["id"]), are.get(item["id"])
        # Free text cannot be compared or scored, which is a fault that is marked anyway.
        if was and now and now["kind"] != "text":
            each = Recoding(labelled(was), labelled(now), was.get("id") == now.get("id"))
            if each.changes_meaning:
                found[item["code"]] = each
    return found


def _scales_to_check(content: Data, before: Data, recodings: dict[str, Recoding]) -> Iterator[str]:
    """Find the scales whose direction may have changed, and those whose limits no longer fit."""
    were, are = _kinds(before), _kinds(content)
    moved, reshaped = set(), set()
    for item in (each for each in content["items"] if each["code"] in recodings):
        old, new = _points(were[item["id"]]), _points(are[item["id"]])
        pairs = recodings[item["code"]].codes.items()
        if _ends(old) != _ends(new) or any(old.get(a) != new.get(b) for a, b in pairs):
            moved.add(item["code"])
        if not pairs or any(_share(old, a) != _share(new, b) for a, b in pairs):
            reshaped.add(item["code"])
    affected: set[str] = set()
    for _ in content["scales"] if moved or reshaped else ():  # as deep as scales can be nested
        for scale in content["scales"]:
            # A percentage does not change when all of an item's codes move alike.
            counted = reshaped if scale.get("score") == "percent" else moved | reshaped
            if counted & set(scale.get("items", ())) or affected & set(scale.get("scales", ())):
                affected.add(scale.get("code"))
    for scale in content["scales"]:
        has_limits = any(key in scale for key in LIMITS)
        if reshaped & set(scale.get("items", ())) or (has_limits and scale.get("code") in affected):
            yield scale["id"]


def _points(kind: Data) -> dict[Code, float]:
    found: dict[Code, float] = {}
    for code, option in _options(kind):
        if option.get("scored", True):
            with suppress(ValueError):
                found[code] = float(option.get("weight", code))
    return found


def _ends(points: dict[Code, float]) -> tuple[float, float]:
    return min(points.values(), default=0), max(points.values(), default=0)


def _share(points: dict[Code, float], code: Code) -> float | None:
    """Say how far up its item's range an option lies, from 0 to 1."""
    low, high = _ends(points)
    return round((points[code] - low) / (high - low), 9) if code in points and high > low else None
