"""An instrument with only some of its items, and a note on all that had to change with them."""

import math
from collections.abc import Collection, Iterator

from candor_base.refusal import Refusal
from candor_base.text.prose import listed
from questionnaires import conditions
from questionnaires.definition import Instrument
from questionnaires.parts import Item, Scale


def shorten(full: Instrument, kept: Collection[str]) -> tuple[Instrument, list[str]]:
    notes: list[str] = []
    items = [_item(item, kept, notes) for item in full.items if item.code in kept]
    if not items:
        raise Refusal("Tick at least one item.")
    left: dict[str, Scale] = {}
    for scale in full.scoring_order:
        parts = tuple(part for part in scale.parts if part in (left if scale.scales else kept))
        if not parts or (scale.score == "difference" and len(parts) < 2):
            notes.append(f"{scale.label} is left out, since too little of it remains.")
            continue
        reverse = tuple(part for part in scale.reverse if part in parts)
        changes = {"scales" if scale.scales else "items": parts, "reverse": reverse}
        left[scale.code] = scale.model_copy(update=changes)
    used = {item.response for item in items}
    data = full.to_data() | {
        "responses": {name: kind for name, kind in full.responses.items() if name in used},
        "items": items,
        "scales": [left[code] for code in full.scale if code in left],
    }
    cut = Instrument.model_validate(data)
    data["scales"] = [_scale(full, cut, scale, notes) for scale in cut.scales]
    return Instrument.from_data(data, name="The short form"), [*notes, *_twins(full, cut)]


def _item(item: Item, kept: Collection[str], notes: list[str]) -> Item:
    if item.condition is None or item.depends_on.issubset(kept):
        return item
    rest = _without_dropped(item.condition, kept)
    now = f"It is now asked if {rest}" if rest else "It is now always asked"
    notes.append(
        f"{item.code} was asked only if {item.show_if}. {now}: check that it still reads well."
    )
    return Item.model_validate(item.model_dump() | {"show_if": rest or None})


def _without_dropped(condition: conditions.Condition, kept: Collection[str]) -> str:
    """Rewrite a condition so that tests of dropped items count as met, and nobody is skipped."""
    if isinstance(condition, conditions.Comparison):
        return str(condition) if condition.item in kept else ""
    parts = {part: _without_dropped(part, kept) for part in condition.parts}
    if condition.operator == "or" and not all(parts.values()):
        return ""
    rest = {part: text for part, text in parts.items() if text}
    return f" {condition.operator} ".join(
        f"({text})" if isinstance(part, conditions.Junction) and len(rest) > 1 else text
        for part, text in rest.items()
    )


def _scale(full: Instrument, cut: Instrument, scale: Scale, notes: list[str]) -> Scale:
    """Adapt a scale to its remaining items, removing limits that were set for the full scale."""
    before = full.scale[scale.code]
    was, now = len(full.items_beneath(before)), len(cut.items_beneath(scale))
    if not _has_changed(full, cut, scale):
        return scale
    said = [f"{scale.label} has {now} of its {was} items, so check its name."]
    if (span := cut.bounds(scale)) != (old := full.bounds(before)):
        said.append(f"It runs from {span[0]:g} to {span[1]:g}, not {old[0]:g} to {old[1]:g}.")
    needed = math.ceil(scale.min_answered * now / was) if scale.min_answered else None
    if needed != scale.min_answered:
        said.append(f"The answers needed go from {scale.min_answered} to {needed}, in proportion.")
    if lost := list(_limits(scale)):
        said.append(f"Removed, because they were set for the full scale: {listed(lost)}.")
    notes.append(" ".join(said))
    unset = {"bands": (), "threshold": None, "meaningful_change": None}
    return scale.model_copy(update=unset | {"min_answered": needed})


def _has_changed(full: Instrument, cut: Instrument, scale: Scale) -> bool:
    within = (_has_changed(full, cut, cut.scale[part]) for part in scale.scales)
    return scale.parts != full.scale[scale.code].parts or any(within)


def _limits(scale: Scale) -> Iterator[str]:
    if scale.bands:
        bands = (b.label + ("" if b.under is None else f" under {b.under:g}") for b in scale.bands)
        yield f"the bands ({', '.join(bands)})"
    if scale.threshold:
        yield f"the threshold ({scale.threshold})"
    if scale.meaningful_change:
        yield f"the meaningful change ({scale.meaningful_change:g})"


def _twins(full: Instrument, cut: Instrument) -> Iterator[str]:
    first: dict[object, Scale] = {}
    for scale in cut.scales:
        key = frozenset(scale.items), frozenset(scale.scales), frozenset(scale.reverse), scale.score
        twin = first.setdefault(key, scale)
        if set(full.scale[twin.code].parts) != set(full.scale[scale.code].parts):
            yield f"{twin.label} and {scale.label} are now the same. You may want only one."
