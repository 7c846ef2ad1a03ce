"""How many forms each timepoint has, and how fully they were answered."""

from analytics.report.document import Cell, Column, RowGroup, Section, Table
from analytics.report.findings import Findings
from analytics.report.wording import NONE, number

COLUMNS = (
    Column("Timepoint", "words"),
    Column("Forms"),
    Column("Complete, n (%)"),
    Column("With gaps, n (%)"),
    Column("Blank, n (%)"),
)
NOTE = "A complete form has an answer to every item that was put, free text aside."


def section(findings: Findings) -> Section:
    rows = [_row(findings, timepoint) for timepoint in findings.schedule]
    table = Table("Forms at each timepoint", COLUMNS, [RowGroup("", rows)], NOTE)
    return Section("Responses", [table])


def _row(findings: Findings, timepoint: str) -> list[Cell]:
    found = findings.results.of("items", timepoint)
    forms, complete, blank = found["forms"], found["complete"], found["blank"]
    shares = [
        f"{number(count)} ({number(100 * count / forms, 1)})" if forms else NONE
        for count in (complete, forms - complete - blank, blank)
    ]
    return [Cell(text) for text in (findings.title(timepoint), number(forms), *shares)]
