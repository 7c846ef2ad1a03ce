"""Whether what is stored is what was written."""

from itertools import chain, islice

from accounts.audit import chain as audit_chain
from analytics import freezing
from candor_base.refusal import MOST_LISTED, Refusal
from patients import score_checks


def verify() -> None:
    """Refuses, naming each place, unless the chain, the scores and the frozen reports hold."""
    audit_chain.seal()
    found = chain(audit_chain.faults(), score_checks.faults(), freezing.faults())
    if listed := list(islice(found, MOST_LISTED)):
        total = len(listed) + sum(1 for _ in found)
        raise Refusal("The stored data do not verify:", listed, total=total)
