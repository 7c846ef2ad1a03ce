"""The tables of an export: responses, patients wide, and the rest of a study."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from datetime import date, datetime
from typing import Any

from exchange.exports.answers import YES_OR_NO, AnswerColumns
from exchange.exports.extract import Extract, Record
from patients.models import Event, Response, Visit
from spreadsheets.table import folded
from spreadsheets.writing.table import Cell, LabelledTable, Variable

Column = tuple[Variable, Callable[[Record, Any], Cell]]
"""A variable, and a function that takes its cell from a record and a response, visit or event."""

PATIENT: Column = Variable("patient", "Participant ID"), lambda r, _: r.patient.code


def responses(extract: Extract, instrument: str) -> LabelledTable:
    timepoint: Column = _timepoint(extract), lambda _, response: response.visit.timepoint
    code: Column = Variable("instrument", "Questionnaire"), lambda *_: instrument
    columns = [PATIENT, timepoint, *_groups(extract), code, *_response_details(extract)]
    columns += _death(extract)
    answers = _answer_columns(extract, instrument)
    rows = (
        _cells(columns, record, response) + _answer_cells(answers, response)
        for record in extract.records(instrument)
        for response in record.responses
    )
    variables = [variable for variable, _ in columns] + answers.variables
    return LabelledTable("Responses", variables, rows)


def wide(extract: Extract, instrument: str) -> LabelledTable:
    """Make the table with one row for each patient, and a response's columns at each timepoint."""
    own, each = _of_patient(extract), _response_details(extract)
    answers, timepoints = _answer_columns(extract, instrument), extract.timepoints(instrument)
    repeated = [*(variable for variable, _ in each), *answers.variables]
    variables = [variable for variable, _ in own] + [
        replace(v, name=f"{v.name}_{code}", label=f"{_title(extract, code)}: {v.label}")
        for code in timepoints
        for v in repeated
    ]

    def row(record: Record) -> list[Cell]:
        cells, given = _cells(own, record, None), {r.visit.timepoint: r for r in record.responses}
        for code in timepoints:
            if response := given.get(code):
                cells += _cells(each, record, response) + _answer_cells(answers, response)
            else:
                cells += [None] * len(repeated)
        return cells

    return LabelledTable(
        "Patients", _with_unique_names(variables), map(row, extract.records(instrument))
    )


def patients(extract: Extract) -> LabelledTable:
    return _table("Patients", extract, _of_patient(extract), lambda record: [None])


def events(extract: Extract) -> LabelledTable:
    def of(record: Record) -> list[Event]:
        had = [e for e in record.patient.events.all() if e.name not in extract.telling_events]
        return sorted(had, key=lambda event: (event.day, event.name))

    columns: list[Column] = [
        PATIENT,
        (Variable("event", "Event"), lambda _, event: event.name),
        _when(extract, "date", "Its date", lambda _, event: event.day),
        (_flag("confirmed", "Confirmed, and not only planned"), lambda _, e: int(e.confirmed)),
    ]
    return _table("Events", extract, columns, of)


def visits(extract: Extract) -> LabelledTable:
    def outside(_: Record, visit: Visit) -> Cell:
        return int(visit.outside_window) if visit.answered_on and visit.window else None

    columns: list[Column] = [
        PATIENT,
        (_timepoint(extract), lambda _, visit: visit.timepoint),
        (Variable("phase", "Phase"), lambda _, visit: visit.phase),
        (Variable("instruments", "Asked, in order"), lambda _, visit: " ".join(visit.instruments)),
        _when(extract, "opens", "Window opens", lambda _, visit: visit.opens),
        _when(extract, "due", "Due", lambda _, visit: visit.target),
        _when(extract, "closes", "Window closes", lambda _, visit: visit.closes),
        _when(extract, "date", "Answered", lambda _, visit: visit.answered_on),
        (Variable("status", "Status when exported"), lambda _, visit: visit.status().value),
        (Variable("missed_because", "Why it was missed"), lambda _, visit: visit.missed_because),
        (_flag("outside_window", "Answered outside its window"), outside),
    ]
    return _table("Visits", extract, columns, lambda record: record.visits)


def day_at_site(record: Record, moment: datetime | None) -> date | None:
    return record.patient.site.day(moment) if moment else None


def _table(
    title: str, extract: Extract, columns: list[Column], of: Callable[[Record], Iterable[Any]]
) -> LabelledTable:
    rows = (_cells(columns, record, one) for record in extract.records() for one in of(record))
    return LabelledTable(title, _with_unique_names([variable for variable, _ in columns]), rows)


def _cells(columns: list[Column], record: Record, subject: Any) -> list[Cell]:
    return [cell(record, subject) for _, cell in columns]


def _answer_columns(extract: Extract, instrument: str) -> AnswerColumns:
    versions = [version.instrument for version in extract.instruments[instrument]]
    return AnswerColumns(versions, free_text=extract.wanted.free_text)


def _answer_cells(columns: AnswerColumns, response: Response) -> list[Cell]:
    return columns.cells(response.version.number, response.answers, response.scores)


def _groups(extract: Extract) -> Iterator[Column]:
    if extract.shows_arms:
        yield Variable("arm", "Arm"), lambda r, _: r.patient.arm
    names: dict[Any, str] = {site.code: site.name for site in extract.sites.values()}
    yield Variable("site", "Site", values=names), lambda r, _: r.patient.site.code


def _of_patient(extract: Extract) -> list[Column]:
    protocol = extract.study.protocol
    columns: list[Column] = [
        PATIENT,
        *_groups(extract),
        (Variable("language", "Preferred language"), lambda r, _: r.patient.language),
        _when(extract, "consent", "Consent given", lambda r, _: r.patient.consent_on),
        _when(extract, "left", "Left the study", lambda r, _: r.patient.left_on),
        (Variable("left_because", "Why they left"), lambda r, _: r.patient.left_because),
        *_death(extract),
    ]

    def member(code: str) -> Callable[[Record, Any], Cell]:
        return lambda r, _: int(code in r.patient.cohorts)

    def about(code: str) -> Callable[[Record, Any], Cell]:
        return lambda r, _: r.patient.characteristics.get(code)

    for cohort in protocol.cohorts:
        flag = _flag(f"cohort_{cohort.code}", f"In the cohort: {cohort.label}")
        columns.append((flag, member(cohort.code)))
    for each in protocol.characteristics:
        variable = Variable(each.code, each.label, "text" if each.choices else "number")
        columns.append((variable, about(each.code)))
    return columns


def _response_details(extract: Extract) -> list[Column]:
    rules = Variable("scored_with", "Version whose rules scored it", "number", is_whole=True)
    columns: list[Column] = [
        (Variable("version", "Version", "number", is_whole=True), lambda _, a: a.version.number),
        (rules, lambda _, a: a.scoring_version.number),
        *_answered(extract),
        _when(extract, "due", "Due", lambda _, a: a.visit.target),
    ]
    if not extract.wanted.days:  # the day of an import is known, and would give baseline's away
        received = Variable("received", "Received", "date")
        columns.append((received, lambda r, a: day_at_site(r, a.received_at)))
    return [
        *columns,
        (Variable("mode", "How it was answered"), lambda _, a: a.mode),
        (Variable("language", "Language answered in"), lambda _, a: a.language),
        (Variable("wording", "Published wording, or placeholder text"), lambda _, a: a.wording),
        (Variable("status", "Submitted, partial or missed"), lambda _, a: a.status),
        (Variable("seconds", "Seconds taken", "number"), lambda _, a: a.seconds),
        (_flag("helped", "Had help"), lambda _, a: int(a.had_help)),
    ]


def _answered(extract: Extract) -> Iterator[Column]:
    if not extract.wanted.days:
        yield _when(extract, "date", "Answered", lambda r, a: day_at_site(r, a.answered_at))
    yield (
        _days(extract, "day", "Answered"),
        lambda r, a: extract.day(r, day_at_site(r, a.answered_at), a.day),
    )


def _death(extract: Extract) -> Iterator[Column]:
    def died(record: Record, _: Any) -> Cell:
        return int(record.patient.has_died) if record.patient.is_survival_known else None

    def on(record: Record, _: Any) -> date | None:
        return record.patient.left_on if record.patient.has_died else None

    yield _flag("died", "Has died (empty if not recorded)"), died
    if not extract.wanted.days:
        yield Variable("death_date", "Died", "date"), on
    yield (
        _days(extract, "death_day", "Died"),
        lambda r, _: extract.day(r, on(r, _), r.patient.death_day),
    )


def _days(extract: Extract, name: str, label: str) -> Variable:
    source = "" if extract.wanted.days else ", as imported"
    return Variable(name, f"{label}, in days since baseline{source}", "number")


def _when(
    extract: Extract, name: str, label: str, day: Callable[[Record, Any], date | None]
) -> Column:
    return extract.when_variable(name, label), lambda r, subject: extract.when(r, day(r, subject))


def _flag(name: str, label: str) -> Variable:
    return Variable(name, label, "number", YES_OR_NO, is_whole=True)


def _timepoint(extract: Extract) -> Variable:
    codes = [c for c in extract.study.protocol.occasions if c not in extract.telling_timepoints]
    return Variable("timepoint", "Timepoint", values={c: _title(extract, c) for c in codes})


def _title(extract: Extract, timepoint: str) -> str:
    occasion = extract.study.occasion(timepoint)
    return occasion.title if occasion else timepoint


def _with_unique_names(variables: list[Variable]) -> list[Variable]:
    taken, found = set[str](), []
    for variable in variables:
        name, turn = variable.name, 1
        while folded(name) in taken:
            turn += 1
            name = f"{variable.name}_{turn}"
        taken.add(folded(name))
        found.append(replace(variable, name=name))
    return found
