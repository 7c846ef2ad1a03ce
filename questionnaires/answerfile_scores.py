"""A file of answers, scored: its other columns, then the scales."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from questionnaires.answerfile import AnswerFile
from questionnaires.definition import Instrument
from questionnaires.scoring import Scores, score
from spreadsheets.table import folded


def scored_table(
    instrument: Instrument, file: AnswerFile, *, details: bool = False
) -> tuple[pd.DataFrame, list[str]]:
    """The table, and a note for each column of the file that gave up its name to a score.

    Such a column is kept, as it may hold an earlier scoring that the user wants to compare.
    """
    scores = score(instrument, file.answers)
    added = {code: scores.values[code] for code in instrument.scale}
    for name, column in _details(scores) if details else ():
        while name in added:
            name += "_"
        added[name] = column
    ours = {folded(name) for name in added}
    taken = ours | {folded(name) for name in file.other_columns}
    kept, notes = {}, []
    for original in file.other_columns:
        name = original
        if folded(name) in ours:
            while folded(name) in taken:
                name += "_in_file"
            taken.add(folded(name))
            notes.append(f"The file's own column {original} is kept as {name}.")
        kept[name] = file.table.categorical[original]
    return pd.DataFrame({**kept, **added}, copy=False), notes


def _details(scores: Scores) -> Iterator[tuple[str, "pd.Series[Any]"]]:
    for scale in scores.instrument.scales:
        yield f"{scale.code}_answered", scores.answered[scale.code]
        yield f"{scale.code}_prorated", scores.prorated(scale)
        yield f"{scale.code}_band", scores.bands(scale).astype("category")
