"""Stars on the figures in a table that fail a criterion."""

from analytics.psychometrics import verdicts
from analytics.report.document import Cell
from analytics.report.wording import NONE, coefficient, number, number_near

PROVISIONAL = "†"


def end_cells(spread: dict[str, float], most_pct: float) -> list[Cell]:
    """Make the cells for floor and ceiling percentages, starred where they are too high."""
    if "floor_pct" not in spread:
        return [Cell(NONE), Cell(NONE)]
    crowded = verdicts.crowded_ends(spread, most_pct)
    return [
        flagged(number_near(spread[f"{end}_pct"], most_pct, 1), end in crowded, spread["n"])
        for end in ("floor", "ceiling")
    ]


def flagged(text: str, fails: bool, n: float) -> Cell:
    """Make a cell, starred if it fails with enough patients. The star leads, so digits align."""
    return Cell(f"*{text}", tone="poor") if fails and n >= verdicts.FEWEST_PATIENTS else Cell(text)


def flagged_under(found: dict[str, float], statistic: str, cutoff: float) -> Cell:
    """Make the cell of a coefficient, starred if it is under its cut-off."""
    if (value := found.get(statistic)) is None:
        return Cell(NONE)
    return flagged(number_near(value, cutoff, 2), not verdicts.reaches(value, cutoff), found["n"])


def under_note(cutoff: float) -> str:
    return f"* Under {coefficient(cutoff)}, among {verdicts.FEWEST_PATIENTS} patients or more."


def verdict_word(verdict: verdicts.Verdict) -> Cell:
    if verdict.rating == "withheld":
        return Cell("No verdict", tone="muted")
    mark = PROVISIONAL * verdict.is_provisional
    is_met = verdict.rating == "sufficient"
    return Cell(f"Met{mark}", tone="good") if is_met else Cell(f"Not met{mark}", tone="poor")


def correlation(found: dict[str, float]) -> Cell:
    """Make a cell with Pearson's r, and Spearman's ρ and n beneath."""
    n = f"n = {number(found.get('n', 0))}"
    if "pearson" not in found:
        return Cell(NONE, n if found.get("n") else "")
    return Cell(number(found["pearson"], 2), f"ρ {number(found['spearman'], 2)}; {n}")
