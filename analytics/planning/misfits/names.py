"""Names in a plan that the study lacks, as after a mistake or an amendment."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from analytics.plan import Plan
from analytics.planning.variables import of_scales, scales_called, variables_of
from candor_base.definitions import Problem
from candor_base.refusal import suggestion
from candor_base.text.prose import listed
from candor_base.yaml import Place
from studies.models import Study


def misfits(plan: Plan, study: Study) -> Iterator[Problem]:
    for place, name in plan.named_timepoints():
        if study.occasion(name) is None:
            message = _("{name} is not a timepoint of this study").format(name=name)
            at = (*place, "at") if place[0] == "endpoints" else place
            yield at, message + suggestion(name, study.protocol.occasions)
    known = variables_of(study)
    for place, name in _variables(plan):
        if name not in known:
            message = _("{name} is not recorded in this study").format(name=name)
            yield place, message + suggestion(name, known)
    for place, name in _scales(plan):
        found = [f"{i.code}.{scale.code}" for i, scale in scales_called(study, name)]
        if not found:
            message = _("{name} is not a scale here").format(name=name)
            yield place, message + suggestion(name, of_scales(study))
        elif len(found) > 1 and place[0] != "hypotheses":  # a hypothesis is tested on each
            message = _("{name} is a scale of several questionnaires, so name one of {found}")
            yield place, message.format(name=name, found=listed(found))


def _variables(plan: Plan) -> Iterator[tuple[Place, str]]:
    yield from (((key,), name) for key, name in plan.named_variables() if key != "hypotheses")
    for position, hypothesis in enumerate(plan.hypotheses):
        if hypothesis.variable:
            yield ("hypotheses", position, "test"), hypothesis.variable
    yield from ((("characteristics",), name) for name in plan.characteristics)


def _scales(plan: Plan) -> Iterator[tuple[Place, str]]:
    for key in ("hypotheses", "endpoints"):
        yield from (((key, n, "scale"), each.scale) for n, each in enumerate(getattr(plan, key)))
    if isinstance(plan.appendix, tuple):
        yield from ((("appendix",), name) for name in plan.appendix)
