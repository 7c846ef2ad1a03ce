"""Reading a response's status, language and other details from one of Candor's own exports."""

import re
from collections.abc import Callable, Mapping
from typing import Any

from candor_base.refusal import Refusal
from patients.models import Response
from questionnaires.answerfile.exports import marked
from questionnaires.differences import take_the_same_answers
from questionnaires.models import InstrumentVersion
from spreadsheets.cells import ColumnReader, read_numbers, shown
from spreadsheets.table import Table

STATUSES = (Response.Status.SUBMITTED, Response.Status.PARTIAL, Response.Status.MISSED)


def details_by_row(table: Table, instrument: str) -> Callable[[int], dict[str, Any]]:
    """Return a function that gives a row's details, by the names of a response's fields."""
    versions = {str(v.number): v for v in InstrumentVersion.objects.filter(code=instrument)}
    parsers = {
        "wording": ("wording", _one_of({each: each for each in Response.Wording.values})),
        "status": ("status", _one_of({each.value: each for each in STATUSES})),
        "scored_with": ("scored_with", _one_of(versions)),
        "had_help": ("helped", _one_of({"0": False, "1": True})),
        "language": ("language", _language),
    }
    reader = ColumnReader(table)
    read = {
        field: reader.read(column, parse, object).tolist()
        for field, (column, parse) in parsers.items()
        if table.column(column)
    }
    reader.refuse_faults(f"{table.name} is not as Candor exported it:")
    pairs = zip(marked(table, "version"), read.get("scored_with", ()), strict=False)
    for answered, rules in set(pairs):
        if rules and not take_the_same_answers(versions[answered].instrument, rules.instrument):
            raise Refusal(
                f"Version {rules.number} cannot score answers to version {answered} here."
            )
    if table.column("seconds"):
        read["seconds"] = [s if s >= 0 else None for s in read_numbers(table, "seconds")]
    place = {number: at for at, number in enumerate(table.categorical.index)}

    def facts(number: int) -> dict[str, Any]:
        found = {field: values[place[number]] for field, values in read.items()}
        return {field: fact for field, fact in found.items() if fact is not None}

    return facts


def _one_of(known: Mapping[str, Any]) -> Callable[[str], Any]:
    def parse(text: str) -> Any:
        if text and text not in known:
            raise ValueError(f"{shown(text)} is not one of {', '.join(known)}")
        return known.get(text)

    return parse


def _language(text: str) -> str:
    if not re.fullmatch(r"([a-z]{2,3}(-[a-z0-9]{2,8}){0,3})?", text):
        raise ValueError(f"{shown(text)} is not a language tag, such as en or pt-br")
    return text
