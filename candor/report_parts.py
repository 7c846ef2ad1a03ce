"""A report's single tables and figures, for a notebook or a manuscript."""

from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Generic, TypeVar

import pandas as pd

from analytics.report import document, html
from analytics.report.pictures import as_png
from candor import files
from candor.inputs import FilePath

Block = TypeVar("Block", document.Table, document.Figure)


class Part(Generic[Block]):
    def __init__(self, label: str, block: Block) -> None:
        self.label, self.caption, self.note = label, block.caption, block.note
        self._block: Block = block

    def _repr_html_(self) -> str:
        return html.styled(html.single(self._block, self.label))

    def __repr__(self) -> str:
        return f"{self.label}. {self.caption}"


class Table(Part[document.Table]):
    @property
    def frame(self) -> pd.DataFrame:
        """The cells as text, rounded as in the report. Its index has any headings over the rows."""
        rows = [(group.heading, row) for group in self._block.groups for row in group.rows]
        return pd.DataFrame(
            [[f"{cell.text} {cell.detail}".strip() for cell in row] for _, row in rows],
            index=headings if any(headings := [heading for heading, _ in rows]) else None,
            columns=[column.heading for column in self._block.columns],
        )


class Figure(Part[document.Figure]):
    @property
    def svg(self) -> str:
        return self._block.svg

    def save(self, path: FilePath) -> None:
        """Write the figure as SVG or PNG, as the file's name ends."""
        target = Path(path).expanduser()
        is_svg = files.format_of(target, ("svg", "png")) == "svg"
        files.write(self.svg.encode() if is_svg else as_png([self.svg], "A figure")[0], target)


P = TypeVar("P", Table, Figure)


class Numbered(Mapping[str, P]):
    """Tables or figures by label. A number, or words that only one caption has, also finds one."""

    def __init__(self, parts: Iterable[P]) -> None:
        self._parts: dict[str, P] = {part.label: part for part in parts}

    def __getitem__(self, key: str | int) -> P:
        sought, parts = str(key).casefold(), self._parts.values()
        found = [
            p
            for p in parts
            if sought in map(str.casefold, (p.label, p.label.split()[1], p.caption))
        ]
        if not found and isinstance(key, str):
            found = [
                part for part in parts if all(w in part.caption.casefold() for w in sought.split())
            ]
        if len(found) != 1:
            listed = "; ".join(map(repr, found or parts))
            raise KeyError(f"{key} matches {len(found) or 'none'} of these: {listed}")
        return found[0]

    def __iter__(self) -> Iterator[str]:
        return iter(self._parts)

    def __len__(self) -> int:
        return len(self._parts)

    def __repr__(self) -> str:
        return "\n".join(map(repr, self._parts.values()))
