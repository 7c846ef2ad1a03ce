"""Patient flow, and completion at each timepoint with the reasons for missing forms."""

from collections.abc import Iterator

import pandas as pd

from analytics.dataset import COMPLETED, DIED, MISSED, STATES, WITHDREW
from analytics.outcomes.sample import Sample
from analytics.psychometrics import patients
from analytics.results import Estimate, NoValue, Row, Subject

NO_REASON = "No reason was recorded"


def flow(sample: Sample) -> Iterator[Row]:
    """Count the flow of patients. Withdrawal or death is as of the last timepoint asked."""
    rows, asked = sample.dataset.rows, sample.attendance
    scored = rows[sample.dataset.scores.notna().any(axis=1)]
    at_baseline = scored["timepoint"].isin(sample.scored[:1])
    first, later = set(scored["patient"][at_baseline]), set(scored["patient"][~at_baseline])
    gone = asked[asked["state"].isin([WITHDREW, DIED])]
    gone = gone.iloc[gone["timepoint"].map(sample.timepoints.index).to_numpy().argsort()]
    fate = gone.groupby("patient")["state"].last()
    for group, chosen in sample.members():
        members = set(sample.patients[chosen])
        yield from Subject("flow", term=group.term).rows(
            enrolled=len(members),
            baseline=len(members & first),
            followed=len(members & first & later),
            withdrew=len(members & set(fate.index[fate == WITHDREW])),
            died=len(members & set(fate.index[fate == DIED])),
        )


def characteristics(sample: Sample) -> Iterator[Row]:
    """Compute Table 1, with each group's label as `versus`."""
    return patients.analyse(sample.by_group, sample.plan)


def completion(sample: Sample) -> Iterator[Row]:
    """Count completion by group and timepoint, leaving out timepoints that a group is not asked."""
    for group, chosen in sample.members():
        asked = sample.attendance[sample.attendance["patient"].isin(sample.patients[chosen])]
        for timepoint in sample.timepoints:
            if len(visits := asked[asked["timepoint"] == timepoint]):
                yield from _of_visits(Subject("attendance", timepoint, term=group.term), visits)


def _of_visits(subject: Subject, visits: pd.DataFrame) -> Iterator[Row]:
    states = visits["state"].value_counts()
    counts: dict[str, Estimate] = {
        state.replace(" ", "_"): int(states.get(state, 0)) for state in STATES
    }
    completed = int(states.get(COMPLETED, 0))
    expected = completed + int(states.get(MISSED, 0))
    yield from subject.rows(
        enrolled=len(visits),
        expected=expected,
        **counts,
        expected_pct=100 * completed / expected if expected else NoValue("No form was expected."),
        enrolled_pct=100 * completed / len(visits),
    )
    reasons = visits["reason"][visits["state"] == MISSED].fillna("").replace("", NO_REASON)
    for reason, count in reasons.value_counts().items():
        yield from subject._replace(versus=str(reason)).rows(count=count)
