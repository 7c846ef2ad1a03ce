"""A study's analysis plan, which serves all of its instruments."""

from collections.abc import Iterator
from typing import Any, Self

from analytics.hypothesis import Name
from analytics.plan import VARIABLES, Plan
from analytics.planning.variables import of_patients, of_scales, variables_of
from candor_base.definitions import Problem
from candor_base.refusal import suggestion
from studies.models import Study
from studies.offsets import approximate_days
from studies.protocol import Protocol

LONGEST_RETEST_DAYS = 31


class StudyPlan(Plan):
    # The instrument under study; by default the protocol's first. `factors` is for it alone.
    main: Name | None = None
    pool_stand_in: bool = False

    @classmethod
    def of(cls, study: Study) -> Self:
        return cls.from_data(current_plan(study), name="The study’s plan")

    def narrowed(self, study: Study, code: str) -> Self:
        """Return the plan without what does not apply to this instrument, or to a blinded study."""
        occasions = study.protocol.occasions.items()
        elsewhere = {t for t, occasion in occasions if code not in occasion.timepoint.instruments}
        is_main = code == (self.main or study.protocol.instruments[0])
        closed = {"arm"} if study.blinded else set()
        if not is_main:
            closed |= {name for name in of_scales(study) if name.startswith(f"{code}.")}
        changes: dict[str, Any] = {
            key: tuple(name for name in getattr(self, key) if name not in closed)
            for key in (*VARIABLES, "characteristics")
        }
        for key in ("retest", "change"):
            changes[key] = tuple(pair for pair in getattr(self, key) if elsewhere.isdisjoint(pair))
        if not elsewhere.isdisjoint(self.multitrait_at or ()):
            changes["multitrait_at"] = None
        if not is_main:
            changes["factors"] = None
        return self.model_copy(update=changes)

    def misfits(self, study: Study) -> Iterator[Problem]:
        """Find names in the plan that the study lacks, as after a mistake or an amendment."""
        for place, name in self.named_timepoints():
            if study.occasion(name) is None:
                hint = suggestion(name, study.protocol.occasions)
                yield place, f"{name} is not a timepoint of this study{hint}"
        known = variables_of(study)
        for key, name in (
            *self.named_variables(),
            *(("characteristics", c) for c in self.characteristics),
        ):
            if name not in known:
                yield (key,), f"{name} is not recorded in this study{suggestion(name, known)}"
        scales = of_scales(study).keys()
        bare = {
            scale for version in study.version_of.values() for scale in version.instrument.scale
        }
        for position, hypothesis in enumerate(self.hypotheses):
            if hypothesis.scale not in scales | bare:
                hint = suggestion(hypothesis.scale, scales)
                yield ("hypotheses", position), f"{hypothesis.scale} is not a scale here{hint}"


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
