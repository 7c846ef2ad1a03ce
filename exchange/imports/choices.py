"""The user's choices on how to read a file. Whatever they leave open is detected."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

from questionnaires.kinds import Code
from spreadsheets.cells import Order
from spreadsheets.table import Mark

ROLES = {
    "patient": "Participant ID",
    "timepoint": "Timepoint",
    "arm": "Arm",
    "site": "Site",
    "date": "Date answered",
    "day": "Days since baseline",
    "death_day": "Day of death",
    "death_date": "Date of death",
    "died": "Died (yes or no)",
}
DEATH_ROLES = ("death_day", "death_date", "died")
ITEM, ABOUT = "item:", "about:"
"""The prefixes that make a role from the code of an item, and of a characteristic."""


@dataclass(frozen=True, kw_only=True)
class Choices:
    columns: Mapping[str, str] = field(default_factory=dict)
    """The column for each role, or "" for none."""
    timepoints: Mapping[str, str] = field(default_factory=dict)
    """The protocol's code for each of the file's timepoints, or "" to leave its rows out."""
    arms: Mapping[str, str] = field(default_factory=dict)
    levels: Mapping[str, str] = field(default_factory=dict)
    """The protocol's choice for a characteristic's value, such as `sex:F`, or "" for not known."""
    missing: Sequence[Code] = ()
    written_as: Literal["codes", "labels"] | None = None
    dates: Order | None = None
    encoding: str | None = None
    sheet: str | None = None
    decimal: Mark | None = None
    site: str = ""
    """The site of new patients whose rows name none of the study's sites."""
    stand_in: bool = False
    is_reviewed: bool = False
    """Whether someone sees the matches before anything is stored, so that more can be proposed."""

    def for_other_items(self) -> "Choices":
        """Keep the choices that still apply when the file is read for another questionnaire."""
        columns = {role: name for role, name in self.columns.items() if not role.startswith(ITEM)}
        return replace(self, columns=columns, written_as=None, stand_in=False)
