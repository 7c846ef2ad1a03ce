"""The parts of a protocol: its sites, cohorts, characteristics, reminders and timepoints."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import cache
from typing import Annotated, Any, Literal, Self
from zoneinfo import available_timezones

from dateutil.relativedelta import relativedelta
from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from candor_base.definitions import Name, Part
from candor_base.refusal import suggestion
from studies.offsets import MOST_DAYS, Limit, Offset, approximate_days, offset

MOST_OCCASIONS = 1000

Phase = Literal["baseline", "treatment", "follow-up"]
Label = Annotated[str, Field(min_length=1, max_length=64)]
Title = Annotated[str, Field(min_length=1, max_length=200)]
Days = Annotated[int, Field(ge=-MOST_DAYS, le=MOST_DAYS)]


def in_words(code: str) -> str:
    words = code.replace("_", " ").replace("-", " ")
    return words[:1].upper() + words[1:]


_time_zones = cache(available_timezones)  # listing them opens every zone's file


def _time_zone(name: str) -> str:
    if name not in (known := _time_zones()):
        hint = suggestion(name, known) or ", such as Europe/Lisbon"
        raise ValueError(f"{name} is not a time zone{hint}")
    return name


def _two_ends(given: Any) -> Any:
    if not isinstance(given, list | tuple) or len(given) != 2:
        raise ValueError("should be the first and last day, counted from the target: [-7, 7]")
    return given


class SiteEntry(Part):
    code: Name
    name: Title
    time_zone: Annotated[str, AfterValidator(_time_zone)]
    # Whom patients who answer at home should call, such as "Day unit, 020 7946 0000".
    contact: Title | None = None


class Titled(Part):
    code: Name
    title: Title | None = None

    @property
    def label(self) -> str:
        return self.title or in_words(self.code)


class Cohort(Titled):
    who: Literal["everyone", "random", "chosen"]
    share: float | None = Field(default=None, gt=0, le=1)

    @model_validator(mode="after")
    def _has_share_if_random(self) -> Self:
        if (self.who == "random") != (self.share is not None):
            raise ValueError("a random cohort needs a share, such as 0.25, and no other has one")
        return self


class Characteristic(Titled):
    """Something recorded once about each patient: one of `choices`, or else a number."""

    choices: tuple[Label, ...] = ()


class Repeat(Part):
    every: Offset
    times: int = Field(ge=1, le=MOST_OCCASIONS)
    until: Limit | None = None

    @model_validator(mode="after")
    def _moves_on(self) -> Self:
        if not 0 < approximate_days(offset(self.every)) * self.times <= MOST_DAYS:
            raise ValueError("should move forward, and end within 50 years")
        return self


class Reminders(Part):
    """When patients are e-mailed: as a window opens, and again `after` these numbers of days."""

    hour: int = Field(default=10, ge=0, le=23)
    after: tuple[Annotated[int, Field(ge=1, le=365)], ...] = (3, 7)
    phases: tuple[Phase, ...] = ("baseline", "treatment", "follow-up")


class Timepoint(Titled):
    phase: Phase
    anchor: str
    at: Offset
    window: Annotated[tuple[Days, Days], BeforeValidator(_two_ends)]
    instruments: tuple[str, ...] = Field(min_length=1)
    random_order: bool = False
    repeat: Repeat | None = None
    arms: tuple[str, ...] = ()
    cohorts: tuple[str, ...] = ()

    @property
    def follows(self) -> str | None:
        """The earlier timepoint whose real day is the anchor, for `anchor: answered baseline`."""
        first, _, code = self.anchor.partition(" ")
        return code.strip() if first == "answered" and code else None

    def applies_to(self, arm: str, cohorts: Collection[str]) -> bool:
        in_cohort = not self.cohorts or any(code in cohorts for code in self.cohorts)
        return in_cohort and (not self.arms or arm in self.arms)

    @property
    def label(self) -> str:
        return f"Timepoint {self.code}" if self.code.isdigit() and not self.title else super().label

    def occasions(self) -> Iterator["Occasion"]:
        if self.repeat is None:
            yield Occasion(self.code, self.label, self, offset(self.at))
            return
        for turn in range(self.repeat.times):
            # Counted from the anchor, so that a short month does not pull the later ones back.
            after = offset(self.at) + offset(self.repeat.every) * turn
            yield Occasion(f"{self.code}-{turn + 1}", f"{self.label} {turn + 1}", self, after)


@dataclass(frozen=True)
class Occasion:
    """A timepoint, or one turn of a repeated one: what a visit is made from."""

    code: str
    title: str
    timepoint: Timepoint
    after: relativedelta
