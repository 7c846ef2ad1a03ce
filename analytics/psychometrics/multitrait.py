"""Each item against every domain, and the scales against one another."""

from collections.abc import Iterator
from itertools import combinations

import numpy as np

from analytics.dataset import Dataset, Occasion
from analytics.plan import Plan
from analytics.psychometrics.baseline import baseline, domains
from analytics.psychometrics.correlation import both, pearson
from analytics.psychometrics.item_direction import Key
from analytics.psychometrics.pairs import consecutive
from analytics.results import Row, Subject


def analyse(dataset: Dataset, plan: Plan) -> Iterator[Row]:
    if not dataset.timepoints:
        return
    base = baseline(dataset, plan)
    yield from _items(base, domains(dataset.instrument))
    for timepoint in dict.fromkeys((base.timepoint, *matrix_timepoints(dataset, plan))):
        yield from _scales(base if timepoint == base.timepoint else dataset.occasions[timepoint])


def matrix_timepoints(dataset: Dataset, plan: Plan) -> list[str]:
    """Return the timepoint above the matrix's diagonal, and the one below it if there is one."""
    if named := [t for t in plan.multitrait_at or () if t in dataset.occasions]:
        return named
    first = baseline(dataset, plan).timepoint
    return [first, *(after for before, after in consecutive(dataset, plan) if before == first)]


def _items(occasion: Occasion, keys: dict[str, Key]) -> Iterator[Row]:
    """Correlate items with domains. `r` includes the item in its domain; `item_total` does not."""
    signs = {item: sign for key in reversed(keys.values()) for item, sign in key.items()}
    points = {item: occasion.points[item].to_numpy(float) for item in signs}
    for scale, key in keys.items():
        scores = occasion.scores[scale].to_numpy(float)
        total = np.sum([sign * points[item] for item, sign in key.items()], axis=0)
        subject = Subject("multitrait", occasion.timepoint, scale)
        yield from subject.rows(n=int((~np.isnan(total)).sum()))
        for item, sign in (signs | key).items():
            keyed, of_item = sign * points[item], subject._replace(term=item)
            yield from of_item.rows(r=pearson(keyed, scores))
            if item in key:
                yield from of_item.rows(item_total=pearson(keyed, total - keyed))


def _scales(occasion: Occasion) -> Iterator[Row]:
    scores = {str(code): column.to_numpy(float) for code, column in occasion.scores.items()}
    for pair in combinations(scores, 2):
        first, second = both(*(scores[code] for code in pair))
        r = pearson(first, second)
        for scale, versus in (pair, pair[::-1]):
            subject = Subject("multitrait", occasion.timepoint, scale, versus=versus)
            yield from subject.rows(n=len(first), r=r)
