"""Checking that a plan can run on a file."""

from collections.abc import Iterator

from analytics.answerfile import columns
from analytics.answerfile.order import Timeline
from analytics.plan import Plan
from candor_base.refusal import Fault, suggestion
from questionnaires.conditions import ORDERINGS
from questionnaires.definition import Instrument
from spreadsheets.cells import is_blank
from spreadsheets.table import Table, folded


def with_columns_respelt(plan: Plan) -> Plan:
    """Let an entry of `columns` describe its column however the rest of the plan spells it."""
    described = {folded(name): about for name, about in plan.columns.items()}
    used = (plan.arm, *(name for _, name in plan.named_columns()))
    more = {name: described[folded(name)] for name in used if folded(name) in described}
    return plan.model_copy(update={"columns": more | plan.columns})


def absent(instrument: Instrument, table: Table, plan: Plan, anonymous: bool) -> Iterator[Fault]:
    """Find the plan's columns and scales that the file lacks, and text that it puts in order."""
    named = list(dict.fromkeys(plan.named_columns()))
    is_identified = not anonymous or table.column(plan.timepoint)
    if is_identified and not table.column(plan.patient) and ("patient", plan.patient) not in named:
        yield Fault("patient", "there is no such column; name it in a plan, as in `patient: id`")
    elsewhere = tuple(f"{other.code}." for other in plan.instruments)
    variables, own = set(plan.named_variables()), columns.own_scales(instrument)
    for key, column in named:
        is_scale = (key, column) in variables and (column in own or column.startswith(elsewhere))
        if not is_scale and not table.column(column):
            hint = suggestion(column, [*table.categorical.columns, *own])
            if not hint and "." in column:
                hint = "; for another instrument’s scale, name its file under `instruments`"
            yield Fault(key, f"there is no column called {column}{hint}")
    for test in plan.condition.comparisons() if plan.condition else ():
        if test.operator in ORDERINGS and any(isinstance(value, str) for value in test.values):
            yield Fault("where", f"{test.operator} needs a number, and not {test.values[0]}")
    known = {number for number, _, _ in plan.hypotheses_on(instrument)}
    for number, hypothesis in enumerate(plan.hypotheses, 1):
        if number not in known and not hypothesis.scale.startswith(elsewhere):
            yield Fault(f"hypotheses > entry {number}", _no_scale(instrument, hypothesis.scale))


def unanswerable(instrument: Instrument, plan: Plan, timeline: Timeline) -> Iterator[Fault]:
    """Find what stops the baseline, an endpoint or the appendix from being computed."""
    order, baseline = timeline.timepoints, timeline.baseline
    if baseline not in order:
        yield Fault("baseline", _no_row(baseline, order))
    if plan.compares_arms and folded(plan.arm) in map(folded, plan.covariates):
        yield Fault("covariates", f"{plan.arm} is what the groups are compared by")
    scales = {endpoint.code: scale for endpoint, scale in plan.endpoints_on(instrument)}
    for number, endpoint in enumerate(plan.endpoints, 1):
        if _is_elsewhere(instrument, endpoint.scale):
            continue
        place = f"endpoints > entry {number}"
        if endpoint.code not in scales:
            yield Fault(place, _no_scale(instrument, endpoint.scale))
        elif problem := endpoint.problem_with(scales[endpoint.code]):
            yield Fault(place, problem)
        for at in endpoint.at:
            if at not in order:
                yield Fault(place, _no_row(at, order))
            elif baseline in order[order.index(at) :]:
                yield Fault(place, f"`at` must be after the baseline, {baseline}, and {at} is not")
        if endpoint.measure == "deterioration" and not (plan.day or plan.date):
            yield Fault(place, "needs the time of each answer; name a column as `day` or `date`")
    for name in plan.appendix if isinstance(plan.appendix, tuple) else ():
        is_own = name.removeprefix(f"{instrument.code}.") in instrument.scale
        if not is_own and not _is_elsewhere(instrument, name):
            yield Fault("appendix", _no_scale(instrument, name))


def notes(instrument: Instrument, table: Table, plan: Plan, timeline: Timeline) -> Iterator[str]:
    """Say what the plan asks for that the file does not have, where the rest can still run."""
    if not table.column(plan.patient):
        yield f"{table.name} has no column called patient, so each row is taken as one patient."
    for named in dict.fromkeys(timepoint for _, timepoint in plan.named_timepoints()):
        if named not in timeline.timepoints:
            hint = suggestion(named, timeline.timepoints)
            yield f"The plan names the timepoint {named}, which no row has{hint}."
    yield from _on_described_columns(table, plan)
    if plan.endpoints and (not plan.compare or (plan.compares_arms and not table.column(plan.arm))):
        yield "The plan’s endpoints are not computed, as there are no groups to compare."
    for endpoint in plan.endpoints:
        if _is_elsewhere(instrument, endpoint.scale):
            yield (
                f"The endpoint {endpoint.code} is on {endpoint.scale}, a scale of another "
                "questionnaire, so it is not computed here."
                + " It counts as p = 1 in the correction for multiple tests."
                * endpoint.confirmatory
            )


def _on_described_columns(table: Table, plan: Plan) -> Iterator[str]:
    """Note a misspelt name or level in `columns`, which would change the reference group."""
    for name, about in {folded(name): about for name, about in plan.columns.items()}.items():
        if column := table.column(name):
            met = [text for text in table.categorical[column].unique() if not is_blank(text)]
            unlisted = [text for text in met if text not in about.levels]
            for level in about.levels if unlisted else ():
                if level not in met:
                    hint = suggestion(level, unlisted)
                    yield f"The plan lists {level} as a level of {column}, and no row has it{hint}."
        elif "." not in name:
            hint = suggestion(name, table.categorical.columns)
            yield f"The plan describes the column {name}, which the data do not have{hint}."


def _is_elsewhere(instrument: Instrument, scale: str) -> bool:
    """Say whether a scale's name has the prefix of another questionnaire."""
    is_own = scale in instrument.scale or scale.startswith(f"{instrument.code}.")
    return "." in scale and not is_own


def _no_scale(instrument: Instrument, name: str) -> str:
    hint = suggestion(name, [*instrument.scale, *columns.own_scales(instrument)])
    return f"{name} is not a scale of {instrument.name}{hint}"


def _no_row(timepoint: str, order: tuple[str, ...]) -> str:
    return f"no row has the timepoint {timepoint}{suggestion(timepoint, order)}"
