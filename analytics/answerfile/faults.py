"""Refusing a file with its first faults and a count of the rest."""

from collections.abc import Iterator
from itertools import islice

from candor_base.refusal import MOST_LISTED, Fault, Refusal


def refuse(summary: str, faults: Iterator[Fault]) -> None:
    """Raise a `Refusal` if there is any fault."""
    if first := list(islice(faults, MOST_LISTED)):
        raise Refusal(summary, first, total=len(first) + sum(1 for _ in faults))
