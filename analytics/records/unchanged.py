"""What two versions of an instrument have in common, and so what may be pooled."""

from typing import Any

from candor_base.text.multilingual import Text, covers, say
from questionnaires.definition import Instrument
from questionnaires.differences import item_texts
from questionnaires.parts import Scale


def unchanged_items(old: Instrument, new: Instrument) -> set[str]:
    """List the items with the same words, conditions and points in both versions.

    A language that only one version has is ignored. Placeholder text is not compared with published
    wording: they always differ, and whether to pool them is the investigator's choice.
    """
    shared = [tag for tag in new.languages if tag in old.languages and old.wording == new.wording]
    same: set[str] = set()
    for item in new.items:
        if (
            item.code in old.item
            and item.depends_on <= same
            and _structure(old, item.code) == _structure(new, item.code)
            and _reads_alike(item_texts(old, item.code), item_texts(new, item.code), shared)
        ):
            same.add(item.code)
    return same


def unchanged_scales(old: Instrument, new: Instrument) -> set[str]:
    items, same = unchanged_items(old, new), set[str]()
    for scale in new.scoring_order:
        if (
            scale.code in old.scale
            and items.issuperset(scale.items)
            and same.issuperset(scale.scales)
            and _rule(old, old.scale[scale.code]) == _rule(new, scale)
        ):
            same.add(scale.code)
    return same


def _structure(instrument: Instrument, code: str) -> tuple[Any, ...]:
    kind = instrument.kind(code)
    options = [(option.value, option.points) for option in kind.options]
    return kind.name, options, kind.bounds, instrument.item[code].condition


def _reads_alike(old: list[Text | None], new: list[Text | None], languages: list[str]) -> bool:
    return all(
        say(before, tag) == say(after, tag)
        for before, after in zip(old, new, strict=True)
        for tag in languages
        if all(text is None or covers(text, tag) for text in (before, after))
    )


def _rule(instrument: Instrument, scale: Scale) -> tuple[Any, ...]:
    parts = scale.parts if scale.score == "difference" else set(scale.parts)
    return parts, set(scale.reverse), scale.score, instrument.answers_needed(scale)
