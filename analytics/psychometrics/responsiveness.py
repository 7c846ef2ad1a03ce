"""Change in score among patients grouped by how far an anchor, such as a clinical grade, moved."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from analytics.dataset import Dataset
from analytics.plan import Plan
from analytics.psychometrics import change, oneway
from analytics.psychometrics.convergent import scales_against
from analytics.psychometrics.correlation import SPEARMAN, correlations
from analytics.psychometrics.levels import as_numbers
from analytics.psychometrics.peak_and_auc import Course, worst_rows
from analytics.psychometrics.summary_measures import NOT_NUMBERS
from analytics.results import Estimate, NoValue, Row, Subject
from questionnaires.scoring import Column

WORSENING, RECOVERY = ("first", "peak"), ("peak", "last")
MOVES = ("none", "small", "large")


class AnchorChange(NamedTuple):
    """Part of each patient's course: the anchor's change, and the scores at its two ends."""

    moved: Column
    before: Column
    after: Column

    def correlation(self) -> dict[str, Estimate]:
        found = correlations(self.moved, self.after - self.before)
        return {statistic: found[statistic] for statistic in ("n", *SPEARMAN)}


def analyse(dataset: Dataset, plan: Plan) -> Iterator[Row]:
    for name in plan.anchors:
        course = Course(dataset, plan)
        worse = -1 if dataset.about(name).higher_is == "better" else 1
        for scale in scales_against(dataset, name):
            found = anchor_changes(dataset, course, name, scale)
            for ends, way in ((WORSENING, worse), (RECOVERY, -worse)):
                subject = Subject("responsiveness", ends[0], scale, name, ends[1])
                if isinstance(found, NoValue):
                    yield from subject.rows(n=0, **dict.fromkeys((*SPEARMAN, *oneway.TESTS), found))
                else:
                    yield from _by_move(subject, found[ends], way, plan.cutoffs.anchor_step)


def anchor_changes(
    dataset: Dataset, course: Course, name: str, scale: str
) -> dict[tuple[str, str], AnchorChange] | NoValue:
    """Measure worsening and recovery, over the assessments that have both the anchor and a score.

    The peak is the anchor's worst value after the first assessment, so a patient who never worsens
    is not compared with themselves. For the same reason, a peak at the last one has no recovery.
    """
    if (anchor := as_numbers(dataset.variable(name))) is None:
        return NOT_NUMBERS
    rows = course.given(anchor, dataset.scores[scale])
    later = rows[rows.duplicated("patient")]
    peak = worst_rows(later, dataset.about(name).higher_is)
    first, last = (
        rows.drop_duplicates("patient", keep=end).set_index("patient").reindex(peak.index)
        for end in ("first", "last")
    )
    goes_on = last["place"] != peak["place"]
    ends = {WORSENING: (first, peak), RECOVERY: (peak[goes_on], last[goes_on])}
    return {
        leg: AnchorChange((b[0] - a[0]).to_numpy(float), a[1].to_numpy(float), b[1].to_numpy(float))
        for leg, (a, b) in ends.items()
    }


def _by_move(subject: Subject, leg: AnchorChange, way: int, step: float) -> Iterator[Row]:
    distance = (way * leg.moved).round(9)
    moves = np.select([distance <= 0, distance < step], MOVES[:2], MOVES[2])
    groups = [(leg.after - leg.before)[moves == move] for move in MOVES if move in moves]
    yield from subject.rows(**leg.correlation(), **oneway.tests(groups))
    for move in MOVES:
        these = moves == move
        sizes = change.sizes(leg.before[these], leg.after[these]) if these.any() else {"n": 0.0}
        yield from subject._replace(term=f"{subject.term}={move}").rows(**sizes)
