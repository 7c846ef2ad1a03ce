"""Simulating answers from a patient's latent state.

An item is a linear function of its domain plus its own noise, clipped to its range and rounded to
its options. Clipping and rounding change means, spread and correlations, so each scale's line is
fitted on a large sample until the scale has the intended figures.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from math import sqrt

import numpy as np
from numpy.random import Generator

from candor.demo.latent import Latent, Values
from candor.demo.scenario import Measure
from questionnaires.definition import Instrument
from questionnaires.kinds import AnswerKind, Code, as_code
from questionnaires.parts import Scale

SAMPLE = 1500
ROUNDS = 25
ITEM_SPREAD = 0.3
"""How much the items of a scale differ in how readily they are endorsed, in SDs."""


@dataclass
class Line:
    """Gives each item of a scale a severity, from 0 for its best answer to 1 for its worst."""

    mean: float
    offset: float
    slope: float
    loading: float
    readiness: Values
    steps: Values

    def exact(self, domain: Values, quirks: Values) -> Values:
        felt = self.loading * domain[:, None] + sqrt(1 - self.loading**2) * quirks
        return self.mean + self.slope * (self.offset + felt + self.readiness)

    def severity(self, domain: Values, quirks: Values) -> Values:
        return np.asarray((self.exact(domain, quirks).clip(0, 1) * self.steps).round() / self.steps)


def answers(
    instrument: Instrument, measures: Mapping[str, Measure], latent: Latent, rng: Generator
) -> dict[str, list[Code]]:
    """Simulate each item's answer for each row of `latent`, in the order that items are asked."""
    columns = {}
    for code, measure in measures.items():
        scale = instrument.scale.get(code) or _lone(code)
        line = _fitted(instrument, scale, measure, rng)
        domain = latent.domain(measure.domain or code, measure)
        severity = line.severity(domain, latent.quirks(len(scale.items)))
        for item, column in zip(scale.items, severity.T, strict=True):
            rises = (scale.higher_is == "worse") != (item in scale.reverse)
            columns[item] = _codes(instrument.kind(item), column if rises else 1 - column)
    return {item: columns[item] for item in instrument.item}


def _lone(item: str) -> Scale:
    return Scale(code=item, items=(item,), score="mean", higher_is="worse")


def _fitted(instrument: Instrument, scale: Scale, measure: Measure, rng: Generator) -> Line:
    items = len(scale.items)
    known = scale.code in instrument.scale
    low, high = instrument.bounds(scale) if known else instrument.part_bounds(scale)[0]
    from_best = measure.mean - low if scale.higher_is == "worse" else high - measure.mean
    mean = from_best / (high - low)
    sd = measure.sd / (high - low) if measure.sd else None
    readiness = rng.normal(0, ITEM_SPREAD, items)
    line = Line(
        mean=mean,
        offset=0,
        slope=sd or 0.5,
        loading=sqrt(_between_items(measure.alpha, items)),
        readiness=readiness - readiness.mean(),
        steps=np.array([_steps(instrument.kind(item)) for item in scale.items], float),
    )
    domain, quirks = rng.standard_normal(SAMPLE), rng.standard_normal((SAMPLE, items))
    domain = (domain - domain.mean()) / domain.std()
    for _ in range(ROUNDS):
        severity = line.severity(domain, quirks)
        scores = severity.mean(axis=1)
        # Newton's step: moving the line moves only the answers that are not cut off.
        moving = np.mean(np.abs(line.exact(domain, quirks) - 0.5) < 0.5)
        line.offset += float(np.clip((mean - scores.mean()) / line.slope / moving, -0.5, 0.5))
        if sd:
            line.slope *= float(np.clip(sd / scores.std(), 0.8, 1.25))
        if items > 1:
            alpha = (items - severity.var(axis=0).mean() / scores.var()) / (items - 1)
            short = _between_items(measure.alpha, items) - _between_items(alpha, items)
            line.loading = float(np.clip(line.loading + short / 2, 0.1, 0.99))
    return line


def _between_items(alpha: float, items: int) -> float:
    """Return the mean correlation between items that gives this alpha (Spearman-Brown)."""
    return alpha / (items - (items - 1) * alpha)


def _steps(kind: AnswerKind) -> int:
    if kind.span is None:
        return len(kind.options) - 1
    # A measure with a wide range, such as weight, is read to one decimal; others to two.
    width = kind.span.max - kind.span.min
    return round(width / (kind.slider.step if kind.slider else 0.1 if width > 100 else 0.01))


def _codes(kind: AnswerKind, shares: Values) -> list[Code]:
    """Convert shares from 0 to 1 into answers, from the lowest to the highest."""
    if kind.span:
        values = kind.span.min + shares * (kind.span.max - kind.span.min)
        return [as_code(value) for value in values.round(2).tolist()]
    ladder = [option.value for option in sorted(kind.options, key=lambda o: o.points or 0)]
    return [ladder[step] for step in (shares * _steps(kind)).round().astype(int).tolist()]
