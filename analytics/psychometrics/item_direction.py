"""Which way each item counts in a scale, through any scales that the scale is made of."""

from questionnaires.definition import Instrument
from questionnaires.parts import Scale

WHOLE = ""
"""Stands in the results table's `scale` column for all of an instrument's scored items."""

Key = dict[str, int]
"""For each item, 1 if it counts as given and −1 if it is reversed."""


def key(instrument: Instrument, scale: Scale) -> Key:
    """Return each item's direction in a scale. For an item reached twice, the first counts."""
    signs: Key = {}
    for part, turn in scale.signs.items():
        beneath = key(instrument, instrument.scale[part]) if scale.scales else {part: 1}
        for item, sign in beneath.items():
            signs.setdefault(item, sign * turn)
    return signs


def keys(instrument: Instrument) -> dict[str, Key]:
    """Return the directions of each set of two or more items that should measure one thing.

    Difference scores are left out. The whole instrument is added, unless a scale has all its items.
    """
    found = {s.code: key(instrument, s) for s in instrument.scales if s.score != "difference"}
    whole = _whole(instrument)
    if all(len(signs) < len(whole) for signs in found.values()):
        found[WHOLE] = whole
    return {code: signs for code, signs in found.items() if len(signs) > 1}


def _whole(instrument: Instrument) -> Key:
    """Return the directions that make higher better, as each item's first scale declares."""
    signs: Key = {}
    for scale in instrument.scales:
        if scale.items:
            turn = 1 if scale.higher_is == "better" else -1
            signs = {item: sign * turn for item, sign in key(instrument, scale).items()} | signs
    return {code: signs[code] for code in instrument.item if code in signs}
