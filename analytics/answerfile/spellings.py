"""Giving one spelling to values that differ only in letter case or spaces."""

from collections.abc import Iterable

import pandas as pd

from spreadsheets.table import folded


def unified(cells: "pd.Series[str]", preferred: Iterable[str] = ()) -> dict[str, str]:
    """Map each text to its spelling in `preferred`, or else to its commonest one.

    Of equally common spellings the first in code-point order is taken, so the order of the rows
    does not matter. Texts that `preferred` itself tells apart stay apart.
    """
    counts = {str(text): count for text, count in cells.value_counts().items() if count}
    wanted = list(preferred)
    chosen: dict[str, str] = {}
    for text in (*wanted, *sorted(counts, key=lambda text: (-counts[text], text))):
        chosen.setdefault(folded(text), text)
    return {text: text if text in wanted else chosen[folded(text)] for text in counts}
