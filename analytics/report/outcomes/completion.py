"""Who answered at each timepoint, and why the others did not."""

from collections import Counter
from collections.abc import Iterator

from analytics.outcomes.sample import EVERYONE, Group
from analytics.report.document import Cell, Column, RowGroup, Section, Table
from analytics.report.outcomes.charts import attendance
from analytics.report.outcomes.findings import Outcomes, share
from analytics.report.wording import number, shortened

MOST_REASONS = 11
LONGEST_REASON = 80
GROUPS_A_TABLE = 3


def section(outcomes: Outcomes) -> Section:
    if not len(outcomes.sample.attendance):
        return Section("Completion", [])
    tables = (*_tables(outcomes), *_reasons(outcomes))
    return Section("Completion", [attendance.figure(outcomes), *tables])


def _groups(outcomes: Outcomes) -> list[Group]:
    """List the groups, and everyone too if some patients are in none."""
    is_whole = outcomes.sample.terms.notna().all()
    return outcomes.groups if is_whole else [*outcomes.sample.groups, EVERYONE]


def _tables(outcomes: Outcomes) -> Iterator[Table]:
    totals = [outcomes.results.of("attendance", timepoint) for timepoint in outcomes.schedule]
    others = [s for s in ("withdrew", "died", "not_due") if any(each.get(s) for each in totals)]
    groups = _groups(outcomes)
    for start in range(0, len(groups), GROUPS_A_TABLE):
        some, columns = groups[start : start + GROUPS_A_TABLE], [Column("Timepoint", "words")]
        rows = [[Cell(outcomes.title(timepoint))] for timepoint in outcomes.schedule]
        for group in some:
            first = f"{outcomes.name(group)}: expected" if outcomes.sample.groups else "Expected"
            headings = (state.replace("_", " ").capitalize() for state in others)
            columns += map(Column, (first, "Completed", *headings))
            for row, timepoint in zip(rows, outcomes.schedule, strict=True):
                found = outcomes.results.of("attendance", timepoint, term=group.term)
                done = share(found.get("completed"), found.get("expected", 0))
                texts = (
                    number(found.get("expected")),
                    done,
                    *(number(found.get(s)) for s in others),
                )
                row.extend(map(Cell, texts))
        yield Table(
            "Completion at each timepoint" + ", continued" * bool(start),
            columns,
            [RowGroup("", [row for row, total in zip(rows, totals, strict=True) if total])],
            "Expected: patients whose form has fallen due, and who are not known to have died or "
            "withdrawn. The percentage is of them, and shows how well forms were collected. The "
            "figure shows how many of all patients the scores speak for.",
        )


def _reasons(outcomes: Outcomes) -> Iterator[Table]:
    counts: dict[str, Counter[str]] = {
        group.term: Counter() for group in (*outcomes.groups, EVERYONE)
    }
    for row in outcomes.results.rows:
        if row.analysis == "attendance" and row.versus:
            counts[row.term][row.versus] += int(row.value or 0)
    reasons = [reason for reason, _ in counts[""].most_common()]
    named = [(shortened(reason, LONGEST_REASON), [reason]) for reason in reasons]
    if len(reasons) > MOST_REASONS + 1:
        named[MOST_REASONS:] = [("Other reasons", reasons[MOST_REASONS:])]
    groups = _groups(outcomes)
    rows = [
        [Cell(name), *(Cell(number(sum(counts[g.term][r] for r in held))) for g in groups)]
        for name, held in named
    ]
    if rows:
        yield Table(
            "Reasons for missed forms",
            [Column("Reason", "prose"), *(Column(outcomes.name(group)) for group in groups)],
            [RowGroup("", rows)],
            "Forms that were expected and not completed, at all timepoints together. The results "
            "table has each timepoint’s.",
        )
