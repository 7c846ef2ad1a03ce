from collections.abc import Iterable

import pandas as pd

from candor import inputs
from candor_base.refusal import Refusal
from questionnaires.answerfile import read_answers
from questionnaires.answerfile.scores import scored_table
from questionnaires.definition import Instrument
from questionnaires.kinds import Code
from spreadsheets.table import Mark


def score(
    data: inputs.Data,
    instrument: inputs.FilePath | Instrument,
    *,
    missing: Iterable[Code] | Code = (),
    details: bool = False,
    other_columns: bool = False,
    encoding: str | None = None,
    sheet: str | None = None,
    decimal: Mark | None = None,
    on_note: inputs.OnNote | None = None,
) -> pd.DataFrame:
    """Score answers to a questionnaire.

    Args:
        data: A DataFrame, or a CSV, Excel, SPSS or Stata file, with a column for each item.
            An answer is an option's code or its label.
        instrument: A built-in code, such as "qlq-c30", or the path of a definition.
        missing: Codes that mean no answer, in the items for which they are not a valid answer.
        details: Add the columns `_answered`, `_prorated` and `_band` for each scale.
        other_columns: Put the columns that are not items first, as text.
        encoding, sheet, decimal: Settle what a file leaves open.
        on_note: Is called with each note on what was assumed. By default, notes are warnings.

    Returns:
        A column for each scale, with NaN where too few items were answered. The index is the
        DataFrame's own, or a file's row numbers as a spreadsheet shows them.

    Raises:
        Refusal: The input cannot be used. It lists each fault with its row and column.
    """
    inputs.check_option("decimal", decimal, (None, ".", ","))
    definition = inputs.load_instrument(instrument)
    if not definition.scales:
        raise Refusal(f"{definition.name} has no scales to score.")
    codes = [missing] if isinstance(missing, str) or not isinstance(missing, Iterable) else missing
    content, name = inputs.load_data(data, keep_empty_rows=True)
    file = read_answers(
        definition,
        content,
        name=name,
        missing=list(codes),
        encoding=encoding,
        sheet=sheet,
        decimal=decimal,
        this_version_only=True,
    )
    scores, notes = scored_table(definition, file, details=details, other_columns=other_columns)
    inputs.give_notes((*file.notes, *notes), on_note)
    if isinstance(data, pd.DataFrame):
        return scores.set_axis(data.index)
    return scores.rename_axis("row")
