"""The flow of patients, and who they are."""

from analytics.outcomes.sample import EVERYONE
from analytics.report.document import Block, Cell, Column, RowGroup, Section, Table
from analytics.report.findings import Findings
from analytics.report.outcomes.charts import flow
from analytics.report.outcomes.findings import Outcomes, share
from analytics.report.sections import patients
from analytics.report.wording import number

STAGES = {
    "baseline": "Scored at baseline",
    "followed": "Scored at baseline and later",
    "withdrew": "Withdrew",
    "died": "Died",
}


def section(outcomes: Outcomes) -> Section:
    blocks: list[Block] = [_table(outcomes)]
    if len(outcomes.groups) <= flow.MOST_GROUPS:
        blocks.insert(0, flow.figure(outcomes))
    by_group = outcomes.sample.by_group
    if len(by_group.characteristics.columns):
        blocks += patients.section(Findings(by_group, outcomes.plan, outcomes.results)).blocks
    return Section("Patients", blocks)


def _table(outcomes: Outcomes) -> Table:
    groups = [*outcomes.sample.groups, EVERYONE]
    stages = ["baseline", "followed", *outcomes.fates]
    rows = []
    for group in groups:
        found = outcomes.results.of("flow", term=group.term)
        counts = (share(found.get(stage), found["enrolled"]) for stage in stages)
        rows.append(list(map(Cell, (outcomes.name(group), number(found["enrolled"]), *counts))))
    return Table(
        "Patients at each stage",
        [Column("Group", "prose"), Column("Enrolled"), *(Column(STAGES[s]) for s in stages)],
        [RowGroup("", rows)],
        "n (% of those enrolled)."
        + " Those who left before one of the timepoints may also be among those scored."
        * bool(outcomes.fates),
    )
