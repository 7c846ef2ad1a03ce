"""The rows of an import, and whether each fits the study."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from typing import Any

import pandas as pd

from analytics.dataset import Dataset
from patients.models import Patient
from questionnaires.definition import Answers
from questionnaires.kinds import AnswerKind, Code, as_code
from spreadsheets.faults import Fault, suggestion
from studies.models import Study
from studies.protocol import Protocol

LONGEST_ID = 64


@dataclass(frozen=True)
class Row:
    number: int
    patient: str
    timepoint: str
    arm: str
    day: date | None
    answers: Answers

    def fault(self, message: str) -> Fault:
        return Fault(f"row {self.number}", message)


def rows_of(dataset: Dataset, protocol: Protocol) -> list[Row]:
    """Timepoints and arms are spelt as the protocol spells them."""
    timepoints = {code.casefold(): code for code in protocol.occasions}
    arms = {arm.casefold(): arm for arm in protocol.arms}
    kinds = {code: dataset.instrument.kind(code) for code in dataset.instrument.item}
    return [
        Row(
            number=number,
            patient=row["patient"],
            timepoint=timepoints.get(row["timepoint"].casefold(), row["timepoint"]),
            arm=arms.get(row.get("arm", "").casefold(), row.get("arm", "")) if arms else "",
            day=row["date"] if isinstance(row.get("date"), date) else None,
            answers={code: _code(kind, given[code]) for code, kind in kinds.items()},
        )
        for number, row, given in zip(
            dataset.rows.index,
            dataset.rows.to_dict("records"),
            dataset.answers.to_dict("records"),
            strict=True,
        )
    ]


def misfits(rows: list[Row], study: Study, known: dict[str, Patient]) -> Iterator[Fault]:
    today = max(site.day() for site in study.sites.all())
    for row in rows:
        if message := _misfit(row, study.protocol, known.get(row.patient), today):
            yield row.fault(message)


def _code(kind: AnswerKind, cell: Any) -> Code | None:
    if pd.isna(cell):
        return None
    return str(cell) if kind.text else as_code(cell)


def _misfit(row: Row, protocol: Protocol, patient: Patient | None, today: date) -> str | None:
    if len(row.patient) > LONGEST_ID:
        return f"a patient's ID may have {LONGEST_ID} characters at most"
    if row.timepoint not in protocol.occasions:
        hint = suggestion(row.timepoint, protocol.occasions)
        return f"{row.timepoint} is not a timepoint of this study{hint}"
    if row.arm and row.arm not in protocol.arms:
        return f"{row.arm} is not one of the arms {', '.join(protocol.arms)}"
    if patient and row.arm and row.arm != patient.arm:
        return f"{row.patient} is in the arm {patient.arm}, not {row.arm}"
    if not patient and protocol.arms and not row.arm:
        return f"{row.patient} is new, and needs an arm (a plan's `arm` names the column)"
    if row.day and row.day > today and any(a is not None for a in row.answers.values()):
        return f"{row.day} has not come yet"
    return None
