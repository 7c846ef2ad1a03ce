"""A report's content, independent of any file format. All text is plain text."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from math import ceil
from typing import Literal, TypeVar

Tone = Literal["plain", "good", "poor", "muted"]
Entry = TypeVar("Entry")


@dataclass(frozen=True)
class Paragraph:
    text: str
    lead: str = ""  # a run-in heading
    kind: Literal["paragraph"] = field(default="paragraph", init=False)


@dataclass(frozen=True)
class Notice:
    """Something that the reader must know before trusting the figures."""

    lead: str
    text: str
    kind: Literal["notice"] = field(default="notice", init=False)


@dataclass(frozen=True)
class Cell:
    """A table cell. Its tone only repeats what its text says, so nothing is lost in grey."""

    text: str
    detail: str = ""  # a smaller second line
    tone: Tone = "plain"


@dataclass(frozen=True)
class Column:
    heading: str
    holds: Literal["figures", "words", "prose"] = "figures"  # prose takes the spare width


@dataclass(frozen=True)
class RowGroup:
    """Rows under one heading, which may be empty. A row's first cell names it."""

    heading: str
    rows: Sequence[Sequence[Cell]]


@dataclass(frozen=True)
class Table:
    caption: str
    columns: Sequence[Column]
    groups: Sequence[RowGroup]
    note: str = ""
    kind: Literal["table"] = field(default="table", init=False)

    def split(self, most: int) -> Iterator["Table"]:
        """Split a wide table into tables of at most `most` columns, each after the first column."""
        for some, part in pages(range(1, len(self.columns)), most):
            kept = (0, *some)
            groups = [
                RowGroup(group.heading, [[row[n] for n in kept] for row in group.rows])
                for group in self.groups
            ]
            yield Table(self.caption + part, [self.columns[n] for n in kept], groups, self.note)


@dataclass(frozen=True)
class Figure:
    caption: str
    alt: str
    svg: str
    note: str = ""
    kind: Literal["figure"] = field(default="figure", init=False)


Block = Paragraph | Notice | Table | Figure
B = TypeVar("B", Table, Figure)


@dataclass(frozen=True)
class Section:
    heading: str
    blocks: Sequence[Block]
    new_page: bool = False  # in a PDF, it may instead follow the last where there is room


@dataclass(frozen=True)
class Document:
    title: str
    subtitle: str
    date: datetime
    facts: Sequence[tuple[str, str]]
    notices: Sequence[Notice]
    sections: Sequence[Section]
    marks: str = ""  # repeated on every printed page, as pages get parted from the first

    def numbered(self) -> Iterator[tuple[Section, list[tuple[Block, str]]]]:
        """List each section's blocks with labels such as `Table 2`, the same in every format."""
        counts = {"table": 0, "figure": 0}

        def label(block: Block) -> str:
            if block.kind not in counts:
                return ""
            counts[block.kind] += 1
            return f"{block.kind.capitalize()} {counts[block.kind]}"

        for section in self.sections:
            yield section, [(block, label(block)) for block in section.blocks]

    def labelled(self, kind: type[B]) -> list[tuple[str, B]]:
        blocks = (each for _, blocks in self.numbered() for each in blocks)
        return [(label, block) for block, label in blocks if isinstance(block, kind)]


def pages(entries: Sequence[Entry], most: int) -> Iterator[tuple[Sequence[Entry], str]]:
    """Split entries into pages of about equal length, each with a caption such as ` (1 of 2)`."""
    count = ceil(len(entries) / most)
    for page in range(count):
        start, stop = (ceil(len(entries) * edge / count) for edge in (page, page + 1))
        yield entries[start:stop], f" ({page + 1} of {count})" if count > 1 else ""
