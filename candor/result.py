from collections.abc import Iterable
from functools import cached_property
from pathlib import Path

import pandas as pd

from analytics.dataset import Dataset
from analytics.plan import Plan
from analytics.report import document, formats, html
from analytics.report.front_matter import About
from analytics.report.kinds import REPORTS
from candor import files
from candor.inputs import FilePath, check_option
from candor.report_parts import Figure, Numbered, Table


class Result:
    """The results of an analysis, and its report. A notebook shows it as the report."""

    def __init__(
        self, report: str, dataset: Dataset, plan: Plan, about: About, *, read_from: Iterable[Path]
    ) -> None:
        self._report, self._dataset, self._plan, self._about = report, dataset, plan, about
        self._read_from = [path.expanduser().absolute() for path in read_from]
        self._results = REPORTS[report].analyse(dataset, plan)

    @property
    def table(self) -> pd.DataFrame:
        """The results table: a row for each statistic, unrounded. See docs/statistics.md."""
        return formats.results_frame(self._results)

    @property
    def notes(self) -> tuple[str, ...]:
        """What was assumed in reading the data."""
        return tuple(self._dataset.notes)

    @cached_property
    def tables(self) -> Numbered[Table]:
        """The report's tables, by label, number or words of the caption."""
        return Numbered(Table(*each) for each in self._document.labelled(document.Table))

    @cached_property
    def figures(self) -> Numbered[Figure]:
        """The report's figures, by label, number or words of the caption."""
        return Numbered(Figure(*each) for each in self._document.labelled(document.Figure))

    def render(self, format: str) -> bytes:
        """Return the report as "pdf", "docx", "xlsx" or "html", or the results table as "csv"."""
        check_option("format", format, formats.FORMATS)
        if format == "csv":  # it needs no figures, which take longer than the statistics
            return formats.results_csv(self._results, bom=True)
        return formats.render(format, self._document, self._results)

    def save(self, path: FilePath, format: str | None = None) -> None:
        """Write the report to a file, by default in the format that its name ends in.

        A file that the analysis read is never overwritten.
        """
        target = Path(path).expanduser()
        files.keep_inputs(target, self._read_from, "analysis")
        files.write(self.render(format or files.format_of(target, formats.FORMATS)), target)

    @cached_property
    def _document(self) -> document.Document:
        return REPORTS[self._report].describe(self._dataset, self._plan, self._results, self._about)

    def _repr_html_(self) -> str:
        return html.styled(html.fragment(self._document))

    def __repr__(self) -> str:
        count = len(self._results.rows)
        return f"<candor.Result: {self._report} report on {self._about.title}, {count:,} results>"
