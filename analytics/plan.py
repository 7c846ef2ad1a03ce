"""An analysis plan: what a file's columns mean, and what to compute. See docs/plans.md."""

from collections.abc import Iterator
from functools import cached_property
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, PlainValidator

from analytics.endpoint import Covariance, Endpoint, Names, as_list
from analytics.hypothesis import Hypothesis, Name, Two
from candor_base.definitions import Definition, Part, Problem, repeated
from candor_base.refusal import suggestion
from candor_base.yaml import Place
from questionnaires import conditions
from questionnaires.definition import Instrument
from questionnaires.kinds import Code, as_code
from questionnaires.parts import Scale

PEAK, AUC = "peak", "auc"
"""Two more timepoints, which sum up a patient's course."""

ARM = "arm"
SINGLE_COLUMNS = (
    "patient",
    "timepoint",
    "arm",
    "date",
    "day",
    "death_day",
    "cohort",
    "seconds",
    "helped",
)
VARIABLES = ("groups", "comparators", "anchors", "anchor_questions", "covariates")


def _pair(given: Any) -> Any:
    if not isinstance(given, list | tuple) or len(given) != 2:
        raise ValueError("should be a list of pairs of timepoints, such as [[baseline, week-6]]")
    return given


def _days(given: Any) -> Any:
    if not isinstance(given, list | tuple) or len(given) != 2:
        raise ValueError("should be the first and the last day, such as [0, 28]")
    return given


Pair = Annotated[tuple[Name, Name], BeforeValidator(_pair)]
Codes = Annotated[tuple[Annotated[Code, PlainValidator(as_code)], ...], BeforeValidator(as_list)]
Coefficient = Annotated[float, Field(ge=0, le=1)]
Percent = Annotated[float, Field(ge=0, le=100)]


class Cutoffs(Part):
    """The limits behind the report's verdicts. docs/statistics.md gives the source of each."""

    alpha: Coefficient = 0.70
    item_total: Coefficient = 0.30
    floor_ceiling_pct: Percent = 15
    item_floor_ceiling_pct: Percent = 95
    missing_pct: Percent = 10
    item_domain: Coefficient = 0.40
    icc: Coefficient = 0.70
    hypotheses_pct: Percent = 75
    small_change: float = Field(default=0.2, gt=0)
    large_change: float = Field(default=0.8, gt=0)
    anchor_step: float = Field(default=2, gt=0)
    minutes: float = Field(default=15, gt=0)
    loading: Coefficient = 0.30
    cfi: Coefficient = 0.95
    rmsea: Coefficient = 0.06
    srmr: Coefficient = 0.08
    mean_square_low: Coefficient = 0.5
    mean_square_high: float = Field(default=1.5, ge=1, le=10)


class Described(Part):
    """A column's label, direction and levels, which a file cannot state."""

    label: Name | None = None
    higher_is: Literal["better", "worse"] | None = None
    levels: Names = ()


class OtherInstrument(Part):
    """Answers to another instrument. Paths start from the plan's folder."""

    code: Name
    file: Name
    definition: Name | None = None
    sheet: Name | None = None
    missing: Codes | None = None


class Plan(Definition):
    patient: Name = "patient"
    timepoint: Name = "timepoint"
    arm: Name = "arm"
    date: Name | None = None
    day: Name | None = None
    death_day: Name | None = None
    cohort: Name | None = None
    seconds: Name | None = None
    helped: Name | None = None
    characteristics: Names = ()
    columns: dict[Name, Described] = {}
    instruments: tuple[OtherInstrument, ...] = ()
    timepoints: Names = ()
    baseline: Name | None = None
    titles: dict[Name, Name] = {}
    expected: dict[Name, Annotated[int, Field(ge=0)]] = {}
    missing: Codes = ()
    retest: tuple[Pair, ...] = ()
    change: tuple[Pair, ...] = ()
    compare: Name | None = ARM
    groups: Names = ()
    comparators: Names = ()
    anchors: Names = ()
    anchor_questions: Names = ()
    period: Annotated[tuple[float, float], BeforeValidator(_days)] | None = None
    as_change: Names = ("body-weight.weight_kg",)
    multitrait_at: Two | None = None
    hypotheses: tuple[Hypothesis, ...] = ()
    structure_at: Name | None = None
    where: conditions.Source | None = None
    factors: int | None = Field(default=None, ge=1)
    cutoffs: Cutoffs = Cutoffs()
    model: Literal["mmrm", "random-intercept"] = "mmrm"
    covariance: Covariance = "unstructured"
    covariates: Names = ()
    endpoints: tuple[Endpoint, ...] = ()
    multiplicity: Literal["holm", "sequence"] = "holm"
    appendix: Literal["all"] | Names | None = Field(default=None, union_mode="left_to_right")

    @cached_property
    def condition(self) -> conditions.Condition | None:
        return conditions.parse(self.where) if self.where else None

    @property
    def compares_arms(self) -> bool:
        return self.compare in (ARM, self.arm)

    def named_columns(self) -> Iterator[tuple[str, str]]:
        """List the columns that the plan names, each with its key. Defaults are left out."""
        for key in SINGLE_COLUMNS:
            if key in self.model_fields_set and (column := getattr(self, key)):
                yield key, column
        yield from (("characteristics", column) for column in self.characteristics)
        yield from self.named_variables()

    def named_variables(self) -> Iterator[tuple[str, str]]:
        for key in VARIABLES:
            yield from ((key, name) for name in getattr(self, key))
        if self.compare and not self.compares_arms:
            yield "compare", self.compare
        yield from (("hypotheses", h.variable) for h in self.hypotheses if h.variable)
        for test in self.condition.comparisons() if self.condition else ():
            yield "where", test.item

    def named_timepoints(self) -> Iterator[tuple[Place, str]]:
        """List the timepoints that the plan names, each with its place in the plan."""
        for key, pairs in (("retest", self.retest), ("change", self.change)):
            for position, pair in enumerate(pairs):
                yield from (((key, position), timepoint) for timepoint in pair)
        for key in ("baseline", "structure_at"):
            if timepoint := getattr(self, key):
                yield (key,), timepoint
        for position, endpoint in enumerate(self.endpoints):
            yield from ((("endpoints", position), timepoint) for timepoint in endpoint.at)
        yield from ((("multitrait_at",), timepoint) for timepoint in self.multitrait_at or ())
        for key in ("titles", "expected"):
            yield from (((key, timepoint), timepoint) for timepoint in getattr(self, key))
        for position, hypothesis in enumerate(self.hypotheses):
            for timepoint in hypothesis.change or (hypothesis.at,):
                if timepoint and (hypothesis.change or timepoint not in (PEAK, AUC)):
                    yield ("hypotheses", position), timepoint

    def hypotheses_on(self, instrument: Instrument) -> Iterator[tuple[int, str, Hypothesis]]:
        """List the hypotheses on this instrument, each with its number and its scale's code."""
        for number, hypothesis in enumerate(self.hypotheses, 1):
            scale = hypothesis.scale.removeprefix(f"{instrument.code}.")
            if scale in instrument.scale:
                yield number, scale, hypothesis

    def endpoints_on(self, instrument: Instrument) -> Iterator[tuple[Endpoint, Scale]]:
        """List the endpoints on this instrument, each with its scale."""
        for endpoint in self.endpoints:
            if scale := instrument.scale.get(endpoint.scale.removeprefix(f"{instrument.code}.")):
                yield endpoint, scale

    def problems(self) -> Iterator[Problem]:
        for key in ("timepoints", "characteristics", *VARIABLES):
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
        yield from repeated([endpoint.code for endpoint in self.endpoints], ("endpoints",))
        if self.compare and self.compare in self.covariates:
            yield ("covariates",), f"{self.compare} is what the groups are compared by"
        yield from repeated([other.code for other in self.instruments], ("instruments",))
        yield from repeated(list(self.multitrait_at or ()), ("multitrait_at",))
        if self.period and self.period[0] >= self.period[1]:
            yield ("period",), "should end after it starts, such as [0, 28]"
        if self.death_day and not self.day:
            yield ("death_day",), "needs `day`, the column of days that it is counted in"
        if self.cutoffs.small_change > self.cutoffs.large_change:
            yield ("cutoffs",), "small_change is over large_change"
        if self.patient.casefold() == self.timepoint.casefold():
            yield ("timepoint",), f"{self.timepoint} is also the column of patients"
