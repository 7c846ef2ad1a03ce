"""What `score` and `analyse` accept as their data and their instrument."""

import os
import warnings
from collections.abc import Callable, Collection, Iterable
from pathlib import Path
from typing import BinaryIO

import pandas as pd

from candor_base.refusal import Refusal
from questionnaires import library
from questionnaires.definition import Instrument
from spreadsheets.frames import read_frame
from spreadsheets.limits import MOST_BYTES, read_file
from spreadsheets.table import Table

FilePath = str | os.PathLike[str]
Data = pd.DataFrame | FilePath | BinaryIO
OnNote = Callable[[str], object]


def load_instrument(instrument: FilePath | Instrument) -> Instrument:
    if isinstance(instrument, Instrument):
        return instrument
    if not isinstance(instrument, str | os.PathLike):
        kind = type(instrument).__name__
        raise Refusal(f"The instrument should be a code or a path, not a {kind}.")
    return library.find(os.path.expanduser(instrument))  # noqa: PTH111


def load_data(data: Data, *, keep_empty_rows: bool) -> tuple[bytes | Table, str]:
    """Return a file's bytes or a DataFrame's table, and the name that messages give it."""
    if isinstance(data, pd.DataFrame):
        table = read_frame(data, keep_empty_rows=keep_empty_rows)
        return table, table.name
    if isinstance(data, str | os.PathLike):
        return read_file(Path(data).expanduser()), str(Path(data))
    if hasattr(data, "readinto"):  # only binary files have it
        return data.read(MOST_BYTES + 1), "The input"
    kind = type(data).__name__
    raise Refusal(f"The data should be a DataFrame, a path or a binary file, not a {kind}.")


def check_option(name: str, given: str | None, allowed: Collection[str | None]) -> None:
    if given not in allowed:
        choices = " or ".join(repr(each) for each in allowed if each)
        raise Refusal(f"{name} should be {choices}, not {given!r}.")


def give_notes(notes: Iterable[str], on_note: OnNote | None) -> None:
    """Pass each note to `on_note`. Without one, raise it as a warning at the user's call."""
    for note in notes:
        if on_note:
            on_note(note)
        else:
            warnings.warn(note, stacklevel=3)
