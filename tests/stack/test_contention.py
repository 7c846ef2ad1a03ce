"""Everyone writes to the same few patients at once, while workers and a backup run."""

import random
from collections import Counter
from copy import copy
from datetime import timedelta

from accounts.models import AuditEntry
from candor.operations.verification import verify
from candor_base.refusal import Refusal
from exchange.imports import storing
from patients import responses, scheduling
from patients.amendment.applying import amend
from patients.events import move_event
from patients.models import Event, Patient, Response, Tablet, Visit
from patients.tablet import pairing, sittings
from studies.models import Study
from studies.protocol import Protocol
from tests.candor.commands import candor
from tests.cast import BY, audited
from tests.exchange.files import import_file
from tests.servers import eventually
from tests.stack import ward
from tests.threads import at_once

PATIENTS = 8
FAIR_REFUSALS = ("No answer was changed", "amended meanwhile", str(storing.BUSY))


def repeatedly(write, times, seed):
    """Counts the writes that were not refused."""

    def work():
        chance, done = random.Random(seed), Counter()
        for number in range(times):
            try:
                write(Study.objects.get(code="ward"), chance, f"{seed}-{number}")
                done[write] += 1
            except Refusal as refusal:
                if not any(words in str(refusal) for words in FAIR_REFUSALS):
                    raise
        return done

    return work


def correct(study, chance, name):
    response = Response.objects.get(
        visit__patient__code=f"C{chance.randrange(2)}",
        visit__timepoint="baseline",
        instrument_code="form-a",
    )
    responses.correct(response=response, changes={"q1": chance.randrange(4)}, reason=name, by=BY)


def move_date(study, chance, name):
    patient = study.patients.get(code=chance.choice([f"P{chance.randrange(PATIENTS)}", "C0"]))
    day = patient.site.day() + timedelta(days=chance.randrange(20, 2000))
    move_event(patient=patient, event="treatment_end", day=day, reason=name, by=BY)


def bring_in(study, chance, name):
    codes = [f"P{n}" for n in range(PATIENTS)] + [f"I{name}-{n}" for n in range(40)]
    import_file(study, ward.rows(codes, "end"), "form-a", columns={"date": "date"})


def enrol(study, chance, name):
    ward.enrol(study, f"E{name}", events={"treatment_end": study.sites.get().day()})


def widen_window(study, chance, name):
    data = study.protocol.to_data()
    data["timepoints"][-1]["window"] = [0, data["timepoints"][-1]["window"][1] + 1]
    protocol = Protocol.model_validate(data)
    amend(study=study, protocol=protocol, edition=study.edition(), reason=name, by=BY)


def answering(tablet):
    def work():
        while tablet.made < len(tablet.to_come):
            tablet.tap(3)
            assert tablet.send() == 200

    return work


def assert_consistent(study):
    for patient in study.patients.all():
        assert list(scheduling.changes(patient)) == [], patient
        for visit in patient.visits.all():
            stored = visit.done, visit.answered_on
            scheduling.set_completion(visit, list(visit.responses.standing()))
            assert (visit.done, visit.answered_on) == stored
    for event in Event.objects.filter(name="treatment_end", patient__code__regex="^[CP]"):
        entries = audited("date set").filter(patient_id=event.patient_id)
        assert_in_turn(entries, None, str(event.day))
    for response in Response.objects.filter(visit__patient__code__startswith="C"):
        entries = AuditEntry.objects.filter(subject=f"response {response.pk}")
        first = {"q1": entries.get(action="response submitted").details["after"]["q1"]}
        corrections = entries.filter(action="response corrected")
        assert_in_turn(corrections, first, {"q1": response.answers["q1"]})
    verify()


def assert_in_turn(entries, value, last):
    """Each change began from what the one before it left, so none overwrote another unseen."""
    for entry in entries.order_by("pk"):
        assert entry.details["before"] == value
        value = entry.details["after"]
    assert value == last


def test_concurrent_writes_leave_a_consistent_study_and_backup(server, empty_database, tmp_path):
    study = ward.open_ward(ward.FORMS)
    for number in range(2):
        assert ward.Tablet(server, ward.enrol(study, f"C{number}")).finish() == 200
    tablets = [ward.Tablet(server, ward.enrol(study, f"P{n}")) for n in range(PATIENTS)]
    echoes = [copy(tablet) for tablet in tablets]  # every tap is sent twice, at about one time
    for echo in echoes:
        echo.outbox = []
    plan = [(correct, 40), (correct, 40), (move_date, 40), (move_date, 40), (bring_in, 3)]
    plan += [(bring_in, 3), (enrol, 40), (widen_window, 4)]
    counts = at_once(
        *(repeatedly(write, times, seed) for seed, (write, times) in enumerate(plan)),
        *map(answering, tablets + echoes),
        lambda: server.run("backup", tmp_path / "busy.backup"),
    )
    done = sum(counts[: len(plan)], Counter())
    at_once(repeatedly(bring_in, 1, "last"))

    eventually(lambda: not Response.objects.counted().filter(scores__isnull=True).exists())
    assert sum(tablet.check() for tablet in tablets) == PATIENTS * 40
    assert audited("response corrected").count() == done[correct] > 0
    assert audited("protocol amended").count() == done[widen_window] == 4
    assert Patient.objects.filter(code__startswith="E").count() == done[enrol] == 40
    imported = Response.objects.filter(visit__patient__study=study, mode="import")
    assert imported.count() == PATIENTS + 40 * (done[bring_in] + 1)
    assert_consistent(Study.objects.get(code="ward"))
    assert "deadlock" not in server.output

    empty_database()
    assert candor("restore", tmp_path / "busy.backup").exit_code == 0
    submitted = Response.objects.filter(status="submitted").exclude(mode="import")
    assert submitted.count() == audited("response submitted").count()


def test_whoever_is_enrolled_during_an_amendment_follows_the_amended_protocol(installation):
    study = ward.open_ward()
    at_once(repeatedly(widen_window, 12, 0), *(repeatedly(enrol, 15, seed) for seed in (1, 2)))
    ends = Visit.objects.filter(patient__study=study, timepoint="end")
    assert Counter((visit.closes - visit.opens).days for visit in ends) == {5 + 12: 30}


def test_two_patients_can_swap_tablets_at_once(installation):
    study = ward.open_ward()
    patients = [ward.enrol(study, code) for code in "AB"]
    for name in "AB":
        pairing.pair(code=pairing.add_tablet(site=patients[0].site, name=name, by=BY))
    tablets = list(Tablet.objects.all())

    def sending(patient, tablet):
        return lambda: sittings.send_to_tablet(patient=patient, tablet=tablet, by=BY)

    for _ in range(10):
        tablets.reverse()
        at_once(*map(sending, patients, tablets))
        assert [tablet.sittings.get(ended_at=None).patient for tablet in tablets] == patients
