"""The table of evidence, with a row per item. Figures that miss the plan's cut-offs are marked."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from analytics.plan import Cutoffs
from analytics.psychometrics.item_direction import WHOLE
from analytics.psychometrics.structure.verdicts import fits
from analytics.psychometrics.verdicts import is_over
from analytics.report.wording import NONE, number
from analytics.shortform.pilot import Pilot
from questionnaires.definition import Instrument
from questionnaires.panel.indices import CLARITY, Summary, Tally
from questionnaires.parts import Item


class Cell(NamedTuple):
    value: float | None
    decimals: int = 2
    is_poor: bool = False
    detail: str = ""

    @property
    def text(self) -> str:
        return NONE if self.value is None else number(self.value, self.decimals)

    @property
    def order(self) -> str:
        """A key that sorts correctly as text, even for negative values."""
        return "" if self.value is None else f"{self.value + 1000:.6f}"


class Statistic(NamedTuple):
    heading: str
    decimals: int
    is_poor: Callable[[float, Cutoffs], bool] = lambda value, cutoffs: False


def _is_crowded(share: float, cutoffs: Cutoffs) -> bool:
    return is_over(share, cutoffs.item_floor_ceiling_pct)


STATISTICS = {
    "missing_pct": Statistic("Missing, %", 1, lambda v, c: not is_over(c.missing_pct, v)),
    "floor_pct": Statistic("Floor, %", 1, _is_crowded),
    "ceiling_pct": Statistic("Ceiling, %", 1, _is_crowded),
    "sd": Statistic("SD", 2),
    "cv_pct": Statistic("CV, %", 0),
    "item_total": Statistic("Item–total", 2, lambda v, c: not is_over(v, c.item_total)),
    "alpha_if_deleted": Statistic("Alpha if deleted", 2),
    "loading": Statistic("Loading", 2, lambda v, c: not is_over(abs(v), c.loading)),
    "infit": Statistic("Rasch infit", 2, lambda v, c: not fits(v, c)),
    "outfit": Statistic("Rasch outfit", 2, lambda v, c: not fits(v, c)),
}


def headings(panel: Summary | None) -> list[str]:
    rated = ["Experts’ I\u2011CVI", "Patients’ I\u2011CVI"] if panel else []
    return [*(statistic.heading for statistic in STATISTICS.values()), *rated]


def rows(
    pilot: Pilot, instrument: Instrument, panel: Summary | None
) -> Iterator[tuple[Item, list[Cell]]]:
    tallies = {item.code: item.tallies for item in panel.kept} if panel else {}
    criteria = [panel.criteria[0], CLARITY] if panel else []
    labels = {scale.code: scale.label for scale in instrument.scales} | {WHOLE: "All scored items"}
    for item in instrument.items:
        evidence, cells = pilot.items[item.code], []
        scale = "" if evidence.scale is None else labels[evidence.scale]
        details = {"item_total": scale, "loading": evidence.factor}
        for name, (_, decimals, is_poor) in STATISTICS.items():
            value = evidence.figures.get(name)
            misses = value is not None and is_poor(value, pilot.cutoffs)
            cells.append(Cell(value, decimals, misses, details.get(name, "")))
        yield item, [*cells, *(_rated(tallies[item.code].get(each)) for each in criteria)]


def _rated(tally: Tally | None) -> Cell:
    if tally is None:
        return Cell(None)
    return Cell(tally.cvi, 2, tally.is_low, f"{tally.agreed} of {tally.raters}")
