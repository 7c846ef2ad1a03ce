"""Stars on the figures in a table that fail a criterion."""

from analytics.psychometrics import verdicts
from analytics.report.document import Cell
from analytics.report.wording import NONE, beside


def end_cells(spread: dict[str, float], most_pct: float) -> list[Cell]:
    """The percentages at the floor and at the ceiling, starred where they are too many."""
    if "floor_pct" not in spread:
        return [Cell(NONE), Cell(NONE)]
    crowded = verdicts.crowded_ends(spread, most_pct)
    return [
        flagged(beside(spread[f"{end}_pct"], most_pct, 1), end in crowded, spread["n"])
        for end in ("floor", "ceiling")
    ]


def flagged(text: str, fails: bool, n: float) -> Cell:
    """A star is a verdict too, so it needs enough patients. It leads, to keep digits aligned."""
    return Cell(f"*{text}", tone="poor") if fails and n >= verdicts.FEWEST_PATIENTS else Cell(text)
