"""When a study asks a questionnaire, as the outcomes report counts it."""

from analytics.plan import Plan
from studies.protocol import Protocol


def asked_at(protocol: Protocol, plan: Plan, instrument: str) -> list[str]:
    """List the timepoints of a questionnaire in order, without any cohort's retest."""
    asked = [
        code
        for code, occasion in protocol.occasions.items()
        if instrument in occasion.timepoint.instruments and code not in protocol.retests
    ]
    return [code for code in dict.fromkeys([*plan.timepoints, *asked]) if code in asked]


def baseline_of(protocol: Protocol, plan: Plan, instrument: str) -> str:
    """Return the timepoint that a questionnaire's change is counted from, or "" if it has none."""
    asked = asked_at(protocol, plan, instrument)
    in_phase = [code for code in asked if protocol.occasions[code].timepoint.phase == "baseline"]
    return plan.baseline or next(iter(asked if plan.timepoints else in_phase or asked), "")
