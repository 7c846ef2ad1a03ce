"""When a study asks a questionnaire, as the outcomes report counts it."""

from analytics.plan import Plan
from patients.day_counts import baseline_in
from studies.protocol import Protocol


def asked_at(protocol: Protocol, instrument: str) -> list[str]:
    """List the timepoints of a questionnaire in order, without any cohort's retest."""
    return [
        code
        for code, occasion in protocol.occasions.items()
        if instrument in occasion.timepoint.instruments and code not in protocol.retests
    ]


def baseline_of(protocol: Protocol, plan: Plan, instrument: str) -> str:
    """Return the timepoint that a questionnaire's change is counted from, or "" if it has none."""
    implied = plan.baseline or baseline_in(protocol, plan.to_data(), instrument)
    return implied or next(iter(asked_at(protocol, instrument)), "")
