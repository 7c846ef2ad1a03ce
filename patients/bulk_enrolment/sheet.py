"""Reading the new patients in an enrolment sheet, or refusing it with all its errors."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import validate_email
from django.utils.translation import gettext as _

from candor_base.refusal import Refusal
from candor_base.text.languages import english_name, own_name
from candor_base.text.prose import written
from patients import date_checks
from patients.bulk_enrolment.columns import characteristic_titles, columns, event_titles
from patients.enrolment import Newcomer
from patients.events import ends_too_soon
from patients.models import Identity
from spreadsheets.cells import Order, is_blank, shown
from spreadsheets.numerals import Numerals
from studies.models import Site, Study
from studies.parts import Characteristic
from studies.patientfile import PatientFile, one_of
from studies.protocol import ENROLLED

MOST_PATIENTS = 1000
PAST = ("born", "consent_on", ENROLLED)


@dataclass(frozen=True)
class EnrolmentSheet:
    newcomers: dict[int, Newcomer]
    """The key is the row's number."""
    notes: list[str]


def read_sheet(
    data: bytes,
    *,
    name: str,
    study: Study,
    sites: Sequence[Site],
    dates: Order | None = None,
    **reading: Any,
) -> EnrolmentSheet:
    """Read and check an enrolment sheet. `sites` are those at which this user may enrol."""
    protocol, wanted = study.protocol, columns(study.protocol, sites)
    titles = {column.title: column.also_called for column in wanted}
    file = PatientFile(data, name=name, protocol=protocol, columns=titles, **reading)
    file.need(*(column.title for column in wanted if column.is_needed))
    if len(file.rows) > MOST_PATIENTS:
        raise Refusal(f"{name} has more than {MOST_PATIENTS:,} patients. Split it into parts.")

    plain = _plain_columns(file, sites)
    about = {
        each.code: _characteristic(file, characteristic_titles(protocol)[each.code], each)
        for each in protocol.characteristics
    }
    events = {ENROLLED: ENROLLED} | event_titles(protocol)
    days = file.days(["born", "consent_on", *events.values()], dates)
    _check_enrollable(study, file, plain)
    for row, had in days.items():
        _check_days(file, row, had, plain["site"][row] or sites[0])
        dated = {event: had[title] for event, title in events.items() if title in had}
        for end, clash in ends_too_soon(dated):
            file.fault(row, events[end], clash)
        born, consent_on = had.get("born"), had.get("consent_on")
        for fault in date_checks.enrolment_faults(born=born, consent_on=consent_on, events=dated):
            key = fault.place.removeprefix(date_checks.EVENT)
            file.fault(row, events.get(key, key), fault.message.removeprefix("This "))
    file.refuse_faults(_("Nobody was enrolled, because {name} has errors:").format(name=name))

    newcomers = {
        row: Newcomer(
            **{key: column[row] for key, column in plain.items()},
            born=had.get("born"),
            consent_on=had["consent_on"],
            events={event: had[title] for event, title in events.items() if title in had},
            characteristics={c: given[row] for c, given in about.items() if given[row] is not None},
        )
        for row, had in days.items()
    }
    return EnrolmentSheet(newcomers, [*file.notes, *_namesakes(study, sites, newcomers)])


def _namesakes(
    study: Study, sites: Sequence[Site], newcomers: Mapping[int, Newcomer]
) -> Iterator[str]:
    """Warn of rows with another patient's name and birth date, who may be enrolled twice."""
    known = Identity.objects.filter(patient__study=study, patient__site__in=sites)
    first = {
        (name.casefold(), born): f"{code}, who is enrolled"
        for name, born, code in known.values_list("name", "born", "patient__code")
    }
    for row, each in newcomers.items():
        if each.name and each.born:
            other = first.setdefault((each.name.casefold(), each.born), f"row {row}")
            if other != f"row {row}":
                yield f"Row {row} has the same name and date of birth as {other}."


def _plain_columns(file: PatientFile, sites: Sequence[Site]) -> dict[str, dict[int, Any]]:
    """Read the columns that need no dates, keyed by the fields of `Newcomer`."""
    by_code = {site.code: site for site in sites}
    places = {site.name: site.code for site in sites} | {code: code for code in by_code}
    tags = file.protocol.languages
    languages = {name(tag): tag for name in (own_name, english_name, str) for tag in tags}
    return {
        "code": file.ids(),
        "name": file.read("name", _text(150)),
        "email": file.read("email", _email),
        "site": file.read("site", lambda text: by_code[_chosen(text, places)]),
        "language": file.read("language", lambda text: _chosen(text, languages)),
        "arm": file.arms(),
        "cohorts": file.cohorts(),
        "consent_version": file.read("consent_version", _text(40)),
    }


def _check_enrollable(study: Study, file: PatientFile, plain: Mapping[str, dict[int, Any]]) -> None:
    enrolled = set(study.patients.values_list("code", flat=True))
    drawn = {cohort.code for cohort in study.protocol.cohorts if cohort.who == "random"}
    for row in file.rows:
        if (code := plain["code"][row]) in enrolled:
            file.fault(row, "patient", f"{code} is in this study already")
        for cohort in sorted(drawn.intersection(plain["cohorts"][row] or ())):
            file.fault(row, "cohorts", f"{cohort} is drawn at random, and cannot be chosen")


def _check_days(file: PatientFile, row: int, had: Mapping[str, date], site: Site) -> None:
    if "consent_on" not in had:
        file.fault(row, "consent_on", "is empty, and nobody is enrolled without consent")
    for key, day in had.items():
        if key in PAST and day > site.day():
            file.fault(row, key, f"{written(day)} is in the future")
        elif day.year < 1900:
            file.fault(row, key, f"check the year {day.year}")


def _chosen(text: str, known: Mapping[str, str]) -> str:
    """Return the code that the text names. An empty cell is allowed if there is only one."""
    codes = set(known.values())
    return codes.pop() if not text and len(codes) == 1 else one_of(text, known)


def _text(longest: int) -> Callable[[str], str]:
    def parse(text: str) -> str:
        if len(text) > longest:
            raise ValueError(f"has more than {longest} characters")
        return " ".join(text.replace("\0", "").split())

    return parse


def _email(text: str) -> str:
    if is_blank(text):
        return ""
    try:
        validate_email(_text(254)(text))
    except ValidationError:
        raise ValueError(f"{shown(text)} is not an e-mail address") from None
    return text


def _characteristic(file: PatientFile, title: str, about: Characteristic) -> dict[int, Any]:
    numerals = Numerals(file.table, file.texts(title))
    choices = {choice: choice for choice in about.choices}

    def parse(text: str) -> str | float | None:
        if is_blank(text) and text.casefold() not in map(str.casefold, choices):
            return None
        if choices:
            return one_of(text, choices)
        if (number := numerals.read(text)) is None:
            raise ValueError(f"{shown(text)} is not a number")
        return number

    return file.read(title, parse)
