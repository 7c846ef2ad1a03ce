"""The completion rate, and what answering asked of patients."""

from collections.abc import Callable, Iterator

from analytics.psychometrics import verdicts
from analytics.psychometrics.burden import OVERALL
from analytics.psychometrics.verdicts import FEWEST_PATIENTS
from analytics.report.document import Cell, Column, Paragraph, RowGroup, Section, Table
from analytics.report.findings import Findings
from analytics.report.wording import NONE, mean_sd, number, number_near, span
from candor_base.text.prose import counted

Figures = dict[str, float]
COLUMNS: list[tuple[str, str, str, Callable[[Figures], str]]] = [
    ("Due", "completion", "", lambda f: number(f["expected"])),
    ("Answered", "burden", "", lambda f: number(f["n"])),
    ("Completion, %", "completion", "", lambda f: number(f.get("rate_pct"), 1)),
    ("Minutes, mean (SD)", "burden", "minutes", lambda f: mean_sd(f, 1)),
    ("Median", "burden", "minutes", lambda f: number(f["median"], 1)),
    ("Helped, %", "burden", "helped", lambda f: number(f["share_pct"], 1)),
    ("Skipped, %", "burden", "non_response", lambda f: number(f["missing_pct"], 1)),
    ("By item, %", "burden", "non_response", lambda f: span(f["lowest_pct"], f["highest_pct"], 1)),
]
NOTE = (
    "Answered: forms with any answer. Skipped: the share of their items that were put and not "
    "answered, with its range over the items."
)


def section(findings: Findings) -> Section:
    results = findings.results
    columns = [column for column in COLUMNS if results.of(column[1], OVERALL, term=column[2])]
    timepoints = [
        timepoint
        for timepoint in dict.fromkeys([*findings.schedule, *findings.dataset.expected])
        if timepoint in findings.timepoints or findings.dataset.expected.get(timepoint)
    ]
    rows = [
        [
            Cell(findings.title(timepoint) if timepoint else "All"),
            *(
                Cell(write(f) if (f := results.of(analysis, timepoint, term=term)) else NONE)
                for _, analysis, term, write in columns
            ),
        ]
        for timepoint in [*timepoints, *[OVERALL] * (len(timepoints) > 1)]
    ]
    headings = [Column("Timepoint", "words"), *(Column(column[0]) for column in columns)]
    table = Table("Completion and burden", headings, [RowGroup("", rows)], NOTE)
    text = " ".join(sentences(findings))
    return Section("Completion and burden", [Paragraph(text), table] if text else [table])


def sentences(findings: Findings) -> Iterator[str]:
    results, cutoffs = findings.results, findings.plan.cutoffs
    if "rate_pct" in (completion := results.of("completion", OVERALL)):
        due, rate = counted(completion["expected"], "form"), number(completion["rate_pct"], 1)
        yield f"Of {due} due, {rate}% were answered."
    if minutes := results.of("burden", OVERALL, term="minutes"):
        verdict = verdicts.time_taken(minutes, cutoffs)
        words = {
            "sufficient": f"within the limit of {cutoffs.minutes:g}",
            "insufficient": f"which is excessive (over {cutoffs.minutes:g})",
            "withheld": f"among fewer than {FEWEST_PATIENTS} patients",
        }[verdict.rating] + " (provisional)" * verdict.is_provisional
        median = number_near(minutes["median"], cutoffs.minutes, 1)
        yield f"A form took a median of {median} minutes, {words}."
    if helped := results.of("burden", OVERALL, term="helped"):
        share, forms = number(helped["share_pct"], 1), counted(helped["n"], "form")
        yield f"Help was needed with {share}% of {forms}."
