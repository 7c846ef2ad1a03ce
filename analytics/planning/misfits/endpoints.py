"""Endpoints, covariates and a baseline with which a study's groups could never be compared."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from analytics.endpoint import Endpoint
from analytics.plan import ARM, Plan
from analytics.planning.timepoints import asked_at, baseline_of
from analytics.planning.variables import scales_called, variables_of
from candor_base.definitions import Problem
from candor_base.text.prose import listed
from questionnaires.definition import Instrument
from studies.models import Study


def misfits(plan: Plan, study: Study) -> Iterator[Problem]:
    known = variables_of(study)
    for name in plan.covariates:
        if name in known and known[name].varies:
            message = _("{name} cannot be a covariate, as it varies over time")
            yield ("covariates",), message.format(name=name)
        elif name == ARM:
            yield ("covariates",), _("a covariate is the site or a characteristic, not the arm")
    if plan.baseline in study.protocol.retests:
        message = _("{at} is a cohort’s retest, which the outcomes report leaves out")
        yield ("baseline",), message.format(at=plan.baseline)
    if plan.endpoints and not compared_groups(plan, study):
        yield ("compare",), _("endpoints need two groups or more to compare, such as arms")
    for position, endpoint in enumerate(plan.endpoints):
        if len(found := scales_called(study, endpoint.scale)) != 1:
            continue
        instrument, scale = found[0]
        if problem := endpoint.problem_with(scale):
            yield ("endpoints", position, "by"), _("it {problem}").format(problem=problem)
        for key, fault in _in_time(plan, study, endpoint, instrument):
            yield ("endpoints", position, key), fault


def compared_groups(plan: Plan, study: Study) -> list[str]:
    """Name the groups that the plan compares, the reference first, or none if there is one."""
    compared = variables_of(study).get(ARM if plan.compares_arms else plan.compare or "")
    return list(compared.levels.values()) if compared and len(compared.levels) > 1 else []


def _in_time(
    plan: Plan, study: Study, endpoint: Endpoint, instrument: Instrument
) -> Iterator[tuple[str, str]]:
    """Check that every group is asked at the baseline and at the endpoint's later timepoints."""
    protocol = study.protocol
    asked = asked_at(protocol, instrument.code)
    baseline = baseline_of(protocol, plan, instrument.code)
    words = {"name": instrument.name, "baseline": baseline}
    if baseline not in asked:
        yield "scale", _("{name} is not asked at the baseline").format(**words)
        return
    later = asked[asked.index(baseline) + 1 :]
    if arms := _arms_without(plan, study, [baseline]):
        message = _("the baseline, {baseline}, is not asked of {arms}")
        yield "scale", message.format(arms=arms, **words)
    if not later:
        yield "scale", _("{name} is not asked after the baseline, {baseline}").format(**words)
    elif not endpoint.at and (arms := _arms_without(plan, study, later)):
        message = _("{name} is not asked of {arms} after the baseline")
        yield "scale", message.format(arms=arms, **words)
    for at in filter(study.occasion, endpoint.at):
        arms = _arms_without(plan, study, [at]) if at in asked else ""
        if at in protocol.retests:
            message = _("{at} is a cohort’s retest, which the outcomes report leaves out")
        elif at not in asked:
            message = _("{name} is not asked at {at}")
        elif at not in later:
            message = _("{at} is not after the baseline, {baseline}")
        elif arms:
            message = _("{at} is not asked of {arms}")
        else:
            continue
        yield "at", message.format(at=at, arms=arms, **words)


def _arms_without(plan: Plan, study: Study, timepoints: list[str]) -> str:
    """Name the compared arms that have none of these timepoints."""
    every = study.protocol.arms if plan.compares_arms else ()
    have = {a for at in timepoints for a in study.protocol.occasions[at].timepoint.arms or every}
    lacking = [arm for arm in every if arm not in have]
    return listed(lacking) if lacking else ""
