"""One patient from consent to follow-up, with real workers and a real mail server."""

import pytest
from playwright.sync_api import expect

from tests.browser.clinic import DESK, ago, assert_accessible, choose, press
from tests.browser.servers import new_server
from tests.mail import MailServer
from tests.servers import UNOPENED_REPORTS_WAIT, eventually


@pytest.fixture(scope="module")
def mailbox():
    mailbox = MailServer()
    mailbox.start()
    yield mailbox
    mailbox.stop()


@pytest.fixture(scope="module")
def server(tmp_path_factory, migrated_sqlite, mailbox):
    """Its tablets and sweeps keep their real timings."""
    settings = {"CANDOR_SMTP_URL": f"smtp://127.0.0.1:{mailbox.port}"} | UNOPENED_REPORTS_WAIT
    with new_server(tmp_path_factory.mktemp("home"), migrated_sqlite, settings) as server:
        yield server


def follow(page, name):
    page.get_by_role("link", name=name).first.click()
    page.wait_for_load_state()
    assert_accessible(page, for_patients=False)


def answer_all(page, position):
    press(page, "Yes, this is me")
    for _ in range(14):
        choose(page, position)
    press(page, "Send my answers")


def test_a_patient_goes_from_consent_to_follow_up(clinic, device, mailbox):
    desk, tablet, ward, phone = clinic.desk, device(), device(**DESK), device()
    clinic.open_study("course.yaml")
    clinic.invite(ward, "course", "clinician")
    tablet_name = clinic.pair(tablet)
    dates = {"consent_given_on": ago(70), "treatment_start": ago(66), "treatment_end": ago(7)}
    patient = clinic.enrol("course", "Robin Example", **dates)
    record = desk.url

    # Baseline was on paper, and is keyed in without the mouse.
    follow(desk, "Baseline")
    follow(desk, "Enter a paper form")
    desk.get_by_label("Answered on").fill(ago(68).isoformat())
    desk.get_by_label("The patient had help").press("Enter")
    desk.keyboard.type("11111111111112")
    expect(desk.get_by_role("status")).to_have_text("14 of 14 answered")
    desk.keyboard.press("Enter")
    expect(desk.get_by_role("row", name="Baseline")).to_contain_text("Done")

    # Today knows of the missed visits, and of the one that is due.
    follow(desk, "Today")
    follow(desk, "Give a reason")
    desk.get_by_label("Too ill").check()
    press(desk, "Record it as missed")
    expect(desk.get_by_role("link", name="1 Missed")).to_be_visible()
    clinic.send(tablet_name)
    expect(desk.get_by_role("region", name="In progress")).to_contain_text(f"On {tablet_name}")
    answer_all(tablet, 2)
    expect(desk.get_by_role("region", name="Just finished")).to_contain_text("14 of 14 answered")

    # The clinician is mailed, follows the alert to the chart, and acknowledges it.
    (message,) = eventually(lambda: mailbox.to("clinician@example.org"))
    assert patient not in message.get_content()
    ward.goto("/")
    expect(ward.get_by_text("Scored 42.0, from 15.0 at baseline")).to_be_visible()
    follow(ward, patient)
    expect(ward.get_by_role("img", name="Total")).to_have_accessible_name(
        "Total: Baseline 15.0; End 42.0;"
    )
    assert ward.pdf(format="A4").count(b"/Type /Page\n") == 1
    follow(ward, "Acknowledge")
    ward.get_by_label("What was done").fill("Saliva substitute prescribed")
    press(ward, "Acknowledge")
    expect(ward.get_by_text("No alert is open")).to_be_visible()

    # A keying mistake is corrected, and a worker scores it again.
    desk.goto(record)
    follow(desk, "GRIX")
    follow(desk, "Edit answers")
    desk.get_by_label("14. ").select_option("1")
    desk.get_by_label("Reason").fill("Keyed wrongly")
    press(desk, "Save the changes")
    expect(desk.get_by_role("row", name="Total")).to_contain_text("14.0")

    # Treatment really ended earlier. Follow-up opens, and the finished visit is flagged.
    desk.goto(record)
    follow(desk, "Change treatment end")
    desk.get_by_label("Date", exact=True).fill(ago(25).isoformat())
    desk.get_by_label("Reason").fill("From the treatment record")
    press(desk, "Save the date")
    expect(desk.get_by_role("row", name="End Treatment")).to_contain_text("Outside its window")
    expect(desk.get_by_role("row", name="Month 1")).to_contain_text("Due")

    # The patient answers it at home.
    press(desk, "Link to answer at home")
    phone.goto(desk.locator(".code-card code").inner_text())
    assert_accessible(phone)
    press(phone, "Start")
    answer_all(phone, 0)
    expect(phone.get_by_text("Day unit, extension 4400")).to_be_visible()
    assert_accessible(phone)
    eventually(lambda: clinic.sql("SELECT count(*) FROM patients_visit WHERE done") == [(3,)])

    desk.goto("/studies/course/")
    follow(desk, "Compliance")
    expect(desk.locator(".counts")).to_contain_text("60.0%")
    expect(desk.get_by_role("row", name="Week 2")).to_contain_text("Too ill 1")
    for page in ("Calendar", "Outbox"):
        follow(desk, page)
