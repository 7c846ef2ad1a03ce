"""What keeps a valid plan from running in a particular study."""

from collections.abc import Iterator

from analytics.plan import Plan
from analytics.planning.misfits import condition, endpoints, measures, names
from candor_base.definitions import Problem
from studies.models import Study


def of(plan: Plan, study: Study) -> Iterator[Problem]:
    """List every misfit, each with its place in the plan."""
    for part in (names, condition, measures, endpoints):
        yield from part.misfits(plan, study)
