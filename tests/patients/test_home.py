"""Links, invitations and reminders. Baseline is open from 10 to 22 March in these tests."""

import re
import threading
from datetime import UTC, date, datetime

import pytest
from django.db import connection

from accounts.models import Mail
from candor_base.refusal import Refusal
from config import mail_server
from patients import attendance, details
from patients.events import move_event
from patients.home import links
from patients.models import Sitting
from patients.tasks import send_mail, write_reminders
from tests import cast
from tests.cast import BY, NAME, Device, Page

ADDRESS = "z@patients.example"


@pytest.fixture
def study(db, clock):
    source = cast.PROTOCOL.replace("[0, 2]", "[0, 12]").replace(
        "Lisbon,", "Lisbon, contact: Ward 4,"
    )
    return cast.open_study(source + "reminders: {hour: 9, after: [4, 8]}")


@pytest.fixture
def patient(study):
    return cast.enrol(study, "P1", name=NAME, email=ADDRESS)


def sweep(clock, day, hour=12, minute=0):
    clock.move_to(datetime(2027, 3, day, hour, minute, tzinfo=UTC))
    write_reminders()
    send_mail()


def path_in(message):
    return re.search(r"/my/[\w-]+/", message.get_content())[0]


def test_an_invitation_is_in_the_patients_language_and_names_nobody(patient, smtp, clock):
    details.edit(
        patient=patient,
        seen=details.current_details(patient),
        wanted={"language": "pt"},
        reason="",
        by=BY,
    )
    sweep(clock, 10)
    (message,) = smtp.to(ADDRESS)
    assert message["Subject"] == "As suas perguntas estão prontas"
    body = message.get_content()
    assert "22 de março de 2027" in body
    assert "Ward 4" in body
    assert not any(word in body for word in (*NAME.split(), patient.study.title))
    assert path_in(message) not in Mail.objects.get().body


def test_a_scanner_does_not_use_the_link_up_and_the_patient_is_told_whom_to_call(
    patient, smtp, clock
):
    sweep(clock, 10)
    path, phone = path_in(smtp.received[0]), Device()
    for _ in range(3):
        assert NAME not in Device().get(path).text
    assert not Sitting.objects.exists()
    assert "Ward 4" in phone.get(path).text
    phone.post(path)
    phone.confirm(sitting := Sitting.objects.get())
    assert "Ward 4" in phone.screen().text
    assert Page(sitting).finish(dry=1).mode == "own device"
    assert "nothing more to do" in phone.post(path).text


def test_a_link_works_only_in_its_window_and_until_revoked(patient, clock):
    path = f"/my/{links.issue(patient=patient, by=BY)[1]}/"
    move_event(patient=patient, event="enrolled", day=date(2027, 3, 12), by=BY)
    assert "ready on 12 March 2027" in Device().post(path).text
    clock.move_to(datetime(2027, 3, 24, 23, 59, tzinfo=UTC))
    assert Device().post(path).status_code == 302
    clock.shift(120)
    assert "no longer works" in Device().post(path).text
    links.revoke_all(patient=patient, by=BY)
    assert Device().get(path).status_code == 404


def test_each_turn_is_sent_once_and_turns_missed_in_an_outage_make_one(patient, smtp, clock):
    for day, total in [(10, 1), (10, 1), (13, 1), (19, 2), (20, 2), (23, 2)]:
        sweep(clock, day)
        assert len(smtp.received) == total, day
    assert smtp.received[1]["Subject"].startswith("A reminder")


@pytest.mark.django_db(transaction=True)
def test_two_workers_on_the_day_the_clocks_change_send_one_at_the_local_hour(study, smtp, clock):
    cast.enrol(study, "P2", site="la", email=ADDRESS)
    sweep(clock, 10, 16, 59)
    assert smtp.received == []
    sweep(clock, 10, 17)  # 9 o'clock in winter
    sweep(clock, 14, 15, 59)
    assert len(smtp.received) == 1

    def work():
        together.wait()
        write_reminders()
        send_mail()
        connection.close()

    clock.move_to(datetime(2027, 3, 14, 16, tzinfo=UTC))  # 9 o'clock in summer
    together = threading.Barrier(2)
    workers = [threading.Thread(target=work) for _ in range(2)]
    for step in (threading.Thread.start, threading.Thread.join):
        for worker in workers:
            step(worker)
    assert len(smtp.received) == 2


@pytest.mark.parametrize("ending", ["completed", "withdrew", "died"])
def test_none_goes_after_the_end_even_if_it_was_waiting_for_the_server(
    patient, tablet, smtp, clock, ending
):
    smtp.stop()
    sweep(clock, 10)
    assert Mail.objects.get().state == "queued"
    if ending == "completed":
        tablet.open_for(patient).finish(dry=1)
    else:
        attendance.record_leaving(
            patient=patient, because=ending, day=date(2027, 3, 10), note="", by=BY
        )
    smtp.start()
    for day in (10, 14):
        sweep(clock, day, 13)
    assert (smtp.received, Mail.objects.get().state) == ([], "cancelled")


def test_reminders_move_with_their_window(study, smtp, clock):
    patient = cast.enrol(study, "P2", email=ADDRESS, events={"treatment_end": date(2027, 3, 12)})
    attendance.record_missed(visit=patient.visits.first(), because="refused", note="", by=BY)
    move_event(patient=patient, event="treatment_end", day=date(2027, 3, 19), by=BY)
    sweep(clock, 12)
    assert smtp.received == []
    sweep(clock, 19)
    assert "24 March 2027" in smtp.received[0].get_content()


def test_mail_waits_for_a_server_that_is_away_and_gives_up_on_a_bad_address(
    study, patient, smtp, clock
):
    cast.enrol(study, "P2", email="gone@patients.example")
    smtp.unknown.add("gone@patients.example")
    smtp.stop()
    sweep(clock, 10)
    smtp.start()
    sweep(clock, 10, 13)
    assert len(smtp.received) == 1
    assert dict(Mail.objects.values_list("to", "state")) == {
        ADDRESS: "sent",
        "gone@patients.example": "failed",
    }


def test_with_no_server_the_sites_staff_read_it_in_the_outbox(patient, signed_in, clock):
    sweep(clock, 10)
    shown = signed_in("coordinator").get("/outbox/").text
    assert "No mail server is set" in shown
    assert Device().post(re.search(r"/my/[\w-]+/", shown)[0]).status_code == 302
    for who in ("elsewhere", "investigator", "monitor"):
        assert ADDRESS not in signed_in(who).get("/outbox/").text


def test_the_mail_servers_address_is_read_or_refused_without_its_password():
    read = mail_server.parse("smtp+starttls://a%40b:p%2Fq@mail.example")
    assert list(read.values()) == ["mail.example", 587, "a@b", "p/q", True, False]
    with pytest.raises(Refusal) as refusal:
        mail_server.parse("http://a:secret@mail.example")
    assert "secret" not in str(refusal.value)
