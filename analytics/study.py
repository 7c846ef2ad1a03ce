"""A study's stored responses as a dataset, and the report on them."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import pandas as pd
from django.utils import timezone

from analytics.dataset import Dataset
from analytics.plan import Plan
from analytics.psychometrics.engine import analyse
from analytics.report import formats, html
from analytics.report.about import About
from analytics.report.document import Document
from analytics.report.validation import describe
from analytics.report.wording import counted, decimals_for, mean_sd
from analytics.results import Results
from patients.models import Response
from questionnaires.scoring import answer_frame
from studies.models import Study

COLUMNS = {
    "patient": "visit__patient__code",
    "timepoint": "visit__timepoint",
    "arm": "visit__patient__arm",
    "wording": "wording",
    "status": "status",
    "answers": "answers",
}


@dataclass(frozen=True)
class StudyReport:
    study: Study
    dataset: Dataset
    plan: Plan
    about: About

    @cached_property
    def results(self) -> Results:
        return analyse(self.dataset, self.plan)

    @cached_property
    def document(self) -> Document:
        return describe(self.dataset, self.plan, self.results, self.about)

    def file(self, format: str) -> bytes:
        return formats.render(format, self.document, self.results)

    def page(self) -> bytes:
        return html.fragment(self.document).encode()

    def summary(self) -> dict[str, Any]:
        """Each scale's mean and SD at each timepoint, for the study's page."""
        instrument, times = self.dataset.instrument, self.dataset.timepoints
        rows = []
        for scale in instrument.scales:
            decimals = decimals_for(instrument.bounds(scale))
            figures = [self.results.of("scores", time, scale.code) for time in times]
            cells = [{"figure": mean_sd(f, decimals), "n": int(f.get("n", 0))} for f in figures]
            rows.append({"scale": scale.label, "higher_is": scale.higher_is, "cells": cells})
        occasions = self.study.protocol.occasions
        return {
            "responses": int(self.dataset.answers.notna().any(axis=1).sum()),
            "patients": self.dataset.patients,
            "timepoints": [occasions[time].title if time in occasions else time for time in times],
            "rows": rows,
        }


def report_on(study: Study, code: str) -> StudyReport:
    version, data_cut = study.version_of[code], timezone.now()
    stored = Response.objects.filter(visit__patient__study=study, version=version)
    stored = stored.standing().exclude(status=Response.Status.DRAFT).order_by("pk")
    found = pd.DataFrame(list(stored.values_list(*COLUMNS.values())), columns=list(COLUMNS))
    used, notes = _of_one_wording(found)
    dataset = Dataset(
        version.instrument,
        used[["patient", "timepoint", "arm"]].astype(str),
        answer_frame(version.instrument, list(used["answers"])),
        _timepoints(study, set(used["timepoint"])),
    )
    answered = used[used["status"] != Response.Status.MISSED]
    about = About(
        title=study.title,
        source=f"the study {study.code}",
        data_cut=data_cut,
        stand_in=Response.Wording.STAND_IN in set(answered["wording"]),
        simulated=study.simulated,
        notes=notes,
    )
    return StudyReport(study, dataset, Plan.from_data(study.plan, name="The study's plan"), about)


def _of_one_wording(found: pd.DataFrame) -> tuple[pd.DataFrame, tuple[str, ...]]:
    """Answers to stand-in wording are never pooled with answers to the published wording."""
    stand_in = found["wording"] == Response.Wording.STAND_IN
    answered = found["status"] != Response.Status.MISSED
    if not ((stand_in & answered).any() and (~stand_in & answered).any()):
        return found, ()
    left_out = counted(int((stand_in & answered).sum()), "response")
    note = f"Left out: {left_out} to stand-in wording, as others are to the published wording."
    return found[~stand_in].reset_index(drop=True), (note,)


def _timepoints(study: Study, answered: set[str]) -> list[str]:
    """Those with responses, in the protocol's order."""
    planned = [code for code in study.protocol.occasions if code in answered]
    return planned + sorted(answered - set(planned))
