"""Patient flow, and completion at each timepoint with the reasons for missing forms."""

from collections import Counter
from collections.abc import Iterator

import pandas as pd

from analytics.dataset import COMPLETED, DIED, MISSED, NOT_DUE, STATES, WITHDREW
from analytics.outcomes.attendance import SKIPPED, STOPPED
from analytics.outcomes.sample import Sample
from analytics.psychometrics import patients
from analytics.results import Estimate, NoValue, Row, Subject

NO_REASON = "No reason was recorded"
OF_A_STATE = {
    COMPLETED: "Too few items answered",
    WITHDREW: "Withdrew",
    DIED: "Died",
    NOT_DUE: "Not due yet",
}
NOT_RECORDED = NoValue("The data do not record this.")
LOSSES = ("no baseline", "no later score")
"""The `timepoint` of the rows that count why patients are not in the comparison."""


def flow(sample: Sample) -> Iterator[Row]:
    """Count the flow of patients, and why some have no score at baseline or none later."""
    rows, asked = sample.dataset.rows, sample.attendance
    scored = rows[sample.dataset.scores.notna().any(axis=1)]
    first = set(scored["patient"][scored["timepoint"] == sample.baseline])
    later = set(scored["patient"][scored["timepoint"].isin(sample.later)])
    dead = set(asked["patient"][asked["state"] == DIED])
    dead.update(() if sample.deaths is None else sample.deaths.index)
    withdrawn = set(asked["patient"][asked["state"] == WITHDREW]) - dead
    reasons = _reasons_at(sample, [sample.baseline]), _reasons_at(sample, sample.later)
    for group, chosen in sample.members():
        members = set(sample.patients[chosen])
        counts: dict[str, Estimate] = {
            "enrolled": len(members),
            "baseline": len(members & first),
            "followed": len(members & first & later),
            WITHDREW: len(members & withdrawn),
            DIED: len(members & dead),
        }
        yield from Subject("flow", term=group.term).rows(**counts | unrecorded(sample))
        lost = members - first, members & first - later if sample.later else set()
        for loss, some, why in zip(LOSSES, lost, reasons, strict=True):
            found = Counter(why.get(patient, "Not asked") for patient in sorted(some))
            for reason, count in found.most_common():
                yield from Subject("flow", loss, term=group.term, versus=reason).rows(count=count)


def unrecorded(sample: Sample) -> dict[str, NoValue]:
    """Name the ways of leaving that the data say nothing of, so that none is counted as 0."""
    has_deaths = sample.deaths is not None or (sample.attendance["state"] == DIED).any()
    is_recorded = {WITHDREW: sample.dataset.has_attendance, DIED: has_deaths}
    return {fate: NOT_RECORDED for fate, is_so in is_recorded.items() if not is_so}


def _reasons_at(sample: Sample, timepoints: list[str]) -> dict[str, str]:
    """Give the reason why each patient would have no score at the first of these timepoints."""
    asked = sample.attendance[sample.attendance["timepoint"].isin(timepoints)]
    asked = asked.iloc[asked["timepoint"].map(timepoints.index).to_numpy().argsort(kind="stable")]
    first = asked.drop_duplicates("patient").set_index("patient")
    reasons = first["state"].map(OF_A_STATE).fillna(first["reason"]).fillna("")
    return {
        str(who): why or NO_REASON for who, why in reasons.replace([SKIPPED, STOPPED], "").items()
    }


def characteristics(sample: Sample) -> Iterator[Row]:
    """Compute Table 1, with each group's label as `versus`."""
    return patients.analyse(sample.by_group, sample.plan)


def completion(sample: Sample) -> Iterator[Row]:
    """Count completion by group and timepoint, leaving out timepoints that a group is not asked."""
    unknown = unrecorded(sample)
    for group, chosen in sample.members():
        asked = sample.attendance[sample.attendance["patient"].isin(sample.patients[chosen])]
        for timepoint in sample.timepoints:
            if len(visits := asked[asked["timepoint"] == timepoint]):
                subject = Subject("attendance", timepoint, term=group.term)
                yield from _of_visits(subject, visits, unknown)


def _of_visits(
    subject: Subject, visits: pd.DataFrame, unknown: dict[str, NoValue]
) -> Iterator[Row]:
    states = visits["state"].value_counts()
    counts: dict[str, Estimate] = {
        state.replace(" ", "_"): int(states.get(state, 0)) for state in STATES
    }
    completed = int(states.get(COMPLETED, 0))
    expected = completed + int(states.get(MISSED, 0))
    yield from subject.rows(
        enrolled=len(visits),
        expected=expected,
        **counts | unknown,
        expected_pct=100 * completed / expected if expected else NoValue("No form was expected."),
        enrolled_pct=100 * completed / len(visits),
    )
    reasons = visits["reason"][visits["state"] == MISSED].fillna("").replace("", NO_REASON)
    for reason, count in reasons.value_counts().items():
        yield from subject._replace(versus=str(reason)).rows(count=count)
