"""Which way each item counts in a scale, through any scales that the scale is made of."""

from questionnaires.definition import Instrument
from questionnaires.parts import Scale

WHOLE = ""
"""Stands in the results table's `scale` column for all of an instrument's scored items."""

Key = dict[str, int]
"""For each item, 1 if it counts as given and −1 if it is reversed."""


def key(instrument: Instrument, scale: Scale) -> Key:
    """An item that is reached twice counts once, as it was first met."""
    signs: Key = {}
    for position, part in enumerate(scale.parts):
        is_subtracted = scale.score == "difference" and position == 1
        turn = -1 if (part in scale.reverse) != is_subtracted else 1
        beneath = key(instrument, instrument.scale[part]) if scale.scales else {part: 1}
        for item, sign in beneath.items():
            signs.setdefault(item, sign * turn)
    return signs


def keys(instrument: Instrument) -> dict[str, Key]:
    """The sets of two items or more that are meant to measure one thing, by scale.

    A difference is not one. The whole instrument is, unless a scale already holds all of it.
    """
    found = {s.code: key(instrument, s) for s in instrument.scales if s.score != "difference"}
    whole = _whole(instrument)
    if all(len(signs) < len(whole) for signs in found.values()):
        found[WHOLE] = whole
    return {code: signs for code, signs in found.items() if len(signs) > 1}


def _whole(instrument: Instrument) -> Key:
    """Each item turned so that higher is better, as the first scale that holds it declares."""
    signs: Key = {}
    for scale in instrument.scales:
        if scale.items:
            turn = 1 if scale.higher_is == "better" else -1
            signs = {item: sign * turn for item, sign in key(instrument, scale).items()} | signs
    return {code: signs[code] for code in instrument.item if code in signs}
