"""Whether what is stored is what was written."""

from itertools import chain, islice

from accounts import chain as audit_chain
from analytics import freezing
from patients import verifying
from spreadsheets.faults import MOST_LISTED, Refusal


def verify() -> None:
    """Refuses, naming each place, unless the chain, the scores and the frozen reports hold."""
    audit_chain.seal()
    found = chain(audit_chain.faults(), verifying.faults(), freezing.faults())
    if listed := list(islice(found, MOST_LISTED)):
        total = len(listed) + sum(1 for _ in found)
        raise Refusal("The stored data do not verify:", listed, total=total)
