"""Item reduction: remove the item that loads least, refit, and go on until every item loads."""

from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np
import pandas as pd

from analytics.dataset import Dataset, Occasion
from analytics.plan import Plan
from analytics.psychometrics.baseline import baseline
from analytics.psychometrics.item_direction import Key, keys
from analytics.psychometrics.structure import efa, efa_fit, sample
from analytics.psychometrics.structure.sample import UnfitError
from analytics.psychometrics.verdicts import is_over
from analytics.results import Row, Subject


def analyse(dataset: Dataset, plan: Plan) -> Iterator[Row]:
    """Remove items one by one. Rows with no term are the start; an item's are after its removal."""
    if not (dataset.timepoints and (scored := efa.scored_items(dataset.instrument))):
        return
    occasion = baseline(dataset, plan)
    subject = Subject("reduction", occasion.timepoint)
    whole = max(keys(dataset.instrument).values(), key=len)
    try:
        yield from _removals(subject, occasion, efa.varying(occasion, scored), whole, plan)
    except UnfitError as unfit:
        yield from subject.rows(kept=unfit.gap)


def _removals(
    subject: Subject, occasion: Occasion, items: Sequence[str], whole: Key, plan: Plan
) -> Iterator[Row]:
    count = efa.factor_count(sample.correlations(sample.complete(occasion, items), items), plan)
    kept, state = list(items), subject
    while True:
        answers = sample.complete(occasion, kept)
        solution = efa_fit.solve(sample.correlations(answers, kept), count, kept)
        yield from _state(state, pd.DataFrame(answers * [whole[item] for item in kept]), solution)
        highest = np.abs(solution.pattern).max(axis=1)
        if is_over(highest.min(), plan.cutoffs.loading):
            break
        if len(kept) == efa.FEWEST_ITEMS:
            raise UnfitError("An item still loads weakly, but its removal would leave only two.")
        state = subject._replace(term=kept.pop(highest.argmin()))
        yield from state.rows(step=len(items) - len(kept), loading=highest.min())
    yield from subject.rows(kept=len(kept))
    if len(kept) < len(items):
        yield from efa.loadings(subject, solution, kept)


def _state(subject: Subject, keyed: pd.DataFrame, solution: efa_fit.Solution) -> Iterator[Row]:
    """Describe the remaining items. Their matrix is not singular, so alpha always has a value."""
    import pingouin

    yield from subject.rows(
        n=len(keyed),
        items=keyed.shape[1],
        alpha=pingouin.cronbach_alpha(keyed)[0],
        alpha_std=pingouin.cronbach_alpha(keyed / keyed.std())[0],
        variance_pct=solution.variance_pct.sum(),
    )
    yield from sample.admissibility(subject, solution.flaw)
    names = efa.factor_names(len(solution.between))
    for (row, first), (column, second) in combinations(enumerate(names), 2):
        pair = subject._replace(versus=f"{first}:{second}")
        yield from pair.rows(r=solution.between[row, column])
