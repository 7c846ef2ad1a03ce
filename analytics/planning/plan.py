"""A study's analysis plan, which serves all of its instruments."""

from collections.abc import Iterator
from typing import Any, Self

from analytics.hypothesis import Name
from analytics.plan import VARIABLES, Plan
from analytics.planning import misfits
from analytics.planning.misfits.condition import can_be_applied
from analytics.planning.variables import of_patients, of_scales
from candor_base.definitions import Problem
from studies.models import Study
from studies.offsets import approximate_days
from studies.protocol import Protocol

LONGEST_RETEST_DAYS = 31
UNAPPLIED = "The plan’s condition cannot be applied, so it leaves no patient out."


class StudyPlan(Plan):
    # The instrument under study; by default the protocol's first. `factors` is for it alone.
    main: Name | None = None
    pool_stand_in: bool = False

    @classmethod
    def of(cls, study: Study) -> Self:
        return cls.from_data(current_plan(study), name="The study’s plan")

    def narrowed(self, study: Study, code: str) -> Self:
        """Return the plan without what does not apply to this instrument, or to a blinded study.

        Endpoints and covariates all stay, as one family of tests spans the instruments.
        """
        occasions = study.protocol.occasions.items()
        elsewhere = {t for t, occasion in occasions if code not in occasion.timepoint.instruments}
        is_main = code == (self.main or study.protocol.instruments[0])
        closed = {"arm"} if study.blinded else set()
        if not is_main:
            closed |= {name for name in of_scales(study) if name.startswith(f"{code}.")}
        changes: dict[str, Any] = {
            key: tuple(name for name in getattr(self, key) if name not in closed)
            for key in (*VARIABLES, "characteristics")
            if key != "covariates"
        }
        for key in ("retest", "change"):
            changes[key] = tuple(pair for pair in getattr(self, key) if elsewhere.isdisjoint(pair))
        if not elsewhere.isdisjoint(self.multitrait_at or ()):
            changes["multitrait_at"] = None
        if not is_main:
            changes["factors"] = None
        if not can_be_applied(self, study):
            changes["where"] = None
        narrowed = self.model_copy(update=changes)
        vars(narrowed).pop("condition", None)  # a copy keeps what the original has cached
        return narrowed

    def misfits(self, study: Study) -> Iterator[Problem]:
        """Find what keeps the plan from running in a study, as after a mistake or an amendment."""
        return misfits.of(self, study)

    def notes(self, study: Study) -> list[str]:
        """Say, for a report, what in the plan does not fit the study."""
        found = [
            f"In the plan’s endpoint {self.endpoints[int(place[1])].code}, {message}."
            if place[0] == "endpoints"
            else f"In the plan, {message}."
            for place, message in self.misfits(study)
        ]
        return [*dict.fromkeys(found), *[UNAPPLIED] * (not can_be_applied(self, study))]


def current_plan(study: Study) -> dict[str, Any]:
    """Return the plan that the protocol or an investigator gave, or else a suggested one."""
    facts = of_patients(study)
    described = [name for name, fact in facts.items() if len(fact.levels) != 1]
    return {"characteristics": described} | (study.plan or _suggested(study.protocol))


def _suggested(protocol: Protocol) -> dict[str, Any]:
    """Suggest a plan: a visit soon after another is a retest; change is to each phase's end."""
    first, *later = protocol.occasions.values()
    retests = {
        occasion.code: follows
        for occasion in later
        if (follows := occasion.timepoint.follows)
        and approximate_days(occasion.after) <= LONGEST_RETEST_DAYS
    }
    last = {o.timepoint.phase: o.code for o in later if o.code not in retests}
    return {
        "retest": [[follows, code] for code, follows in retests.items()],
        "change": [[first.code, code] for phase, code in last.items() if phase != "baseline"],
        "groups": ["arm"] * (len(protocol.arms) > 1)
        + [each.code for each in protocol.characteristics if each.choices],
    }
