"""The start of every report: its source, and warnings to read before the figures."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import datetime
from typing import Literal

from analytics.dataset import Dataset
from analytics.report.document import Document, Notice, Paragraph, Section
from analytics.report.wording import number
from questionnaires.panel.indices import Summary

SIMULATED = Notice(
    "Simulated data",
    "No patient gave these answers. The figures show what Candor does, and are not findings.",
)
STAND_IN = Notice(
    "Placeholder text",
    "These answers were given to placeholder text, not to the questionnaire’s published "
    "wording. They say nothing about the published questionnaire, and cannot be compared with "
    "its norms.",
)
NO_ANSWERS = Paragraph("Nobody has answered yet, so there is nothing to compute.")

Stage = Literal["before any answer", "before unblinding", "after unblinding", "never blinded"]


@dataclass(frozen=True)
class LastChange:
    """When an endpoint got its present form, and whether results by group could be seen by then."""

    at: datetime
    was: Stage


@dataclass(frozen=True)
class About:
    title: str
    source: str  # a study or a file
    data_cut: datetime
    stand_in: bool
    simulated: bool = False
    notes: tuple[str, ...] = ()  # such as what was left out
    panel: Summary | None = None  # of the draft that the version was published from
    endpoints: Mapping[str, LastChange] = field(default_factory=dict)  # by code; a file has none


def document(
    kind: str, dataset: Dataset, about: About, sections: Iterable[Section], *, patients: int
) -> Document:
    instrument, cut = dataset.instrument, about.data_cut
    warnings = [SIMULATED] * about.simulated + [STAND_IN] * about.stand_in
    wording = ("Wording", "Placeholder text" if about.stand_in else "Published")
    return Document(
        title=about.title,
        subtitle=kind + f" on {instrument.name}" * (instrument.name not in about.title),
        date=cut,
        facts=[
            ("Source", about.source),
            ("Questionnaire", f"{instrument.code}, version {instrument.version}"),
            *[wording] * bool(dataset.responses),
            ("Patients", number(patients)),
            ("Responses", number(dataset.responses)),
            ("Data cut", f"{cut.day} {cut:%b %Y, %H:%M %Z}".strip()),
        ],
        notices=[*warnings, *(Notice("", note) for note in (*about.notes, *dataset.notes))],
        sections=[section for section in sections if section.blocks],
        marks=" · ".join(warning.lead for warning in warnings),
    )
