"""Comparisons in a plan's `where` that do not suit their variable."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from analytics.dataset import Variable
from analytics.plan import Plan
from analytics.planning.variables import is_numeric, of_scales, scales_called, variables_of
from analytics.psychometrics.levels import as_value
from candor_base.definitions import Problem
from candor_base.text.prose import listed
from questionnaires.conditions import ORDERINGS, Comparison
from studies.models import Study


def misfits(plan: Plan, study: Study) -> Iterator[Problem]:
    at = study.protocol.occasions.get(plan.structure_at or "")
    for test, variable in _tests(plan, study):
        if fault := _fault(test, variable):
            yield ("where",), fault
        if at and test.item in of_scales(study):
            instrument = scales_called(study, test.item)[0][0]
            if instrument.code not in at.timepoint.instruments:
                message = _("{name} is not asked at {at}, so nobody would meet the condition")
                yield ("where",), message.format(name=test.item, at=at.code)


def can_be_applied(plan: Plan, study: Study) -> bool:
    """Whether `where` has a meaning for every patient. It has none if it puts text in order."""
    return not any(_orders_text(*each) for each in _tests(plan, study))


def _tests(plan: Plan, study: Study) -> list[tuple[Comparison, Variable]]:
    if plan.condition is None:
        return []
    known = variables_of(study)
    return [(test, known[test.item]) for test in plan.condition.comparisons() if test.item in known]


def _orders_text(test: Comparison, variable: Variable) -> bool:
    has_text = not is_numeric(variable) or any(isinstance(value, str) for value in test.values)
    return test.operator in ORDERINGS and has_text


def _fault(test: Comparison, variable: Variable) -> str:
    levels = [as_value(level) for level in variable.levels]
    strays = [value for value in test.values if value not in levels]
    if not levels:
        strays = [value for value in strays if isinstance(value, str)]
        message = _("{name} is a number, and cannot be compared with {value}") if strays else ""
    elif test.operator in ORDERINGS and not is_numeric(variable):
        message = _("{name} is not a number, so use =, != or in with its values, {levels}")
    elif strays and (test.operator not in ORDERINGS or _orders_text(test, variable)):
        message = _("{name} is never {value}: its values are {levels}")
    elif not any(test.holds({test.item: level}) for level in levels):
        message = _("nobody can have {test}: the values of {name} are {levels}")
    else:
        message = ""
    value = strays[0] if strays else ""
    return message.format(name=test.item, test=test, value=value, levels=listed([*variable.levels]))
