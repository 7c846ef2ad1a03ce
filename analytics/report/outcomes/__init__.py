"""The outcomes report, which answers "how did our patients do?": what it says, in what order."""

from collections.abc import Iterator

from analytics.dataset import Dataset
from analytics.plan import Plan
from analytics.report import front_matter
from analytics.report.document import Document, Section
from analytics.report.front_matter import About
from analytics.report.outcomes import (
    completion,
    consort,
    endpoints,
    methods,
    overview,
    patients,
    scales,
    summary,
)
from analytics.report.outcomes.findings import Outcomes
from analytics.results import Results


def describe(dataset: Dataset, plan: Plan, results: Results, about: About) -> Document:
    outcomes = Outcomes(dataset, plan, results)
    sections = [section for section in _sections(outcomes, about) if section.blocks]
    if outcomes.timepoints:
        sections.append(consort.section(outcomes, sections))
    enrolled = len(outcomes.sample.patients)
    return front_matter.document("Outcomes report", dataset, about, sections, patients=enrolled)


def _sections(outcomes: Outcomes, about: About) -> Iterator[Section]:
    yield summary.section(outcomes, about)
    if len(outcomes.sample.patients):
        yield patients.section(outcomes)
        yield completion.section(outcomes)
    if outcomes.timepoints:
        yield endpoints.section(outcomes, about)
        yield endpoints.dropout_section(outcomes)
        yield overview.section(outcomes)
    yield methods.section(outcomes, about)
    if outcomes.timepoints:
        yield from (scales.section(outcomes, scale) for scale in scales.chosen(outcomes))
