"""Facts about a report that are not in its data, such as its title and source."""

from dataclasses import dataclass
from datetime import datetime

from questionnaires.panel.indices import Summary


@dataclass(frozen=True)
class About:
    title: str
    source: str  # a study or a file
    data_cut: datetime
    stand_in: bool
    simulated: bool = False
    notes: tuple[str, ...] = ()  # such as what was left out
    panel: Summary | None = None  # of the draft that the version was published from
