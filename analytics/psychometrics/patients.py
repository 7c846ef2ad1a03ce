"""Table 1: who the patients are, in all and in each cohort."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from analytics.dataset import Dataset
from analytics.plan import Plan
from analytics.psychometrics.levels import named, ordered
from analytics.psychometrics.summary import given, spread
from analytics.results import Row, Subject

EVERYONE = ""


def analyse(dataset: Dataset, plan: Plan) -> Iterator[Row]:
    """Compute Table 1. `versus` is the cohort. Percentages are of patients with a known value."""
    table = dataset.characteristics
    if not len(table.index):
        table = pd.DataFrame(index=dataset.rows["patient"].unique())
    cohorts = dataset.cohorts.reindex(table.index, fill_value=False).astype(bool)
    for cohort, members in ((EVERYONE, table), *((c, table[cohorts[c]]) for c in cohorts.columns)):
        yield from Subject("patients", versus=cohort).rows(n=len(members))
        for name in table.columns if len(members) else ():
            subject = Subject("patients", term=name, versus=cohort)
            if pd.api.types.is_float_dtype(table[name]) or table[name].dtype.kind == "i":
                values = given(members[name].to_numpy(float))
                missing = len(members) - len(values)
                yield from subject.rows(n=len(values), missing=missing, **spread(values, "value"))
            else:
                yield from _counted(subject, named(members[name]))


def _counted(subject: Subject, levels: "pd.Series[Any]") -> Iterator[Row]:
    counts, known = levels.value_counts(), levels.count()
    yield from subject.rows(n=known, missing=len(levels) - known)
    for level in ordered(counts.index):
        of_level = subject._replace(term=f"{subject.term}={level}")
        yield from of_level.rows(count=counts[level], share_pct=100 * counts[level] / known)
