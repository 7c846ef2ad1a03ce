"""Every scale side by side: where it began, and how far it moved among all patients."""

from analytics.outcomes.differences import FEW
from analytics.outcomes.sample import EVERYONE
from analytics.report.document import Block, Cell, Column, RowGroup, Section, Table
from analytics.report.outcomes.charts import forest
from analytics.report.outcomes.findings import Outcomes, Pair, gain, share, signed
from analytics.report.wording import NONE, mean_sd, number
from questionnaires.parts import Scale

MOST_NAMED = 5


def section(outcomes: Outcomes) -> Section:
    """Write the section on all scales, with what the first page has no room for."""
    if not (pairs := averaged(outcomes)):
        return Section("All scales", [])
    several = pairs if len(outcomes.sample.pairs) > 1 else []
    blocks: list[Block] = [changes(outcomes), *(forest.figure(outcomes, p) for p in several)]
    return Section("All scales", blocks, new_page=len(outcomes.instrument.scales) > MOST_NAMED)


def averaged(outcomes: Outcomes) -> list[Pair]:
    scales = outcomes.instrument.scales
    return [p for p in outcomes.sample.pairs if any(outcomes.difference(s, p) for s in scales)]


def firm_changes(outcomes: Outcomes, scale: Scale) -> dict[str, dict[str, float]]:
    """Return all patients' change at each timepoint that has more than a few patients."""
    found = {t: outcomes.of("from_baseline", t, scale, EVERYONE) for t in outcomes.timepoints[1:]}
    return {timepoint: change for timepoint, change in found.items() if change["n"] >= FEW}


def changes(outcomes: Outcomes) -> Table:
    scales = outcomes.instrument.scales
    columns = [Column("Scale", "prose"), Column("Higher is", "words"), Column("Baseline")]
    rows = [_start(outcomes, scale) for scale in scales]
    note = "Baseline: mean (SD)."
    if any(firm_changes(outcomes, scale) for scale in scales):
        columns += [Column("Worst change"), Column("Latest change")]
        has_shifts = any(scale.meaningful_change for scale in scales)
        columns += [Column("Improved, n (%)"), Column("Worse, n (%)")] * has_shifts
        rows = [
            (row + _moves(outcomes, scale))[: len(columns)]
            for row, scale in zip(rows, scales, strict=True)
        ]
        note += (
            f" Change: the mean from baseline, among timepoints with {FEW} patients or more."
            + " Improved and worse: by the meaningful change, at the latest of them." * has_shifts
        )
    return Table("Each scale among all patients", columns, [RowGroup("", rows)], note)


def _start(outcomes: Outcomes, scale: Scale) -> list[Cell]:
    found = outcomes.of("means", outcomes.baseline, scale, EVERYONE)
    baseline = Cell(mean_sd(found, outcomes.decimals(scale)), f"n\u00a0=\u00a0{number(found['n'])}")
    return [Cell(scale.label), Cell(scale.higher_is), baseline]


def _moves(outcomes: Outcomes, scale: Scale) -> list[Cell]:
    if not (firm := firm_changes(outcomes, scale)):
        return [Cell(NONE)] * 4
    worst, latest = min(firm, key=lambda t: gain(scale, firm[t]["mean"])), list(firm)[-1]
    cells = [
        Cell(
            signed(firm[t]["mean"], outcomes.decimals(scale)),
            f"{outcomes.named(t)}; n\u00a0=\u00a0{number(firm[t]['n'])}",
        )
        for t in (worst, latest)
    ]
    last = firm[latest]
    return cells + [Cell(share(last.get(shift), last["n"])) for shift in ("improved", "worse")]
