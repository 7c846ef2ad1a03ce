"""The validation report: what it says, and in what order."""

from collections.abc import Iterator

from analytics.dataset import Dataset
from analytics.plan import Plan
from analytics.report import front_matter
from analytics.report.document import Document, Section
from analytics.report.findings import Findings
from analytics.report.front_matter import About
from analytics.report.sections import (
    burden,
    cfa,
    change,
    consistency,
    content,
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
from analytics.results import Results

__all__ = ["About", "describe"]


def describe(dataset: Dataset, plan: Plan, results: Results, about: About) -> Document:
    sections = _sections(Findings(dataset, plan, results), about)
    return front_matter.document(
        "Validation report", dataset, about, sections, patients=dataset.patients
    )


def _sections(findings: Findings, about: About) -> Iterator[Section]:
    if not findings.timepoints:
        yield Section("Summary", [front_matter.NO_ANSWERS])
        yield methods.section(findings, about)
        yield content.section(about.panel)
        return
    yield summary.section(findings)
    yield methods.section(findings, about)
    yield content.section(about.panel)
    described = (patients, responses, burden, scores)
    internal = (consistency, multitrait, efa, reduction, cfa, rasch)
    for module in (*described, *internal, retest, convergent, groups):
        yield module.section(findings)
    yield groups.anchor_section(findings)
    for module in (change, hypotheses, items, gaps):
        yield module.section(findings)
