"""The flow of patients, who they are, and their scores at baseline."""

from analytics.dataset import DIED, WITHDREW
from analytics.outcomes.sample import EVERYONE
from analytics.report.document import Block, Cell, Column, RowGroup, Section, Table
from analytics.report.findings import Findings
from analytics.report.outcomes.charts import flow
from analytics.report.outcomes.findings import Outcomes, share
from analytics.report.sections import patients
from analytics.report.wording import mean_sd, number

STAGES = {
    "baseline": "Scored at baseline",
    "followed": "Scored at baseline and later",
    WITHDREW: "Withdrew",
    DIED: "Died",
}
MOST_COLUMNS = 8


def section(outcomes: Outcomes) -> Section:
    blocks: list[Block] = []
    if len(outcomes.groups) <= flow.MOST_GROUPS:
        blocks.append(flow.figure(outcomes))
    by_group = outcomes.sample.by_group
    if len(by_group.characteristics.columns):
        blocks += patients.section(Findings(by_group, outcomes.plan, outcomes.results)).blocks
    if outcomes.timepoints:
        blocks += _baseline(outcomes).split(MOST_COLUMNS)
    return Section("Patients", blocks, new_page=bool(outcomes.timepoints))


def stages(outcomes: Outcomes) -> Table:
    rows = []
    for group in (*outcomes.sample.groups, EVERYONE):
        found = outcomes.results.of("flow", term=group.term)
        counts = (
            Cell(share(found[stage], found["enrolled"]))
            if stage in found
            else Cell("not recorded", tone="muted")
            for stage in STAGES
        )
        rows.append([Cell(outcomes.name(group)), Cell(number(found["enrolled"])), *counts])
    return Table(
        "Patients at each stage",
        [Column("Group", "prose"), Column("Enrolled"), *map(Column, STAGES.values())],
        [RowGroup("", rows)],
        "Percentages are of those enrolled."
        + " Those who withdrew or died may also be among those scored." * bool(outcomes.fates),
    )


def _baseline(outcomes: Outcomes) -> Table:
    columns, rows = [Column("Scale", "prose")], []
    for group in outcomes.groups:
        columns += [Column(f"{outcomes.name(group)}: n"), Column("Mean (SD)")]
    for scale in outcomes.instrument.scales:
        rows.append([Cell(scale.label)])
        for group in outcomes.groups:
            found = outcomes.of("means", outcomes.baseline, scale, group)
            rows[-1] += [Cell(number(found["n"])), Cell(mean_sd(found, outcomes.decimals(scale)))]
    return Table(f"Scores {outcomes.when(outcomes.baseline)}", columns, [RowGroup("", rows)])
