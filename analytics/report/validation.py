"""The validation report: what it says, and in what order."""

from analytics.dataset import Dataset
from analytics.plan import Plan
from analytics.report.about import About
from analytics.report.document import Cell, Column, Document, RowGroup, Section, Table
from analytics.results import Results

__all__ = ["About", "describe"]


def describe(dataset: Dataset, plan: Plan, results: Results, about: About) -> Document:
    def row(timepoint: str, scale: str) -> list[Cell]:
        found = results.of("scores", timepoint, scale) | results.of("consistency", timepoint, scale)
        figures = (
            f"{found[name]:.2f}" if name in found else "–" for name in ("mean", "sd", "alpha")
        )
        return [Cell(timepoint), *map(Cell, figures)]

    groups = [
        RowGroup(scale.label, [row(timepoint, scale.code) for timepoint in dataset.timepoints])
        for scale in dataset.instrument.scales
    ]
    columns = [Column("Timepoint", "prose"), Column("Mean"), Column("SD"), Column("Alpha")]
    sections = [Section("Scores", [Table("Scores at each timepoint", columns, groups)])]
    facts = [("Source", about.source), ("Data cut", f"{about.data_cut:%Y-%m-%d %H:%M}")]
    return Document(about.title, dataset.instrument.name, about.data_cut, facts, [], sections)
