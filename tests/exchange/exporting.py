"""Studies with stored responses, and their exports."""

import csv
import io

from django.utils import timezone

from exchange import tasks
from exchange.exports import files, requests
from exchange.exports.extract import Extract
from exchange.exports.formats import Wanted
from patients import responses
from patients.models import Patient
from patients.scheduling import reschedule
from questionnaires.versions import publish
from studies.creation import create_study
from studies.protocol import Protocol
from tests.cast import BY, INSTRUMENT

TABLES = ("csv", "xlsx", "sav", "dta")


def exported(study, instrument="mouth", **options):
    extract = Extract(study, list(study.sites.all()), Wanted(instrument=instrument, **options))
    with files.written(extract) as path:
        return path.read_bytes()


def rows(data):
    return list(csv.DictReader(io.StringIO(data.decode("utf-8-sig"), newline="")))


def finished_export(study, user, **options):
    wanted = Wanted(instrument="mouth", **options)
    export = requests.request_export(study=study, wanted=wanted, by=user)
    tasks.run_job(export.pk)
    export.refresh_from_db()
    return export


def study_of(instrument, code="own"):
    """It asks the instrument at `baseline` and at `later`."""
    point = {"anchor": "enrolled", "window": [0, 1], "instruments": [instrument.code]}
    timepoints = [
        {"code": "baseline", "phase": "baseline", "at": "0 days", **point},
        {"code": "later", "phase": "follow-up", "at": "7 days", **point},
    ]
    data = {"code": code, "title": code, "languages": ["en"], "timepoints": timepoints}
    return create_study(protocol=Protocol.model_validate(data), instruments=[instrument], by=BY)


def move_to(study, instrument):
    """New responses are to this version."""
    study.versions.set([publish(instrument=instrument, by=BY)])
    study.forget()


def answer(study, patient, answers, timepoint="baseline"):
    """A submitted response. `patient` is one, or the participant ID of a new one."""
    if isinstance(patient, str):
        patient = Patient.objects.create(study=study, site=study.sites.first(), code=patient)
        reschedule(patient)
    patient.study = study
    response = responses.begin(patient.visits.get(timepoint=timepoint), *study.version_of)
    response.answers, response.language = answers, "en"
    responses.submit(response, at=timezone.now(), by=BY)
    return response


SECOND = (
    INSTRUMENT.replace("version: 1", "version: 2")
    .replace("Seldom", "Now and then")
    .replace("code: weight, response: weight", "code: thirst, response: amount")
    .replace("items: [dry, sore], score: mean", "items: [dry, thirst], score: sum")
)
