"""The validation report: what it says, and in what order."""

from collections.abc import Iterator

from analytics.dataset import Dataset
from analytics.plan import Plan
from analytics.report.about import About
from analytics.report.document import Document, Notice, Paragraph, Section
from analytics.report.findings import Findings
from analytics.report.sections import (
    burden,
    cfa,
    change,
    consistency,
    convergent,
    efa,
    gaps,
    groups,
    hypotheses,
    items,
    methods,
    multitrait,
    patients,
    rasch,
    reduction,
    responses,
    retest,
    scores,
    summary,
)
from analytics.report.wording import number
from analytics.results import Results

__all__ = ["About", "describe"]

SIMULATED = Notice(
    "Simulated data",
    "No patient gave these answers. The figures show what Candor does, and are not findings.",
)
STAND_IN = Notice(
    "Stand-in wording",
    "These answers were given to stand-in wording, not to the instrument’s published wording. "
    "They say nothing of the published instrument, and cannot be compared with its norms.",
)
NO_ANSWERS = Paragraph("Nobody has answered yet, so there is nothing to compute.")


def describe(dataset: Dataset, plan: Plan, results: Results, about: About) -> Document:
    findings = Findings(dataset, plan, results)
    name = dataset.instrument.name
    warnings = [SIMULATED] * about.simulated + [STAND_IN] * about.stand_in
    return Document(
        title=about.title,
        subtitle="Validation report" + f" on {name}" * (name not in about.title),
        date=about.data_cut,
        facts=_facts(findings, about),
        notices=[*warnings, *(Notice("", note) for note in (*about.notes, *dataset.notes))],
        sections=[section for section in _sections(findings, about) if section.blocks],
        marks=" · ".join(warning.lead for warning in warnings),
    )


def _facts(findings: Findings, about: About) -> list[tuple[str, str]]:
    cut = about.data_cut
    return [
        ("Source", about.source),
        ("Instrument", f"{findings.instrument.code}, version {findings.instrument.version}"),
        ("Wording", "Stand-in" if about.stand_in else "Published"),
        ("Patients", number(findings.dataset.patients)),
        ("Responses", number(sum(map(findings.responses, findings.timepoints)))),
        ("Data cut", f"{cut.day} {cut:%B %Y, %H:%M %Z}".strip()),
    ]


def _sections(findings: Findings, about: About) -> Iterator[Section]:
    if not findings.timepoints:
        yield Section("Summary", [NO_ANSWERS])
        yield methods.section(findings, about)
        return
    yield summary.section(findings)
    yield methods.section(findings, about)
    described = (patients, responses, burden, scores)
    internal = (consistency, multitrait, efa, reduction, cfa, rasch)
    for module in (*described, *internal, retest, convergent, groups):
        yield module.section(findings)
    yield groups.anchor_section(findings)
    for module in (change, hypotheses, items, gaps):
        yield module.section(findings)
