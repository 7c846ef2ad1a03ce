"""Who answered at each timepoint, and why the others did not."""

from collections import Counter
from collections.abc import Iterator

from analytics.outcomes.sample import EVERYONE, Group
from analytics.report.document import Cell, Column, RowGroup, Section, Table, pages
from analytics.report.outcomes.charts import attendance
from analytics.report.outcomes.findings import Outcomes
from analytics.report.wording import number, shortened

MOST_REASONS = 11
REASONS_A_TABLE = 8
LONGEST_REASON = 60


def section(outcomes: Outcomes) -> Section:
    if not len(outcomes.sample.attendance):
        return Section("Completion", [])
    return Section(
        "Completion", [attendance.figure(outcomes), _table(outcomes), *_reasons(outcomes)]
    )


def _visits(outcomes: Outcomes, group: Group) -> dict[str, dict[str, float]]:
    found = {t: outcomes.results.of("attendance", t, term=group.term) for t in outcomes.schedule}
    return {timepoint: counts for timepoint, counts in found.items() if counts}


def _table(outcomes: Outcomes) -> Table:
    waiting = any(counts["not_due"] for counts in _visits(outcomes, EVERYONE).values())
    shown = {
        "enrolled": "Enrolled",
        **{fate: fate.capitalize() for fate in outcomes.fates},
        **({"not_due": "Not due"} if waiting else {}),
        "expected": "Expected",
        "missed": "Missed",
        "completed": "Completed",
        "expected_pct": "Of expected, %",
        "enrolled_pct": "Of enrolled, %",
    }
    groups = [
        RowGroup(
            outcomes.heading(group),
            [
                [Cell(outcomes.title(t)), *(Cell(number(counts.get(key))) for key in shown)]
                for t, counts in _visits(outcomes, group).items()
            ],
        )
        for group in (*outcomes.sample.groups, EVERYONE)
    ]
    return Table(
        "Completion at each timepoint",
        [Column("Timepoint", "words"), *map(Column, shown.values())],
        [group for group in groups if group.rows],
        "Enrolled: the patients of whom the timepoint is asked. The percentage of those expected "
        "shows how well forms were collected, and that of those enrolled how many patients the "
        "scores speak for.",
    )


def _reasons(outcomes: Outcomes) -> Iterator[Table]:
    totals: Counter[str] = Counter()
    for row in outcomes.results.rows:
        if row.analysis == "attendance" and row.versus and not row.term:
            totals[row.versus] += int(row.value or 0)
    reasons = [reason for reason, _ in totals.most_common()]
    columns = [(shortened(reason, LONGEST_REASON), [reason]) for reason in reasons]
    if len(reasons) > MOST_REASONS + 1:
        columns[MOST_REASONS:] = [("Other reasons", reasons[MOST_REASONS:])]
    for some, part in pages(columns, REASONS_A_TABLE):
        groups = [
            RowGroup(
                outcomes.heading(group),
                [
                    [
                        Cell(outcomes.title(timepoint)),
                        Cell(number(counts["missed"])),
                        *(_count(outcomes, timepoint, group, held) for _, held in some),
                    ]
                    for timepoint, counts in _visits(outcomes, group).items()
                    if counts["missed"]
                ],
            )
            for group in (
                outcomes.groups
                if outcomes.sample.terms.notna().all()
                else [*outcomes.sample.groups, EVERYONE]
            )
        ]
        yield Table(
            f"Reasons for missed forms{part}",
            [Column("Timepoint", "words"), Column("Missed"), *(Column(name) for name, _ in some)],
            [group for group in groups if group.rows],
            "Forms that were expected and not completed. A timepoint with none is left out.",
        )


def _count(outcomes: Outcomes, timepoint: str, group: Group, reasons: list[str]) -> Cell:
    found = (outcomes.results.of("attendance", timepoint, "", group.term, r) for r in reasons)
    count = sum(counts.get("count", 0) for counts in found)
    return Cell(number(count), tone="plain" if count else "muted")
