"""A file of answers to one instrument: a row a response, a column an item."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

import pandas as pd

from questionnaires.answerfile_cells import AnswerCells
from questionnaires.definition import Instrument
from questionnaires.kinds import Code
from spreadsheets.cells import ColumnReader, shown
from spreadsheets.faults import Fault, Refusal, suggestion
from spreadsheets.numerals import Numerals
from spreadsheets.reader import read_table
from spreadsheets.table import Mark, Table, folded

LAST_ROWS = 6
SUMMARIES = frozenset(
    {"total", "totals", "sum", "mean", "average", "median"}
    | {"média", "media", "promedio", "合计", "合計", "平均"}
)


@dataclass(frozen=True, eq=False)
class AnswerFile:
    table: Table
    answers: pd.DataFrame
    """The frame that the scorer takes, on the table's row numbers."""
    other_columns: list[str]
    notes: tuple[str, ...]
    """What was assumed in reading, for the user to see."""

    @cached_property
    def others(self) -> pd.DataFrame:
        """The columns that are not items, as text."""
        return self.table.categorical[self.other_columns].astype(str)


def read_answers(
    instrument: Instrument,
    data: bytes,
    *,
    name: str,
    missing: Sequence[Code] = (),
    encoding: str | None = None,
    sheet: str | None = None,
    decimal: Mark | None = None,
) -> AnswerFile:
    """Takes codes or labels. `missing` codes mean no answer, wherever they are not an answer."""
    table = read_table(
        data,
        name=name,
        wanted=list(instrument.item),
        languages=instrument.languages,
        encoding=encoding,
        sheet=sheet,
        decimal=decimal,
    )
    columns = {code: column for code in instrument.item if (column := table.column(code))}
    others = [column for column in table.categorical.columns if column not in columns.values()]
    if not columns:
        raise Refusal(
            f"{name} has no column for any item of {instrument.name}, which are "
            f"{_some(list(instrument.item))}. Its columns are {_some(others)}."
        )
    if table.categorical.empty:
        raise Refusal(f"{name} is empty below its header.")
    absent = [code for code in instrument.item if code not in columns]
    needed = _needed(instrument)
    faults = [
        Fault(code, f"there is no such column{suggestion(code, others)}")
        for code in absent
        if code in needed
    ]
    faults += _summary_rows(table)
    answers = _answers(instrument, table, missing, faults)
    notes = [f"{name} has no column for {_some(absent)}, which no score needs."] if absent else []
    return AnswerFile(table, answers, others, (*table.notes, *notes))


def _answers(
    instrument: Instrument, table: Table, missing: Sequence[Code], faults: list[Fault]
) -> pd.DataFrame:
    reader, rows, answers = ColumnReader(table), table.categorical.index, {}
    for code in instrument.item:
        kind = instrument.kind(code)
        dtype = float if kind.is_numeric else object
        if column := table.column(code):
            cells = AnswerCells(kind, Numerals(table, reader.texts(column)), missing)
            answers[code] = reader.read(column, cells.read, dtype)
            recoded = cells.disagreements(table.value_labels.get(column, {}))
            faults += [Fault(column, f"{how}; recode it") for how in islice(recoded, 1)]
        else:
            answers[code] = pd.Series([None] * len(rows), rows, dtype=dtype)
    reader.refuse_faults(f"{table.name} does not fit {instrument.name}:", faults)
    return pd.DataFrame(answers, copy=False)


def _summary_rows(table: Table) -> list[Fault]:
    """A row of means under the answers can pass for one more patient."""
    first = table.categorical.iloc[:, 0]
    return [
        Fault(f"row {row}", f"{text} looks like a summary of the rows above; delete the row")
        for row, text in first.tail(LAST_ROWS).items()
        if folded(text).rstrip(":") in SUMMARIES and (first == text).sum() == 1
    ]


def _needed(instrument: Instrument) -> set[str]:
    """The items that are scored or that open another; all of them, if nothing is scored."""
    scored = {code for scale in instrument.scales for code in scale.items}
    conditions = [item.condition for item in instrument.items if item.condition]
    gates = {test.item for condition in conditions for test in condition.comparisons()}
    return (scored or set(instrument.item)) | gates


def _some(names: list[str], most: int = 8) -> str:
    rest = f" and {len(names) - most} more" if len(names) > most else ""
    return ", ".join(map(shown, names[:most])) + rest
