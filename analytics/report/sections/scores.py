"""Each scale's scores at each timepoint."""

from analytics.psychometrics import verdicts
from analytics.report.charts import course
from analytics.report.document import Cell, Column, RowGroup, Section, Table
from analytics.report.findings import Findings
from analytics.report.flags import end_cells
from analytics.report.wording import decimals_for, mean_sd, number, span
from questionnaires.parts import Scale

HEADINGS = ("n", "Prorated", "Mean (SD)", "95% CI", "Median", "Range", "Floor, %", "Ceiling, %")


def section(findings: Findings) -> Section:
    scales, timepoints = findings.instrument.scales, findings.timepoints
    if not scales:
        return Section("Scores", [])
    if len(timepoints) == 1:
        rows = [[Cell(scale.label), *_figures(findings, scale, timepoints[0])] for scale in scales]
        caption = f"Scores {findings.when(timepoints[0])}"
        return Section("Scores", [_table(findings, caption, "Scale", [RowGroup("", rows)])])
    groups = [
        RowGroup(
            scale.label,
            [
                [Cell(findings.title(t)), *_figures(findings, scale, t)]
                for t in (*timepoints, *findings.course)
            ],
        )
        for scale in scales
    ]
    table = _table(findings, "Scores at each timepoint", "Timepoint", groups)
    return Section("Scores over time", [*course.figures(findings), table])


def _table(findings: Findings, caption: str, first: str, groups: list[RowGroup]) -> Table:
    note = (
        "Prorated: scores that rest on only some of the scale’s items. CI: confidence interval of "
        f"the mean. * Over {findings.plan.cutoffs.floor_ceiling_pct:g}% of scores are at this end "
        f"of the possible range, among {verdicts.FEWEST_PATIENTS} patients or more."
    )
    return Table(caption, [Column(first, "words"), *map(Column, HEADINGS)], groups, note)


def _figures(findings: Findings, scale: Scale, timepoint: str) -> list[Cell]:
    found = findings.results.of("scores", timepoint, scale.code)
    decimals = decimals_for(findings.instrument.bounds(scale))
    texts = (
        number(found["n"]),
        number(found.get("prorated")),
        mean_sd(found, decimals),
        span(found.get("mean_low"), found.get("mean_high"), decimals),
        number(found.get("median"), decimals),
        span(found.get("min"), found.get("max"), decimals),
    )
    return [*map(Cell, texts), *end_cells(found, findings.plan.cutoffs.floor_ceiling_pct)]
