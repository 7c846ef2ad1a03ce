"""The first page: each scale against each measurement property."""

from analytics.psychometrics.verdicts import FEWEST_PATIENTS, FIRM_PATIENTS
from analytics.report.document import Cell, Column, Paragraph, RowGroup, Section, Table, Tone
from analytics.report.findings import Findings
from analytics.report.flags import PROVISIONAL
from analytics.report.sections.headlines import headlines
from analytics.report.sections.properties import Judged, Property, properties
from analytics.report.wording import NONE, number
from candor_base.text.prose import listed

MARKS: dict[str, tuple[str, Tone]] = {
    "sufficient": ("✓\u00a0", "good"),
    "insufficient": ("✗\u00a0", "poor"),
    "indeterminate": ("?\u00a0", "plain"),
    "withheld": ("", "muted"),
}
KEY = (
    f"✓ Sufficient. ✗ Insufficient. ? Indeterminate. {PROVISIONAL} Provisional: fewer than "
    f"{FIRM_PATIENTS} patients. No mark: no verdict, as there are fewer than {FEWEST_PATIENTS} "
    f"patients or the data cannot bear one. {NONE} Not computed. Blank: does not apply."
)


def section(findings: Findings) -> Section:
    scales = findings.instrument.scales
    judged = {p: [p.judge(findings, scale) for scale in scales] for p in properties(findings)}
    shown = {p: found for p, found in judged.items() if any(found)}
    opening = Paragraph(" ".join([*headlines(findings), *_unassessed(judged)]))
    if not scales:
        return Section("Summary", [opening])
    rows = [
        [Cell(scale.label), *(_cell(found[place]) for found in shown.values())]
        for place, scale in enumerate(scales)
    ]
    table = Table(
        "Measurement properties of each scale",
        [Column("Scale", "words"), *(Column(p.heading, "words") for p in shown)],
        [RowGroup("", rows)],
        " ".join([KEY, *(f"{p.heading}: {p.criterion}." for p in shown)]),
    )
    return Section("Summary", [opening, table])


def _cell(judged: Judged | None) -> Cell:
    if judged is None:
        return Cell("")
    verdict, figure = judged
    mark, tone = MARKS[verdict.rating]
    text = f"{mark}{figure}{PROVISIONAL * verdict.is_provisional}"
    return Cell(text, f"n\u00a0=\u00a0{number(verdict.n)}", tone)


def _unassessed(judged: dict[Property, list[Judged | None]]) -> list[str]:
    names = [
        p.if_unplanned for p, found in judged.items() if p.if_unplanned and found and not any(found)
    ]
    return (
        [f"There is no verdict on {listed(names)}, for which the plan has no test."]
        if names
        else []
    )
