"""Reading a file of answers to one instrument, with a row per response and a column per item."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import islice
from typing import Literal

import pandas as pd

from candor_base.refusal import MOST_LISTED, Fault, Refusal, suggestion
from questionnaires.answerfile import exports
from questionnaires.answerfile.cells import AnswerCells
from questionnaires.definition import Instrument
from questionnaires.kinds import Code
from spreadsheets.cells import ColumnReader, shown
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
        return self.table.categorical[self.other_columns].astype(str)


def read_answers(
    instrument: Instrument,
    data: bytes | Table,
    *,
    name: str,
    missing: Sequence[Code] = (),
    encoding: str | None = None,
    sheet: str | None = None,
    decimal: Mark | None = None,
    this_version_only: bool = False,
) -> AnswerFile:
    """Read and check a file of answers, given as codes or labels.

    A `missing` code means no answer, unless it is a valid answer to the item. With
    `this_version_only`, an export's rows of the instrument's other versions are left blank.
    """
    if isinstance(data, Table):
        table = data
    else:
        table = read_table(
            data,
            name=name,
            wanted=list(instrument.item),
            languages=instrument.languages,
            encoding=encoding,
            sheet=sheet,
            decimal=decimal,
        )
    exports.refuse_wide(table)
    columns = item_columns(instrument, table)
    others = [column for column in table.categorical.columns if column not in columns.values()]
    if not columns:
        raise Refusal(
            f"{name} has no column for any item of {instrument.name}, which are "
            f"{first_names(list(instrument.item))}. Its columns are {first_names(others)}."
        )
    if table.categorical.empty:
        raise Refusal(f"{name} is empty below its header.")
    notes = []
    if absent := [code for code in instrument.item if code not in columns]:
        notes.append(f"{name} has no column for {first_names(absent)}, which no score needs.")
    apart = exports.of_other_versions(instrument, table)
    read = table.only(~apart) if this_version_only and apart.any() else table
    faults = [*absent_items(instrument, columns, others)] if len(read.categorical) else []
    answers = answers_in(
        instrument, read, columns, missing=missing, faults=[*faults, *summary_rows(table)]
    )
    notes += exports.cautions(instrument, read)
    answers = answers if read is table else answers.reindex(table.categorical.index)
    return AnswerFile(table, answers, others, (*table.notes, *notes))


def item_columns(instrument: Instrument, table: Table) -> dict[str, str]:
    """Map each item to the column that is named after it, if there is one."""
    find = exports.item_column_in if exports.is_export(table) else Table.column
    return {code: column for code in instrument.item if (column := find(table, code))}


def absent_items(
    instrument: Instrument, columns: Mapping[str, str], others: Sequence[str]
) -> Iterator[Fault]:
    needed = _needed(instrument)
    for code in instrument.item:
        if code in needed and code not in columns:
            hint = suggestion(code, others)
            if instrument.kind(code).text and not hint:
                hint = ", and another item depends on it; export again with free text included"
            yield Fault(code, f"there is no such column{hint}")


def answers_in(
    instrument: Instrument,
    table: Table,
    columns: Mapping[str, str],
    *,
    missing: Sequence[Code] = (),
    written_as: Literal["codes", "labels", "export"] | None = None,
    faults: Sequence[Fault] = (),
    most: int = MOST_LISTED,
) -> pd.DataFrame:
    """Read a table's answers for the scorer. Refuse bad cells together with earlier `faults`."""
    written_as = written_as or ("export" if exports.is_export(table) else "codes")
    reader, rows, answers = ColumnReader(table, most), table.categorical.index, {}
    faults = list(faults)
    for code in instrument.item:
        kind = instrument.kind(code)
        dtype = float if kind.is_numeric else object
        if not (column := columns.get(code)):
            answers[code] = pd.Series([None] * len(rows), rows, dtype=dtype)
            continue
        cells = AnswerCells(kind, Numerals(table, reader.texts(column)), missing)
        parse: Callable[[str], Code | None]
        if written_as == "export":
            parse = partial(exports.answer_in, kind, cells.read)
        else:
            parse = cells.read_label if written_as == "labels" else cells.read
            recoded = cells.disagreements(table.value_labels.get(column, {}))
            faults += [Fault(column, f"{how}; recode it") for how in islice(recoded, 1)]
        answers[code] = reader.read(column, parse, dtype)
    reader.refuse_faults(f"{table.name} does not fit {instrument.name}:", faults)
    return pd.DataFrame(answers, copy=False)


def summary_rows(table: Table) -> list[Fault]:
    """Find rows such as "Mean" under the answers, which could be mistaken for a patient."""
    if exports.is_export(table):
        return []
    first = table.categorical.iloc[:, 0]
    return [
        Fault(f"row {row}", f"{text} looks like a summary of the rows above; delete the row")
        for row, text in first.tail(LAST_ROWS).items()
        if folded(text).rstrip(":") in SUMMARIES and (first == text).sum() == 1
    ]


def _needed(instrument: Instrument) -> set[str]:
    """Return the items that scores depend on. With no scales, return all except free text."""
    scored = {code for scale in instrument.scales for code in scale.items}
    gates = {code for item in instrument.items for code in item.depends_on}
    return (scored or {code for code in instrument.item if not instrument.kind(code).text}) | gates


def first_names(names: list[str], most: int = 8) -> str:
    rest = f" and {len(names) - most} more" if len(names) > most else ""
    return ", ".join(map(shown, names[:most])) + rest
