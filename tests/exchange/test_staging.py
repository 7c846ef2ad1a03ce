"""An import is staged out of sight while the clinic goes on, and then appears at once."""

from datetime import date, timedelta

import pytest
from django.db import connection, transaction
from django.utils import timezone

from candor_base.refusal import Refusal
from exchange import jobs
from exchange.imports import clearing, planning, staging, storing
from exchange.imports.storing import import_answers
from exchange.models import StagedPatient, StagedResponse, StagedVisit, Staging
from patients.models import Patient, Response, Visit
from studies.models import Study
from tests.cast import BY, enrol
from tests.exchange.exporting import answer
from tests.exchange.files import HEADER, bring_in, read
from tests.threads import at_once

FILE = "P1,baseline,,2027-03-10,1,0,,,,\nN1,baseline,Photon,,2,0,,,,\nN2,end,Proton,,3,0,,,,\n"


@pytest.fixture(autouse=True)
def small_batches(monkeypatch):
    monkeypatch.setattr(planning, "ROWS_AT_A_TIME", 1)


def import_while(study, meanwhile, rows=FILE):
    """`meanwhile` happens once, when every row is staged."""
    waiting = [meanwhile]
    return import_answers(
        rows=read(study, HEADER + rows, site="la", columns={"date": "date"}),
        sites=list(study.sites.all()),
        by=BY,
        progress=lambda share: share == 1 and waiting and waiting.pop()(),
    )


def assert_nothing_staged():
    for model in (Staging, StagedPatient, StagedVisit, StagedResponse):
        assert not model.objects.exists()


def real_rows():
    return [list(model.objects.values()) for model in (Study, Patient, Visit, Response)]


def test_nothing_is_seen_before_everything_is(study, patient):
    before = real_rows()

    def look():
        assert StagedResponse.objects.count() == 3
        assert real_rows() == before

    assert import_while(study, look) == {"patients enrolled": 2, "responses": 3}
    assert Response.objects.filter(visit__patient__study=study).count() == 3
    assert patient.visits.get(done=True).responses.get().answers["dry"] == 1
    assert patient.visits.get(timepoint="retest").target == date(2027, 3, 17)
    assert_nothing_staged()


def test_every_field_is_published_as_it_was_planned(study, patient, monkeypatch):
    planned, add = [], staging.Stage.add
    monkeypatch.setattr(staging.Stage, "add", lambda s, p: (planned.extend(p), add(s, p)))
    import_while(study, lambda: None, FILE + "N3,baseline,Photon,2027-01-04,1,,2,5,70.5,é\n")

    def values(row):
        fields = (field.attname for field in row._meta.concrete_fields)
        keys = ("id", "patient_id", "visit_id", "changed_at")
        return {name: getattr(row, name) for name in fields if name not in keys}

    assert len(planned) == 4
    for plan in planned:
        stored = study.patients.get(code=plan.patient.code)
        assert values(stored) == values(plan.patient)
        for response in plan.responses:
            at = {"visit__patient": stored, "visit__timepoint": response.visit.timepoint}
            assert values(Response.objects.get(**at)) == values(response)
    for visit in planned[-1].visits:
        assert values(stored.visits.get(timepoint=visit.timepoint)) == values(visit)


def test_a_failure_after_the_copy_publishes_nothing(study, patient, monkeypatch):
    before = real_rows()
    monkeypatch.setattr(Study, "mark_changed", lambda study: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        bring_in(study, FILE)
    assert real_rows() == before
    assert_nothing_staged()


def test_a_worker_finishes_an_import_that_crashed_after_publishing(study, patient, clock):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(staging, "clear", lambda pk: None)
        bring_in(study, FILE)
    assert patient.visits.get(timepoint="retest").target is None
    clock.shift(jobs.LEASE)
    (pk,) = clearing.sweep()
    assert clearing.sweep() == []
    clearing.clear(pk)
    assert patient.visits.get(timepoint="retest").target == date(2027, 3, 17)
    assert Response.objects.count() == 3
    assert_nothing_staged()


def before_the_copy(monkeypatch, meanwhile):
    """`meanwhile` happens once, on another connection, after the import's last look for changes."""
    waiting, publish = [meanwhile], staging.Stage.publish

    def interrupted(stage):
        if waiting:
            at_once(transaction.atomic(waiting.pop()))
        publish(stage)

    monkeypatch.setattr(staging.Stage, "publish", interrupted)


@pytest.mark.production
@pytest.mark.django_db(transaction=True)
def test_on_postgresql_others_enrol_and_submit_while_it_is_published(study, patient, monkeypatch):
    before_the_copy(
        monkeypatch, lambda: answer(study, enrol(study, "N2", arm="Proton"), {"dry": 3})
    )
    assert bring_in(study, FILE) == {"patients enrolled": 1, "responses": 3}
    assert Response.objects.filter(visit__patient__code="N2").count() == 2
    assert_nothing_staged()


@pytest.mark.production
@pytest.mark.django_db(transaction=True)
def test_on_postgresql_an_amendment_during_publishing_stops_the_import(study, monkeypatch):
    amended = study.protocol_source.replace("7 days", "9 days")
    before_the_copy(monkeypatch, lambda: Study.objects.update(protocol_source=amended))
    with pytest.raises(Refusal, match="amended meanwhile"):
        bring_in(study, "N1,baseline,Photon,,2,0,,,,\n")
    assert not Patient.objects.exists()


def test_whoever_asks_for_changes_since_the_staging_gets_every_row(study, patient, clock):
    import_while(study, lambda: clock.shift(timedelta(minutes=5)))
    assert Response.objects.filter(changed_at=timezone.now()).count() == 3
    assert Visit.objects.filter(changed_at=timezone.now(), done=True).count() == 3


def test_publishing_takes_as_many_statements_for_a_large_file_as_for_a_small_one(study):
    def statements(codes):
        for code in codes[::2]:
            enrol(study, code)
        run = []

        def note(execute, sql, *rest):
            run.append(sql)
            return execute(sql, *rest)

        with connection.execute_wrapper(note):
            rows = "".join(f"{code},end,Photon,,1,0,,,,\n" for code in codes)
            import_while(study, run.clear, rows)
        return next(n for n, sql in enumerate(run) if sql.startswith('UPDATE "studies_study"'))

    assert statements(["A", "B"]) == statements([f"C{n}" for n in range(20)])


@pytest.mark.parametrize("few", [0, 25])
def test_a_patient_enrolled_meanwhile_gets_the_answers(study, patient, monkeypatch, few):
    monkeypatch.setattr(storing, "FEW", few)
    assert import_while(study, lambda: enrol(study, "N1"))["patients enrolled"] == 1
    response = Response.objects.get(visit__patient__code="N1")
    assert response.visit.patient.consent_on is not None
    assert_nothing_staged()


def test_an_answer_given_meanwhile_is_never_overwritten(study, patient):
    with pytest.raises(Refusal, match="row 2, dry: differs from the response stored for P1"):
        import_while(study, lambda: answer(study, patient, {"dry": 3}))
    assert Response.objects.get().answers["dry"] == 3
    assert_nothing_staged()


def test_a_first_tap_made_meanwhile_is_never_voided(study, page):
    with pytest.raises(Refusal, match="differs from the response stored"):
        import_while(study, lambda: page.answer(dry=3))
    assert Response.objects.get().status == "draft"


def test_the_same_file_imported_twice_at_once_is_stored_once(study, patient):
    assert import_while(study, lambda: bring_in(study, FILE)) == {"rows stored already": 3}
    assert Response.objects.count() == 3


def test_an_amendment_meanwhile_stops_the_import(study, patient):
    amended = study.protocol_source.replace("7 days", "9 days")
    with pytest.raises(Refusal, match="amended meanwhile"):
        import_while(study, lambda: Study.objects.update(protocol_source=amended))
    assert not Response.objects.exists()


def test_what_a_dead_import_staged_is_swept_away(study, patient, clock):
    visits, rows = Visit.objects.count(), read(study, HEADER + FILE, site="la")
    stage = staging.Stage(study)
    for plans in planning.Planner(rows, study.sites.all()).batches(rows.of_patient):
        stage.add(plans)
    assert clearing.sweep() == []
    clock.shift(jobs.LEASES[-1])
    (pk,) = clearing.sweep()
    with pytest.raises(Refusal, match="stalled"):
        stage.publish()
    clearing.clear(pk)
    assert (Response.objects.count(), Visit.objects.count()) == (0, visits)
    assert_nothing_staged()
