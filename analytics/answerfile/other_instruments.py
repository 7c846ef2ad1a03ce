"""Adding other instruments' scores, from files of their own, to a dataset."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import pandas as pd

from analytics.answerfile import BASELINE, per_patient, read_dataset
from analytics.answerfile.columns import described, own_scales
from analytics.dataset import Dataset
from analytics.plan import OtherInstrument, Plan
from candor_base.refusal import Fault, Refusal, suggestion
from questionnaires import library
from questionnaires.definition import Instrument
from spreadsheets.cells import shown
from spreadsheets.limits import read_file
from spreadsheets.table import Mark, folded


def paths(plan: Plan, folder: Path) -> Iterator[Path]:
    for other in plan.instruments:
        yield from (folder / name for name in (other.file, other.definition) if name)


def with_other_instruments(
    dataset: Dataset,
    plan: Plan,
    folder: Path,
    *,
    encoding: str | None = None,
    decimal: Mark | None = None,
) -> Dataset:
    """Add each scale as the variable `instrument-code.scale`, matched by patient and timepoint."""
    for other in plan.instruments:
        if not dataset.is_identified:
            raise Refusal(f"{other.file} cannot be matched to answers with no column of patients.")
        missing = plan.missing if other.missing is None else other.missing
        keys = {"patient": plan.patient, "timepoint": plan.timepoint, "missing": missing}
        second = read_dataset(
            _instrument(other, plan, folder),
            read_file(folder / other.file),
            name=other.file,
            # Built without validation, so that it demands none of these columns by name.
            plan=Plan.model_construct(set(), **keys),  # type: ignore[arg-type]
            encoding=encoding,
            sheet=other.sheet,
            decimal=decimal,
            explains_order=False,
        )
        dataset = _joined(dataset, second, plan, other.file)
        per_patient.check_covariates(dataset.rows, dataset.variables, plan, other.file)
    return dataset


def _instrument(other: OtherInstrument, plan: Plan, folder: Path) -> Instrument:
    instrument = (
        Instrument.from_file(folder / other.definition)
        if other.definition
        else library.builtin(other.code)
    )
    if instrument.code != other.code:
        raise Refusal(f"{other.definition} defines {instrument.code}, not {other.code}.")
    scales = own_scales(instrument)
    faults = [
        Fault(key, f"{name} is not one of its scales{suggestion(name, scales)}")
        for key, name in dict.fromkeys(plan.named_variables())
        if name.startswith(f"{other.code}.") and name not in scales
    ]
    if faults:
        raise Refusal(f"The plan does not fit {instrument.name}:", faults)
    return instrument


def _joined(dataset: Dataset, second: Dataset, plan: Plan, name: str) -> Dataset:
    notes, rows = list(second.notes), second.rows
    if list(second.timepoints) == [BASELINE] and BASELINE not in map(folded, dataset.timepoints):
        baseline = dataset.baseline or dataset.timepoints[0]
        rows = rows.assign(timepoint=baseline)
        notes.append(f"{name} is taken to be of the baseline, {baseline}.")
    ours, theirs = _visits(dataset.rows), _visits(rows)
    strays = rows[~theirs.isin(ours)]
    if len(strays):
        patient, timepoint = map(shown, strays.iloc[0][["patient", "timepoint"]])
        example = f"row {strays.index[0]}: {patient} at {timepoint}"
        if len(strays) == len(rows):
            raise Refusal(
                f"No row of {name} has a patient and timepoint of the answers ({example})."
            )
        notes.append(
            f"Left out: {len(strays):,} of the {len(rows):,} rows of {name}, whose patient has no "
            f"row of {dataset.instrument.name} at that timepoint (such as {example})."
        )
    scores = second.scores.set_axis(theirs).reindex(ours).set_axis(dataset.rows.index)
    scales = own_scales(second.instrument)
    about = described(second.instrument, plan)
    return replace(
        dataset,
        variables=dataset.variables.assign(**{n: scores[s.code] for n, s in scales.items()}),
        described={**dataset.described, **{n: about[n] for n in scales}},
        notes=(*dataset.notes, *notes),
    )


def _visits(rows: pd.DataFrame) -> pd.MultiIndex:
    return pd.MultiIndex.from_arrays([rows["patient"], rows["timepoint"].map(folded)])
