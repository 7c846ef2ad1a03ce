"""Comparators, anchors and hypotheses that ask of a variable what it cannot give."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from analytics.dataset import Variable
from analytics.hypothesis import Hypothesis
from analytics.plan import Plan
from analytics.planning.variables import is_numeric, of_scales, scales_called, variables_of
from analytics.psychometrics.levels import as_value
from candor_base.definitions import Problem
from candor_base.text.prose import listed
from studies.models import Study


def misfits(plan: Plan, study: Study) -> Iterator[Problem]:
    known = variables_of(study)
    for key in ("comparators", "anchors"):
        for name in getattr(plan, key):
            if name in known and (fault := _unfit(name, known[name], is_anchor=key == "anchors")):
                yield (key,), fault
    for position, hypothesis in enumerate(plan.hypotheses):
        name = hypothesis.variable or ""
        if name in known and hypothesis.levels:
            for level in hypothesis.levels:
                if fault := _not_a_level(name, known[name], level):
                    yield ("hypotheses", position), fault
        elif name in known and (fault := _unfit(name, known[name], bool(hypothesis.anchor))):
            yield ("hypotheses", position, "test"), fault
        yield from ((("hypotheses", position), fault) for fault in _unasked(hypothesis, study))


def _unfit(name: str, variable: Variable, is_anchor: bool) -> str:
    if not is_numeric(variable):
        message = _("{name} cannot be correlated, as its values are not numbers: {levels}")
        return message.format(name=name, levels=listed([*variable.levels]))
    if is_anchor and not variable.varies:
        return _("{name} cannot be an anchor, as it is recorded only once").format(name=name)
    return ""


def _not_a_level(name: str, variable: Variable, level: str) -> str:
    if not variable.levels and isinstance(as_value(level), str):
        message = _("{name} is a number, and cannot be compared with {value}")
    elif variable.levels and level.casefold() not in map(str.casefold, variable.levels):
        message = _("{name} is never {value}: its values are {levels}")
    else:
        return ""
    return message.format(name=name, value=level, levels=listed([*variable.levels]))


def _unasked(hypothesis: Hypothesis, study: Study) -> Iterator[str]:
    """Find the scales of a hypothesis that are not asked at its timepoints."""
    names = [hypothesis.scale, *of_scales(study).keys() & {hypothesis.variable or ""}]
    for at in hypothesis.change or (hypothesis.at or "",):
        occasion = study.protocol.occasions.get(at)
        for name in names:
            codes = {instrument.code for instrument, _scale in scales_called(study, name)}
            if occasion and codes and codes.isdisjoint(occasion.timepoint.instruments):
                yield _("{name} is not asked at {at}").format(name=name, at=at)
