"""The mean scores of the patients who dropped out at each time, which hint at why they did."""

from collections.abc import Iterator

import numpy as np

from analytics.outcomes.followed import Followed
from analytics.outcomes.sample import Sample
from analytics.psychometrics.summary import given
from analytics.results import Row, Subject


def analyse(sample: Sample) -> Iterator[Row]:
    """Describe each endpoint's scale. `versus` is the timepoint of those patients' last score."""
    scales = {scale.code: scale for _, scale in sample.plan.endpoints_on(sample.dataset.instrument)}
    timepoints = [sample.baseline, *sample.later]
    for scale in scales.values() if sample.groups and sample.later else ():
        followed = Followed.of(sample, scale)
        scores, lasts = np.column_stack([followed.baseline, followed.scores]), followed.last_scored
        for group, members in zip(sample.groups, followed.groups.T, strict=True):
            for last in np.unique(lasts[members]):
                subject = Subject("dropout", "", scale.code, group.term, timepoints[last + 1])
                theirs = scores[members & (lasts == last)]
                for timepoint, column in zip(timepoints, map(given, theirs.T), strict=True):
                    if len(column):
                        here = subject._replace(timepoint=timepoint)
                        yield from here.rows(n=len(column), mean=column.mean())
