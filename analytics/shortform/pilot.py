"""The figures that a worker stores from a pilot study, so a page can assess any choice of items."""

import numpy as np
from pydantic import BaseModel

from analytics.dataset import Dataset, Occasion
from analytics.plan import Cutoffs, Plan
from analytics.psychometrics.baseline import baseline
from analytics.psychometrics.item_direction import WHOLE, keys
from analytics.psychometrics.structure import rasch, sample
from analytics.psychometrics.structure.efa import factor_names
from analytics.results import Results


class Evidence(BaseModel):
    """One item's figures, by the validation report's methods."""

    figures: dict[str, float]
    scale: str | None  # in which its item–total correlation, alpha if deleted and fit are taken
    factor: str  # on which it loads most


class Covariances(BaseModel):
    """The covariances of a scale's items, among the patients who answered them all."""

    items: list[str]
    n: int
    covariance: list[list[float]]  # empty if they are too few


class Pilot(BaseModel):
    version: int
    timepoint: str = ""
    responses: int = 0
    is_narrowed: bool = False  # the plan studies structure on only some of the patients
    cutoffs: Cutoffs = Cutoffs()
    items: dict[str, Evidence] = {}
    scales: dict[str, Covariances] = {}


def pilot(dataset: Dataset, plan: Plan, results: Results) -> Pilot:
    instrument = dataset.instrument
    if not dataset.responses:
        return Pilot(version=instrument.version)
    structured = baseline(dataset, plan)
    at, keyed = structured.timepoint, keys(instrument)
    occasion = dataset.occasions[at]
    beneath = {scale.code: list(instrument.items_beneath(scale)) for scale in instrument.scales}
    if WHOLE in keyed:
        beneath[WHOLE] = list(keyed[WHOLE])
    # The narrowest scale says most about an item, but two items have no alpha if deleted or fit.
    narrowest = sorted(keyed, key=lambda code: (len(keyed[code]) < 3, len(keyed[code])))
    within = {i: next((c for c in narrowest if i in keyed[c]), None) for i in instrument.item}
    # The report models only domains, and the items most likely to go are those in none.
    unmodelled = [
        row
        for code in set(keyed).intersection(within.values()) - {WHOLE, *rasch.scales(instrument)}
        for row in rasch.calibrate(instrument, structured, code, keyed[code])
    ]
    found = Results([*results.rows, *unmodelled])
    return Pilot(
        version=instrument.version,
        timepoint=dataset.titles.get(at, at),
        responses=int(occasion.answers.notna().any(axis=1).sum()),
        is_narrowed=plan.condition is not None,
        cutoffs=plan.cutoffs,
        items={item: _evidence(found, at, item, scale) for item, scale in within.items()},
        scales={code: _spread(occasion, items) for code, items in beneath.items()},
    )


def _evidence(results: Results, at: str, item: str, scale: str | None) -> Evidence:
    found = dict(results.of("items", at, term=item))
    if scale is not None:
        found |= results.of("consistency", at, scale, item) | results.of("rasch", at, scale, item)
    factors = factor_names(results.of("efa", at).get("factors", 0))
    loadings = {f: each["loading"] for f in factors if (each := results.of("efa", at, "", item, f))}
    if factor := max(loadings, key=lambda name: abs(loadings[name]), default=""):
        found["loading"] = loadings[factor]
    return Evidence(figures=found, scale=scale, factor=factor)


def _spread(occasion: Occasion, items: list[str]) -> Covariances:
    points = sample.complete(occasion, items)
    is_enough = len(points) >= sample.FEWEST_ROWS
    covariance = np.atleast_2d(np.cov(points, rowvar=False)).tolist() if is_enough else []
    return Covariances(items=items, n=len(points), covariance=covariance)
