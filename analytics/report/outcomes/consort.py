"""Where the report answers each item of CONSORT-PRO (Calvert and others, 2013)."""

from collections.abc import Sequence

from analytics.report.document import Cell, Column, RowGroup, Section, Table
from analytics.report.outcomes.endpoints import DROPOUT_HEADING, HEADING
from analytics.report.outcomes.findings import Outcomes
from analytics.report.outcomes.overview import EXPLORATORY

ITEMS = (
    ("P1b", "The abstract names the outcome as primary or secondary", (), "The abstract"),
    ("2a", "Why patients’ reports were collected", (), "All of it"),
    ("P2b", "The hypothesis and its domains", (HEADING,), "The direction expected, and why"),
    ("4a", "Scores used for eligibility or stratification", (), "All of it, if any were"),
    (
        "P6a",
        "The questionnaire’s validity, who answered, and how",
        ("Methods",),
        "Evidence of validity in these patients; who answered, and on what",
    ),
    ("7a", "The sample size, if the outcome is primary", (), "All of it"),
    ("P12a", "How missing data were handled", ("Methods", HEADING, DROPOUT_HEADING), ""),
    ("13a", "Numbers with data at baseline and later", ("Patients", "Completion"), "Screening"),
    ("15", "Scores at baseline", ("Patients",), ""),
    (
        "16",
        "The number of patients in each analysis",
        (HEADING, EXPLORATORY),
        "Whether the groups are those randomised",
    ),
    ("17a", "Effects with their precision, for each domain and time", (HEADING, EXPLORATORY), ""),
    ("18", "Stated analyses told from exploratory ones", (HEADING, EXPLORATORY), ""),
    ("P20/21", "Limitations, and how far the results apply", (), "All of it"),
    (
        "22",
        "Interpretation beside survival and clinical outcomes",
        ("Summary",),
        "The interpretation",
    ),
)
"""Each item's number and subject, the sections that answer it, and what is left to the authors."""
EACH_TIME = "Each scale at each timepoint, from the results table"


def section(outcomes: Outcomes, sections: Sequence[Section]) -> Section:
    headings, rows = [each.heading for each in sections], []
    for item, subject, answering, left in ITEMS:
        where = ", ".join(heading for heading in answering if heading in headings)
        rest = (EACH_TIME if item == "17a" else left) if where or not answering else "All of it"
        rows.append([Cell(item), Cell(subject), _or(where, "Not here"), _or(rest, "Nothing")])
    columns = [Column("Item", "words"), Column("Subject", "prose")]
    columns += [Column("Answered in", "words"), Column("Left to the authors", "prose")]
    note = "The items are those of Calvert and others (JAMA, 2013), in Candor’s words."
    if not outcomes.sample.groups:
        note += " They are meant for randomised trials, and this report compares no groups."
    table = Table("The CONSORT-PRO checklist", columns, [RowGroup("", rows)], note)
    return Section("CONSORT-PRO", [table], new_page=True)


def _or(text: str, otherwise: str) -> Cell:
    return Cell(text) if text else Cell(otherwise, tone="muted")
