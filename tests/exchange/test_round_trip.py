"""Whatever is exported comes back the same."""

import io
import json
from contextlib import contextmanager
from unittest.mock import patch
from zipfile import ZipFile

import pytest
from django.db import transaction
from fhirclient.models.bundle import Bundle
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from candor_base.refusal import Refusal
from patients import attendance, responses
from patients.models import Rescoring, Response
from questionnaires import scoring
from questionnaires.answerfile import read_answers
from questionnaires.kinds import as_code
from spreadsheets import reader, statistical, workbook
from tests.cast import ANSWERS, BY, INSTRUMENT, PROTOCOL, enrol, instrument, open_study
from tests.exchange.exporting import TABLES, answer, exported, move_to, rows, study_of
from tests.exchange.files import import_file
from tests.questionnaires import strategies

KEPT = ("visit__patient__code", "visit__timepoint", "visit__answered_on", "version", "answers")
KEPT += ("scores", "status", "wording", "language", "had_help", "visit__patient__site")


def stored(study):
    found = Response.objects.filter(visit__patient__study=study)
    return list(found.order_by(*KEPT[:2]).values(*KEPT))


@contextmanager
def undone():
    with transaction.atomic():
        yield
        transaction.set_rollback(True)


def in_this_process(kind, data, name):
    """Starting a process for each file would take most of the test's time."""
    return (workbook.read_workbook if kind == "workbook" else statistical.read_dataset)(data, name)


def from_fhir(instrument, response):
    answers = {}
    for item in response.item:
        (found,) = item.answer or [None]
        if found and found.valueCoding:
            answers[item.linkId] = as_code(found.valueCoding.code)
        elif found:
            is_text = instrument.kind(item.linkId).text
            answers[item.linkId] = found.valueString if is_text else found.valueDecimal
        else:
            answers[item.linkId] = None
    return answers


@pytest.mark.slow
@pytest.mark.django_db
@settings(strategies.seeded, max_examples=10, phases=[Phase.generate])
@given(strategies.answered_instruments(), st.sampled_from(TABLES))
def test_random_instruments_and_answers_come_back_from_every_export(drawn, stored_from):
    instrument, given_answers = drawn
    with undone(), patch.object(reader, "read_apart", in_this_process):
        study = study_of(instrument)
        for number, answers in enumerate(given_answers):
            answer(study, f"00{number}", dict(answers))
        before = stored(study)
        for format in TABLES:
            data = exported(study, "own", format=format, free_text=True)
            scores = scoring.score(instrument, read_answers(instrument, data, name="x").answers)
            assert scores.records() == [each["scores"] for each in before], format
            assert import_file(study, data) == {"rows stored already": len(before)}, format
            if format == stored_from:
                import_file(other := study_of(instrument, format), data)
                assert stored(other) == before, format

        _, *entries = Bundle(
            json.loads(exported(study, "own", format="fhir", free_text=True))
        ).entry
        found = [from_fhir(instrument, entry.resource) for entry in entries]
        assert found == [each["answers"] for each in before]

        data = exported(study, "own", free_text=True)
        with ZipFile(io.BytesIO(exported(study, "", layout="study", free_text=True))) as archive:
            assert archive.read("responses/own.csv") == data
        wide = rows(exported(study, "own", layout="patients", free_text=True))
        for long, broad in zip(rows(data), wide, strict=True):
            for column in long.keys() - {"patient", "timepoint", "site", "instrument"}:
                is_once = column in ("died", "death_date", "death_day")
                assert broad[column if is_once else f"{column}_baseline"] == long[column]


@pytest.mark.slow
@pytest.mark.parametrize("format", TABLES)
def test_an_export_keeps_versions_sites_wording_and_unfinished_forms(two_versions, tablet, format):
    study = two_versions
    Response.objects.filter(visit__patient__code="P1").update(wording="stand-in", had_help=True)
    far = enrol(study, "P3", "la")
    extra = {"days": 1, "instruments": ["mouth"], "reason": "Unwell", "by": BY}
    visit = attendance.add_visit(patient=far, day=far.site.day(), **extra)
    answer(study, far, {}, visit.timepoint)
    draft = tablet.open_for(enrol(study, "P4")).answer(dry=2, sore=None)
    responses.keep_unfinished(response=draft)
    other = open_study(PROTOCOL.replace("code: oral", "code: other"))
    import_file(other, exported(study, format=format, free_text=True))
    assert stored(other) == stored(study)


def test_answers_to_a_version_whose_scoring_was_corrected_follow_the_correction(study, response):
    data = exported(study)
    other = open_study(PROTOCOL.replace("code: oral", "code: other"))
    corrected = INSTRUMENT.replace("version: 1", "version: 2").replace("score: mean", "score: sum")
    move_to(other, instrument(corrected))
    rule = {"answered": response.version, "scored_with": other.version_of["mouth"]}
    Rescoring.objects.create(study=other, reason="A sum", **rule)
    import_file(other, data)
    (row,) = rows(exported(other))
    assert (row["version"], row["scored_with"], row["total"]) == ("1", "2", "3")


def test_an_export_without_its_free_text_agrees_with_what_is_stored(study, patient):
    answer(study, patient, dict(ANSWERS))
    assert import_file(study, exported(study, days=True)) == {"rows stored already": 1}


def test_an_export_of_another_instrument_is_not_imported(study, response):
    with pytest.raises(Refusal, match="row 2, instrument: throat is not mouth"):
        import_file(study, exported(study).replace(b",mouth,", b",throat,"))
