"""A question that a plan states beforehand: a scale, what is measured on it, and when."""

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from analytics.hypothesis import Name
from candor_base import definitions
from candor_base.definitions import Part
from questionnaires.parts import Scale

Covariance = Literal["unstructured", "toeplitz", "ar1-heterogeneous", "ar1", "symmetry"]
Measure = Literal["mean", "improved", "worse", "deterioration"]
Missing = Literal[
    "at-random", "jump-to-reference", "copy-reference", "copy-increments", "as-failure"
]

RESPONDERS = ("improved", "worse")
KEYS_OF: dict[Measure, tuple[str, ...]] = {
    "mean": ("at", "by", "covariance", "missing", "delta", "tipping"),
    "improved": ("at", "by", "missing"),
    "worse": ("at", "by", "missing"),
    "deterioration": ("by", "lasting", "death", "days"),
}
"""The keys that belong to each measure."""


def as_list(given: Any) -> Any:
    """Accept one value for a list, so that `groups: arm` means `groups: [arm]`."""
    return [given] if isinstance(given, str | int | float) else given


Names = Annotated[tuple[Name, ...], BeforeValidator(as_list)]
Days = Annotated[tuple[Annotated[int, Field(gt=0)], ...], BeforeValidator(as_list)]


class Endpoint(Part):
    """docs/outcomes.md defines each measure and key."""

    code: definitions.Name
    scale: Name
    measure: Measure
    title: Name | None = None
    confirmatory: bool = False
    at: Names = ()
    by: float | None = Field(default=None, gt=0)
    covariance: Covariance | None = None
    missing: Missing | None = None
    delta: float | None = None
    tipping: bool = False
    lasting: Literal["first", "confirmed", "definitive"] = "first"
    death: Literal["event", "censored", "competing"] = "event"
    days: Days = ()

    @model_validator(mode="after")
    def _can_be_computed(self) -> Self:
        given = self.model_dump(exclude_defaults=True)
        others = {key for keys in KEYS_OF.values() for key in keys} - {*KEYS_OF[self.measure]}
        stray = next((key for key in given if key in others), None)
        is_responders = self.measure in RESPONDERS
        faults = {
            f"has `{stray}`, which does not apply to the measure {self.measure}": stray,
            "needs `at`, the timepoint to compare the groups at": (
                self.measure != "deterioration" and not self.at
            ),
            "counts responders at one timepoint only": is_responders and len(self.at) > 1,
            "names a timepoint twice": len(set(self.at)) < len(self.at),
            "names a day twice": len(set(self.days)) < len(self.days),
            "takes only as-failure for `missing`, as it counts responders": (
                is_responders and self.missing not in (None, "as-failure")
            ),
            "cannot count missing scores as-failure, as it is a mean": (
                self.measure == "mean" and self.missing == "as-failure"
            ),
        }
        if fault := next((fault for fault, is_so in faults.items() if is_so), None):
            raise ValueError(fault)
        return self

    @property
    def analysis(self) -> str:
        """The name of its rows in the results table."""
        return f"endpoint.{self.code}"

    @property
    def is_imputed(self) -> bool:
        is_asked = self.missing is not None or self.delta is not None or self.tipping
        return self.measure == "mean" and is_asked

    def size_on(self, scale: Scale) -> float | None:
        """Return the change in points that counts: its own, or else the scale's meaningful one."""
        return self.by or scale.meaningful_change

    def problem_with(self, scale: Scale) -> str:
        """Say why it cannot be measured on this scale, or return ""."""
        if self.measure == "mean" or self.size_on(scale):
            return ""
        return f"needs `by`, a number of points, as {scale.label} has no meaningful change"
