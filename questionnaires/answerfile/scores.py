from collections.abc import Iterator
from typing import Any

import pandas as pd

from questionnaires.answerfile import AnswerFile, exports
from questionnaires.definition import Instrument
from questionnaires.scoring import Scores, score_valid
from spreadsheets.cells import read_numbers
from spreadsheets.table import folded


def scored_table(
    instrument: Instrument, file: AnswerFile, *, details: bool = False, other_columns: bool = True
) -> tuple[pd.DataFrame, list[str]]:
    """Return the file's other columns followed by its scores, and notes for the user.

    A column with a scale's name is renamed and kept, as it may hold scores to compare with.
    """
    scores = score_valid(instrument, file.answers)
    added = {code: scores.values[code] for code in instrument.scale}
    notes = _keep_other_versions(instrument, file, added)
    for name, column in _details(scores) if details else ():
        while name in added:
            name += "_"
        added[name] = column
    if not other_columns:
        return pd.DataFrame(added, copy=False), notes
    ours = {folded(name) for name in added}
    taken = ours | {folded(name) for name in file.other_columns}
    kept, renamed = {}, []
    for original in file.other_columns:
        name = original
        if folded(name) in ours:
            while folded(name) in taken:
                name += "_in_file"
            taken.add(folded(name))
            renamed.append(f"The file’s own column {original} is kept as {name}.")
        kept[name] = file.table.categorical[original]
    if renamed and exports.is_export(file.table):
        renamed = ["The export’s own scores are kept, with _in_file after their names."]
    return pd.DataFrame({**kept, **added}, copy=False), notes + renamed


def _keep_other_versions(
    instrument: Instrument, file: AnswerFile, scores: dict[str, "pd.Series[Any]"]
) -> list[str]:
    """Keep an export's own scores in the rows that belong to another version."""
    apart = exports.of_other_versions(instrument, file.table)
    if not apart.any():
        return []
    for code, values in scores.items():
        column = exports.score_column_in(file.table, code, file.other_columns)
        scores[code] = values.mask(apart, read_numbers(file.table, column) if column else None)
    return [
        f"Rows of other versions than {instrument.version} ({apart.sum():,} of them) keep the "
        "scores that the export gave them. To score them again, give their own definition."
    ]


def _details(scores: Scores) -> Iterator[tuple[str, "pd.Series[Any]"]]:
    for scale in scores.instrument.scales:
        yield f"{scale.code}_answered", scores.answered[scale.code]
        yield f"{scale.code}_prorated", scores.prorated(scale)
        yield f"{scale.code}_band", scores.bands(scale).astype("category")
