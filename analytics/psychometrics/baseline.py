"""The rows and the scales on which an instrument's structure is studied."""

from dataclasses import fields, replace

import pandas as pd

from analytics.dataset import Dataset, Occasion
from analytics.plan import Plan
from analytics.psychometrics.item_direction import WHOLE, Key, keys
from analytics.psychometrics.levels import as_values
from analytics.psychometrics.pairs import verdict_choices
from questionnaires.definition import Instrument


def baseline(dataset: Dataset, plan: Plan) -> Occasion:
    """Select the rows that meet the plan's `where`, at its `structure_at` or else at the baseline.

    If nobody has answered there yet, the next timepoint with answers is used, as it is for the
    report's verdicts. The dataset must have a timepoint.
    """
    choices = [dataset.occasions[timepoint] for timepoint in verdict_choices(dataset, plan)]
    occasion = next((o for o in choices if o.answers.notna().to_numpy().any()), choices[0])
    if plan.condition is None:
        return occasion
    names = list(dict.fromkeys(test.item for test in plan.condition.comparisons()))
    variables = dataset.variables.reindex(index=occasion.answers.index, columns=names)
    columns = {name: as_values(variables[name]) for name in names}
    meets = plan.condition.holds_for(columns).to_numpy(bool)
    parts = {field.name: getattr(occasion, field.name) for field in fields(occasion)}
    kept = {name: part[meets] for name, part in parts.items() if isinstance(part, pd.DataFrame)}
    return replace(occasion, **kept)  # type: ignore[arg-type]


def domains(instrument: Instrument) -> dict[str, Key]:
    """Return the scales of two items or more that contain no other such scale, with their keys.

    If several scales have exactly the same items, only the first is returned.
    """
    distinct: dict[frozenset[str], tuple[str, Key]] = {}
    for code, key in keys(instrument).items():
        if code != WHOLE:
            distinct.setdefault(frozenset(key), (code, key))
    return dict(
        domain for items, domain in distinct.items() if not any(other < items for other in distinct)
    )
