"""A report on a study's responses as they stand."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, partial

from django.utils import timezone

from analytics import source_data
from analytics.dataset import Dataset
from analytics.models import Analysis, Rendering
from analytics.plan import Plan
from analytics.planning.history import History
from analytics.planning.plan import StudyPlan
from analytics.psychometrics import content
from analytics.records.pool import Pool
from analytics.records.reading import dataset_of
from analytics.report import formats, html
from analytics.report.document import Document
from analytics.report.front_matter import About
from analytics.report.kinds import REPORTS
from analytics.results import Results
from analytics.shortform.pilot import pilot
from questionnaires.panel.results import summary_of
from studies.models import Study

BLINDED = "The study is blinded, so the arms are pooled and nothing is compared by arm."


@dataclass(frozen=True)
class StudyReport:
    kind: str
    dataset: Dataset
    plan: Plan
    about: About

    @cached_property
    def results(self) -> Results:
        results, panel = REPORTS[self.kind].analyse(self.dataset, self.plan), self.about.panel
        return Results([*results.rows, *content.rows(panel)]) if panel else results

    @cached_property
    def document(self) -> Document:
        return REPORTS[self.kind].describe(self.dataset, self.plan, self.results, self.about)

    def file(self, format: str) -> bytes:
        return formats.render(format, self.document, self.results)

    def steps(self) -> dict[str, tuple[str, Callable[[], bytes]]]:
        """List each rendering with its progress message and how to make it, in the order needed."""
        archive = partial(source_data.archive, self.dataset, self.plan)
        weighing = {Rendering.PILOT: ("Weighing the items", self._pilot)}
        return {
            "csv": ("Computing", lambda: formats.results_csv(self.results, bom=True)),
            Rendering.PAGE: ("Drawing figures", lambda: html.fragment(self.document).encode()),
            **{
                name: (f"Writing: {format.label}", partial(self.file, name))
                for name, format in formats.FORMATS.items()
                if name != "csv"
            },
            Rendering.DATA: ("Keeping the data", archive),
            **(weighing if self.kind == Analysis.Kind.VALIDATION else {}),
        }

    def _pilot(self) -> bytes:
        return pilot(self.dataset, self.plan, self.results).model_dump_json().encode()

    def counts(self) -> dict[str, int]:
        answered = self.dataset.rows[self.dataset.answers.notna().any(axis=1)]
        return {"responses": len(answered), "patients": int(answered["patient"].nunique())}


def report_on(study: Study, code: str, kind: str = Analysis.Kind.VALIDATION) -> StudyReport:
    data_cut, whole = timezone.now(), StudyPlan.of(study)
    plan = whole.narrowed(study, code)
    pool = Pool(
        study, code, with_stand_in=plan.pool_stand_in, with_retests=kind == Analysis.Kind.VALIDATION
    )
    is_outcomes = kind == Analysis.Kind.OUTCOMES
    about = About(
        title=study.title,
        source=f"the study {study.code}",
        data_cut=data_cut,
        stand_in=pool.has_stand_in,
        simulated=study.simulated,
        notes=(*[BLINDED] * study.blinded, *pool.notes, *whole.notes(study)),
        panel=summary_of(pool.version) if kind == Analysis.Kind.VALIDATION else None,
        endpoints=History(study).last_changes() if is_outcomes else {},
    )
    dataset = dataset_of(pool, plan)
    if is_outcomes:
        dataset = replace(dataset, companions=list(_companions(study, code, whole)))
    return StudyReport(kind, dataset, plan, about)


def _companions(study: Study, code: str, plan: StudyPlan) -> Iterator[Dataset]:
    """Read the other questionnaires that have a confirmatory endpoint."""
    for other, version in study.version_of.items():
        if other != code and any(e.confirmatory for e, _ in plan.endpoints_on(version.instrument)):
            pool = Pool(study, other, with_stand_in=plan.pool_stand_in, with_retests=False)
            yield dataset_of(pool, plan.narrowed(study, other))
