"""An instrument's responses as one FHIR R4 Bundle, with a Questionnaire for each version."""

import json
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import quote
from uuid import NAMESPACE_URL, uuid5

from candor_base.text.multilingual import say
from exchange.exports.extract import Extract, Record
from exchange.exports.tables import day_at_site
from exchange.fhir.questionnaire import questionnaire
from exchange.fhir.terms import Json, canonical, coding, own, standard
from patients.models import Response
from questionnaires.definition import Instrument
from questionnaires.kinds import Code

SKIPPED = standard("data-absent-reason", valueCode="asked-declined")
WITHHELD = standard("data-absent-reason", valueCode="masked")


def save_bundle(extract: Extract, instrument: str, path: Path) -> None:
    with path.open("w", encoding="utf-8") as stream:
        stream.write('{"resourceType":"Bundle","type":"collection","entry":[')
        for count, (name, resource) in enumerate(_resources(extract, instrument)):
            key = uuid5(NAMESPACE_URL, name)  # the same in every export, so that none is doubled
            entry = {"fullUrl": key.urn, "resource": resource | {"id": str(key)}}
            stream.write(",\n" if count else "\n")
            stream.write(json.dumps(entry, ensure_ascii=False, separators=(",", ":")))
        stream.write("\n]}\n")


def _resources(extract: Extract, instrument: str) -> Iterator[tuple[str, Json]]:
    for version in extract.instruments[instrument]:
        name = f"{canonical(version.instrument)}|{version.number}"
        yield name, questionnaire(version.instrument)
    for record in extract.records(instrument):
        for response in record.responses:
            if response.is_counted:
                parts = extract.study.code, record.patient.code, response.visit.timepoint
                yield json.dumps([*parts, instrument]), _response(extract, record, response)


def _response(extract: Extract, record: Record, response: Response) -> Json:
    instrument, patient = response.instrument, record.patient
    facts = {
        "timepoint": response.visit.timepoint,
        "arm": patient.arm if extract.shows_arms else "",
        "site": patient.site.code,
        "mode": response.mode,
        "wording": response.wording,
    }
    extensions = [own(name, valueString=fact) for name, fact in facts.items() if fact]
    when = extract.when(record, day_at_site(record, response.answered_at))
    died_on = patient.left_on if patient.has_died else None
    for name, day in {
        "day": extract.day(record, day_at_site(record, response.answered_at), response.day),
        "death-day": extract.day(record, died_on, patient.death_day),
    }.items():
        if day is not None:
            kind = "valueInteger" if isinstance(day, int) else "valueDecimal"
            extensions.append(own(name, **{kind: day}))
    if patient.has_died:
        extensions.append(own("died", valueBoolean=True))
    if died_on and not extract.wanted.days:
        extensions.append(own("death-date", valueDate=str(died_on)))
    study_id = {"system": f"urn:candor:study:{quote(extract.study.code)}", "value": patient.code}
    found = {
        "resourceType": "QuestionnaireResponse",
        "language": response.language,
        "extension": [*extensions, *_scores(response)],
        "questionnaire": f"{canonical(instrument)}|{instrument.version}",
        "status": "stopped" if response.is_unfinished else "completed",
        "subject": {"type": "Patient", "identifier": study_id},
        "authored": None if extract.wanted.days else when and str(when),
        "item": [
            _item(instrument, item.code, response.answers[item.code], extract.wanted.free_text)
            for item in response.shown
            if item.code in response.answers
        ],
    }
    return {key: value for key, value in found.items() if value}


def _item(instrument: Instrument, code: str, answer: Code | None, free_text: bool) -> Json:
    kind = instrument.kind(code)
    if answer is None or (kind.text and not free_text):
        return {"linkId": code, "extension": [SKIPPED if answer is None else WITHHELD]}
    value: Json = {"valueString" if kind.text else "valueDecimal": answer}
    if option := kind.option(answer):
        label = say(option.label, instrument.offered_languages[0])
        value = {"valueCoding": coding(instrument, code, option.value) | {"display": label}}
    return {"linkId": code, "answer": [value]}


def _scores(response: Response) -> Iterator[Json]:
    for code, score in (response.scores or {}).items():
        if score["value"] is not None:
            parts = [
                {"url": "scale", "valueString": code},
                {"url": "value", "valueDecimal": score["value"]},
                {"url": "answered", "valueInteger": score["answered"]},
                {"url": "prorated", "valueBoolean": score["prorated"]},
            ]
            yield own("score", extension=parts)
