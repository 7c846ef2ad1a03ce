"""Each hypothesis of the plan against the data."""

from collections.abc import Iterator

from analytics.dataset import Dataset
from analytics.hypothesis import Hypothesis
from analytics.plan import AUC, PEAK, Plan
from analytics.psychometrics import change, groups, oneway, responsiveness
from analytics.psychometrics.baseline import baseline
from analytics.psychometrics.convergent import correlated
from analytics.psychometrics.pairs import Paired
from analytics.psychometrics.peak_and_auc import Course
from analytics.psychometrics.summary_measures import AtTimepoint, timepoints_and_summaries
from analytics.psychometrics.verdicts import FEWEST_PATIENTS
from analytics.results import Estimate, NoValue, Row, Subject

SMALLEST_GROUP = 5
TOO_FEW = NoValue(f"A hypothesis is not judged on fewer than {FEWEST_PATIENTS} patients.")
NO_DAYS = NoValue("Peak and AUC need the day of each answer.")


def analyse(dataset: Dataset, plan: Plan) -> Iterator[Row]:
    """Test each hypothesis. `term` is its number in the plan, and `met` is 1 or 0."""
    stated = list(plan.hypotheses_on(dataset.instrument))
    if not stated or not dataset.timepoints:
        return
    found, default = timepoints_and_summaries(dataset, plan), baseline(dataset, plan).timepoint
    for number, scale, hypothesis in stated:
        at = (hypothesis.at or default) if hypothesis.tests == "construct" else ""
        if hypothesis.tests == "responsiveness":
            n, figure = _over_time(dataset, plan, scale, hypothesis)
        elif at in found:
            n, figure = _at(found[at], scale, hypothesis)
        else:
            n, figure = 0, NO_DAYS if at in (PEAK, AUC) else NoValue(f"Nobody answered at {at}.")
        subject = Subject("hypotheses", at, scale, str(number))
        yield from subject.rows(n=n, estimate=figure, met=_met(hypothesis, n, figure))


def _met(hypothesis: Hypothesis, n: Estimate, figure: Estimate) -> Estimate:
    if isinstance(figure, NoValue):
        return figure
    return TOO_FEW if isinstance(n, NoValue) or n < FEWEST_PATIENTS else hypothesis.holds(figure)


def _at(moment: AtTimepoint, scale: str, hypothesis: Hypothesis) -> tuple[Estimate, Estimate]:
    """Compute a correlation, or Cohen's d on the SD pooled over the two groups."""
    name = hypothesis.variable or ""
    if not hypothesis.levels:
        correlation = correlated(moment, scale, name)
        return correlation["n"], correlation[hypothesis.method]
    if isinstance(found := groups.split(moment, scale, name), NoValue):
        return 0, found
    by_name = {level.casefold(): scores for level, scores in found.items()}
    sizes = {level: len(by_name.get(level.casefold(), ())) for level in hypothesis.levels}
    n = sum(sizes.values())
    if small := [level for level, size in sizes.items() if size < SMALLEST_GROUP]:
        return n, NoValue(f"The group {small[0]} has fewer than {SMALLEST_GROUP} patients.")
    first, second = (by_name[level.casefold()] for level in hypothesis.levels)
    if isinstance(variance := oneway.pooled_variance([first, second]), NoValue):
        return n, variance
    return n, (second.mean() - first.mean()) / variance**0.5


def _over_time(
    dataset: Dataset, plan: Plan, scale: str, hypothesis: Hypothesis
) -> tuple[Estimate, Estimate]:
    """Compute the SRM, or Spearman's correlation of the score's change with the anchor's."""
    if hypothesis.change:
        sizes = change.sizes(*Paired(dataset, hypothesis.change).of(scale))
        return sizes["n"], sizes["srm"]
    course = Course(dataset, plan)
    legs = responsiveness.anchor_changes(dataset, course, hypothesis.anchor or "", scale)
    if isinstance(legs, NoValue):
        return 0, legs
    found = legs[responsiveness.WORSENING].correlation()
    return found["n"], found["spearman"]
