"""An analysis plan: what a file's columns mean, and what to compute. See docs/plans.md."""

from collections.abc import Iterator
from functools import cached_property
from typing import Annotated, Any

from pydantic import BeforeValidator, Field, PlainValidator, StringConstraints, field_validator

from questionnaires import conditions
from questionnaires.kinds import Code, as_code
from questionnaires.yamlfile import Definition, Part, Place, Problem, repeated
from spreadsheets.faults import suggestion


def _listed(given: Any) -> Any:
    """`groups: arm` means `groups: [arm]`."""
    return [given] if isinstance(given, str | int | float) else given


def _pair(given: Any) -> Any:
    if not isinstance(given, list | tuple) or len(given) != 2:
        raise ValueError("should be a list of pairs of timepoints, such as [[baseline, week-6]]")
    return given


Name = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1)]
Names = Annotated[tuple[Name, ...], BeforeValidator(_listed)]
Pair = Annotated[tuple[Name, Name], BeforeValidator(_pair)]
Codes = Annotated[tuple[Annotated[Code, PlainValidator(as_code)], ...], BeforeValidator(_listed)]
Coefficient = Annotated[float, Field(ge=0, le=1)]
Percent = Annotated[float, Field(ge=0, le=100)]


class Cutoffs(Part):
    """The limits behind the report's verdicts. docs/statistics.md gives the source of each."""

    alpha: Coefficient = 0.70
    item_total: Coefficient = 0.30
    floor_ceiling_pct: Percent = 15
    item_floor_ceiling_pct: Percent = 95
    missing_pct: Percent = 10
    loading: Coefficient = 0.30
    cfi: Coefficient = 0.95
    rmsea: Coefficient = 0.06
    srmr: Coefficient = 0.08
    mean_square_low: Coefficient = 0.5
    mean_square_high: float = Field(default=1.5, ge=1, le=10)


class Plan(Definition):
    patient: Name = "patient"
    timepoint: Name = "timepoint"
    arm: Name = "arm"
    date: Name | None = None
    day: Name | None = None
    timepoints: Names = ()
    missing: Codes = ()
    retest: tuple[Pair, ...] = ()
    change: tuple[Pair, ...] = ()
    groups: Names = ()
    comparators: Names = ()
    structure_at: Name | None = None
    where: str | None = None
    factors: int | None = Field(default=None, ge=1)
    cutoffs: Cutoffs = Cutoffs()

    @field_validator("where")
    @classmethod
    def _parses(cls, source: str | None) -> str | None:
        if source is not None:
            conditions.parse(source)
        return source

    @cached_property
    def condition(self) -> conditions.Condition | None:
        """Which patients structure is studied on."""
        return conditions.parse(self.where) if self.where else None

    def named_columns(self) -> Iterator[tuple[str, str]]:
        """Each key with a column that it asks for. A default asks for none."""
        for key in ("patient", "timepoint", "arm", "date", "day"):
            if key in self.model_fields_set and (column := getattr(self, key)):
                yield key, column
        yield from (("groups", column) for column in self.groups)
        yield from (("comparators", column) for column in self.comparators)
        for test in self.condition.comparisons() if self.condition else ():
            yield "where", test.item

    def named_timepoints(self) -> Iterator[tuple[Place, str]]:
        """Each timepoint that an analysis is asked for, with its place in the plan."""
        for key, pairs in (("retest", self.retest), ("change", self.change)):
            for position, pair in enumerate(pairs):
                yield from (((key, position), timepoint) for timepoint in pair)
        if self.structure_at:
            yield ("structure_at",), self.structure_at

    def problems(self) -> Iterator[Problem]:
        for key in ("timepoints", "groups", "comparators"):
            yield from repeated(list(getattr(self, key)), (key,))
        for key, pairs in (("retest", self.retest), ("change", self.change)):
            yield from repeated([" to ".join(pair) for pair in pairs], (key,))
            for position, (first, second) in enumerate(pairs):
                if first == second:
                    yield (key, position), f"{first} is paired with itself"
        for place, timepoint in self.named_timepoints():
            if self.timepoints and timepoint not in self.timepoints:
                hint = suggestion(timepoint, self.timepoints)
                yield place, f"{timepoint} is not listed under timepoints{hint}"
        if self.patient.casefold() == self.timepoint.casefold():
            yield ("timepoint",), f"{self.timepoint} is also the column of patients"
