"""Each scale of a short form beside the full one, from covariances alone.

With no gap, a score is a weighted sum of its items plus a constant. So for weights a and b and
the covariances C, the correlation of two scores is aCb / √(aCa × bCb).
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from analytics.psychometrics.item_direction import WHOLE, keys
from analytics.report.wording import number
from analytics.shortform.pilot import Covariances, Pilot
from questionnaires.definition import Instrument
from questionnaires.parts import Scale

Weights = Mapping[str, float]
FLAT = 1e-12


@dataclass(frozen=True)
class Comparison:
    code: str
    label: str
    n: int
    items: int
    kept: int
    full_alpha: float | None
    alpha: float | None
    r: float | None

    @property
    def figures(self) -> list[str]:
        return [number(figure, 2) for figure in (self.full_alpha, self.alpha, self.r)]


def compare(pilot: Pilot, full: Instrument, short: Instrument) -> Iterator[Comparison]:
    full_keys, short_keys = keys(full), keys(short)
    for code, spread in pilot.scales.items():
        before: Weights
        after: Weights
        key: Weights
        if code == WHOLE:
            label, before = "All scored items", full_keys[WHOLE]
            after = key = {item: sign for item, sign in before.items() if item in short.item}
        else:
            label, before = full.scale[code].label, weights(full, full.scale[code])
            after = weights(short, short.scale[code]) if code in short.scale else {}
            key = short_keys.get(code, {})
        alphas = _alpha(spread, full_keys.get(code, {})), _alpha(spread, key)
        r = _correlation(spread, before, after)
        yield Comparison(code, label, spread.n, len(before), len(after), *alphas, r)


def weights(instrument: Instrument, scale: Scale) -> Weights:
    """Return how much one more point on each item adds to the score."""
    width = sum(high - low for low, high in instrument.part_bounds(scale))
    size = {"mean": 1 / len(scale.parts), "percent": 100 / width}.get(scale.score, 1)
    found: dict[str, float] = defaultdict(float)
    for part, turn in scale.signs.items():
        beneath = weights(instrument, instrument.scale[part]) if scale.scales else {part: 1}
        for item, weight in beneath.items():
            found[item] += turn * size * weight
    return dict(found)


def _covariance(spread: Covariances, first: Weights, second: Weights) -> float:
    a, b = (np.array([each.get(item, 0) for item in spread.items]) for each in (first, second))
    return float(a @ np.array(spread.covariance) @ b) if spread.covariance else 0.0


def _alpha(spread: Covariances, key: Weights) -> float | None:
    if len(key) < 2 or (total := _covariance(spread, key, key)) < FLAT:
        return None
    variances = sum(spread.covariance[n][n] for n, item in enumerate(spread.items) if item in key)
    return len(key) / (len(key) - 1) * (1 - variances / total)


def _correlation(spread: Covariances, first: Weights, second: Weights) -> float | None:
    one, other = (_covariance(spread, each, each) for each in (first, second))
    if min(one, other) < FLAT:
        return None
    return _covariance(spread, first, second) / float(np.sqrt(one * other))
