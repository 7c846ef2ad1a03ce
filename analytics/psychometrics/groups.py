"""Scores by known groups, and by the categories of an anchor question."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from analytics.dataset import Dataset
from analytics.plan import Plan
from analytics.psychometrics import oneway
from analytics.psychometrics.convergent import scales_against
from analytics.psychometrics.levels import ordered
from analytics.psychometrics.scores import interval
from analytics.psychometrics.summary_measures import AtTimepoint, timepoints_and_summaries
from analytics.results import Estimate, NoValue, Row, Subject
from questionnaires.scoring import Column

MOST_GROUPS = 30
TOO_MANY = NoValue(f"There are over {MOST_GROUPS} groups; a measurement belongs under comparators.")


def analyse(dataset: Dataset, plan: Plan) -> Iterator[Row]:
    return _compared("groups", plan.groups, dataset, plan)


def by_anchor_question(dataset: Dataset, plan: Plan) -> Iterator[Row]:
    return _compared("categories", plan.anchor_questions, dataset, plan)


def split(moment: AtTimepoint, scale: str, name: str) -> dict[str, Column] | NoValue:
    """Split a scale's scores by group, in the order of the groups' names. Skip empty groups."""
    levels = moment.levels(name, scale)
    if isinstance(levels, NoValue):
        return levels
    scores = moment.score(scale)
    codes, names = pd.factorize(levels.to_numpy(object)[~np.isnan(scores)])
    if len(names) > MOST_GROUPS:
        return TOO_MANY
    scores = scores[~np.isnan(scores)]
    found = {level: scores[codes == code] for code, level in enumerate(names)}
    return {level: found[level] for level in ordered(found)}


def _compared(analysis: str, names: Sequence[str], dataset: Dataset, plan: Plan) -> Iterator[Row]:
    for moment in timepoints_and_summaries(dataset, plan).values() if names else ():
        for name in names:
            for scale in scales_against(dataset, name):
                subject = Subject(analysis, moment.timepoint, scale, name)
                groups = split(moment, scale, name)
                if isinstance(groups, NoValue):
                    yield from subject.rows(**dict.fromkeys(oneway.TESTS, groups))
                else:
                    yield from _of_groups(subject, groups)


def _of_groups(subject: Subject, groups: dict[str, Column]) -> Iterator[Row]:
    terms, scores = [f"{subject.term}={level}" for level in groups], list(groups.values())
    yield from subject.rows(n=sum(map(len, scores)), **oneway.tests(scores))
    for term, group in zip(terms, scores, strict=True):
        n, mean = len(group), group.mean()
        sd: Estimate = group.std(ddof=1) if n > 1 else NoValue("A group has only one patient.")
        yield from subject._replace(term=term).rows(n=n, mean=mean, sd=sd, **interval(n, mean, sd))
    for first, second, p in oneway.bonferroni(scores):
        yield from subject._replace(term=terms[first], versus=terms[second]).rows(bonferroni_p=p)
