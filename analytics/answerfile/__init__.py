"""Reading a file of answers as a dataset, with the columns that the plan names."""

from analytics.answerfile import cleaning, columns, days, deaths, identities, per_patient, plan_fit
from analytics.answerfile.faults import refuse
from analytics.answerfile.identities import BASELINE, MOST_TIMEPOINTS
from analytics.answerfile.order import Timeline
from analytics.dataset import Dataset
from analytics.plan import Plan
from questionnaires.answerfile import read_answers
from questionnaires.definition import Instrument
from spreadsheets.cells import Order
from spreadsheets.table import Mark, Table

__all__ = ["BASELINE", "MOST_TIMEPOINTS", "read_dataset"]


def read_dataset(
    instrument: Instrument,
    data: bytes | Table,
    *,
    name: str,
    plan: Plan,
    dates: Order | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    decimal: Mark | None = None,
    anonymous: bool = False,
    explains_order: bool = True,
) -> Dataset:
    """Read a file of answers as a dataset, indexed by the file's row numbers.

    With `anonymous`, a file with no column of patients or timepoints has one patient per row.
    Without `explains_order`, no note says how the order and the baseline were found.
    """
    file = read_answers(
        instrument,
        data,
        name=name,
        missing=plan.missing,
        encoding=encoding,
        sheet=sheet,
        decimal=decimal,
    )
    plan = plan_fit.with_columns_respelt(plan)
    misfit = f"{name} does not fit the plan:"
    refuse(misfit, plan_fit.absent(instrument, file.table, plan, anonymous))
    file = cleaning.cleaned(file, plan)
    table = file.table
    rows = identities.read(table, plan)
    rows = rows.assign(
        **per_patient.arms(rows, table, plan),
        **days.read(rows, table, plan, dates),
        **deaths.read(rows, table, plan),
        **columns.burden(table, plan),
    )
    timeline = Timeline(rows, plan)
    refuse(misfit, plan_fit.unanswerable(instrument, plan, timeline))
    rows = days.recounted(rows, plan, timeline.baseline)
    variables = columns.variables(instrument, file, plan)
    per_patient.check_covariates(rows, variables, plan, name)
    return Dataset(
        instrument,
        rows,
        file.answers,
        timeline.timepoints,
        baseline=timeline.baseline,
        variables=variables,
        described=columns.described(instrument, plan),
        titles=plan.titles,
        characteristics=columns.characteristics(rows, table, plan),
        cohorts=columns.cohorts(rows, table, plan),
        expected=plan.expected,
        is_identified=bool(table.column(plan.patient)),
        notes=(
            *file.notes,
            *(timeline.notes() if explains_order else ()),
            *plan_fit.notes(instrument, table, plan, timeline),
            *days.notes(rows, plan, timeline.baseline),
            *deaths.notes(rows, table, plan),
        ),
    )
