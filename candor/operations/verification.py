"""Checking that stored data has not been altered."""

from itertools import chain, islice

from accounts.audit import chain as audit_chain
from analytics import freezing
from candor_base.refusal import MOST_LISTED, Refusal
from patients import score_checks


def verify() -> None:
    """Check the audit trail, the scores and the frozen reports. Refuse, listing each fault."""
    audit_chain.seal()
    found = chain(audit_chain.faults(), score_checks.faults(), freezing.faults())
    if listed := list(islice(found, MOST_LISTED)):
        total = len(listed) + sum(1 for _ in found)
        raise Refusal("The stored data do not verify:", listed, total=total)
