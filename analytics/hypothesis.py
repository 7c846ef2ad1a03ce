"""What a plan expects of a scale before the data are seen: a direction and a size."""

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, StringConstraints, model_validator

from candor_base.definitions import Part

KINDS = ("comparator", "group", "change", "anchor")

Property = Literal["construct", "responsiveness"]


def _two(given: Any) -> Any:
    if not isinstance(given, list | tuple) or len(given) != 2:
        raise ValueError("should be two names, such as [first, second]")
    return given


Name = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1)]
Two = Annotated[tuple[Name, Name], BeforeValidator(_two)]


class Hypothesis(Part):
    """One expectation. Exactly one of `KINDS` is measured; a pair is the second minus the first.

    `at_least` and `under` bound the size of that figure, whatever its sign.
    """

    scale: Name
    comparator: Name | None = None
    group: Name | None = None
    change: Two | None = None
    anchor: Name | None = None
    levels: Two | None = None
    at: Name | None = None
    method: Literal["pearson", "spearman"] = "pearson"
    direction: Literal["positive", "negative"] | None = None
    at_least: float | None = Field(default=None, gt=0)
    under: float | None = Field(default=None, gt=0)

    @model_validator(mode="after")
    def _can_be_tested(self) -> Self:
        faults = {
            f"needs exactly one of {', '.join(KINDS)}": (
                sum(getattr(self, kind) is not None for kind in KINDS) != 1
            ),
            "needs group and levels together, as in `group: stage, levels: [I, IV]`": (
                (self.group is None) != (self.levels is None)
            ),
            "compares something with itself": any(
                pair and pair[0] == pair[1] for pair in (self.levels, self.change)
            ),
            "needs a size: at_least, under, or both": not (self.at_least or self.under),
            "needs a direction, positive or negative": self.at_least and not self.direction,
            "cannot hold, as at_least is not less than under": (
                self.at_least and self.under and self.at_least >= self.under
            ),
            "cannot hold, as no correlation is over 1": (
                (self.comparator or self.anchor) and (self.at_least or 0) > 1
            ),
            "takes `at` only with a comparator or a group": self.at and self.tests != "construct",
            "takes a method only with a comparator": (
                self.method != "pearson" and not self.comparator
            ),
        }
        if fault := next((fault for fault, is_so in faults.items() if is_so), None):
            raise ValueError(fault)
        return self

    @property
    def tests(self) -> Property:
        return "construct" if self.comparator or self.group else "responsiveness"

    @property
    def variable(self) -> str | None:
        return self.comparator or self.group or self.anchor

    def holds(self, figure: float) -> bool:
        figure = round(figure, 9)
        signed = {"positive": figure > 0, "negative": figure < 0, None: True}[self.direction]
        is_small_enough = self.under is None or abs(figure) < self.under
        return signed and abs(figure) >= (self.at_least or 0) and is_small_enough
