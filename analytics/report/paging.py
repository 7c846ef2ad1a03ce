"""Splits what is too long for one table or figure."""

from collections.abc import Iterator, Sequence
from math import ceil
from typing import TypeVar

Entry = TypeVar("Entry")


def pages(entries: Sequence[Entry], most: int) -> Iterator[tuple[Sequence[Entry], str]]:
    """Split entries into pages of about equal length, each with a caption such as ` (1 of 2)`."""
    count = ceil(len(entries) / most)
    for page in range(count):
        start, stop = (ceil(len(entries) * edge / count) for edge in (page, page + 1))
        yield entries[start:stop], f" ({page + 1} of {count})" if count > 1 else ""
