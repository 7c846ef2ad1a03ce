"""A tablet changes hands, sleeps, restarts and loses its network. No answer is lost or seen."""

from datetime import UTC, datetime, timedelta

import pytest
from playwright.sync_api import expect

from tests.browser.clinic import (
    HOST,
    LAUNCH,
    TABLET,
    assert_accessible,
    choose,
    expect_question,
    press,
    unsent,
)
from tests.servers import eventually


@pytest.fixture(scope="module", autouse=True)
def study(clinic):
    clinic.open_study("dry.yaml")


def enrol(clinic, name):
    return clinic.enrol("dry", name, treatment_start=datetime.now(UTC).date() + timedelta(days=5))


def begin(clinic, tablet, tablet_name, name="First Patient", answers=0):
    patient = enrol(clinic, name)
    clinic.send(tablet_name)
    expect(tablet.get_by_text(name)).to_be_visible()
    press(tablet, "Yes, this is me")
    expect_question(tablet, "Question 1 of 14")
    for _ in range(answers):
        choose(tablet, 3)
    eventually(lambda: len(answered(clinic, patient)) == answers)
    return patient


def answered(clinic, patient):
    return list(clinic.stored(patient)["grix"]["answers"].values())


def test_the_next_patient_sees_nothing_of_one_who_left_and_staff_can_resume(clinic, device):
    name = clinic.pair(tablet := device())
    first = begin(clinic, tablet, name, answers=5)
    first_page = clinic.desk.url
    old_key = tablet.locator("#sitting").get_attribute("data-key")
    second = begin(clinic, tablet, name, "Second Patient")

    for move in (tablet.reload, tablet.go_back, tablet.go_back, tablet.go_forward):
        move(wait_until="commit")
        expect_question(tablet, "Question 1 of 14")
        expect(tablet.locator("input:checked")).to_have_count(0)
        assert "First Patient" not in tablet.content()
    assert unsent(tablet) == []
    assert tablet.evaluate("localStorage.length + sessionStorage.length") == 0

    theirs = clinic.stored(second)["grix"]["id"]
    tap = {"number": 1, "at": 0, "kind": "answer", "response": theirs, "item": "q1", "value": 1}
    status = tablet.evaluate(
        "(body) => fetch('/answer/taps/', {method: 'POST', body: JSON.stringify(body)})"
        ".then((answer) => answer.status)",
        {"key": old_key, "page": "old", "sent_at": 0, "taps": [tap]},
    )
    assert (status, answered(clinic, second)) == (400, [])

    clinic.desk.goto(first_page)
    expect(clinic.desk.get_by_text("5 of 14 answered")).to_be_visible()
    clinic.send(name)
    press(tablet, "Yes, this is me")
    expect_question(tablet, "Question 6 of 14")
    assert answered(clinic, first) == [4] * 5


def test_a_patient_who_never_stops_tapping_is_still_taken_off(clinic, device):
    name = clinic.pair(tablet := device())
    begin(clinic, tablet, name, answers=1)
    tablet.evaluate("""setInterval(() =>
        document.querySelector('.question.current input:not(:checked)')?.click(), 300)""")
    expect(tablet.locator(".question.current input:checked")).to_have_count(1)
    enrol(clinic, "Second Patient")
    clinic.send(name)
    expect(tablet.get_by_text("Second Patient")).to_be_visible()


def test_after_starting_on_a_staff_device_back_leads_to_sign_in(clinic, device):
    clinic.invite(page := device(), "dry", "coordinator")
    enrol(clinic, "Another Patient")
    patient = enrol(clinic, "Here Patient")
    page.goto("/studies/dry/patients/")
    page.get_by_role("link", name=patient, exact=True).click()
    press(page, "Start on this device")
    expect(page.get_by_role("heading", name="Is this you?")).to_be_visible()
    for move in (page.go_back, page.go_back, lambda **_: page.goto("/today/")):
        move(wait_until="commit")
        expect(page.get_by_role("heading", name="Sign in")).to_be_visible()
        assert "Another Patient" not in page.content()


def test_an_idle_tablet_hides_then_locks_and_resumes_at_the_next_question(clinic, device):
    tablet = device()
    tablet.clock.install()
    patient = begin(clinic, tablet, clinic.pair(tablet), answers=12)

    tablet.clock.fast_forward("04:00")
    expect(tablet.get_by_role("heading", name="Are you still there?")).to_be_visible()
    expect(tablet.locator(".question.current")).to_be_hidden()
    assert_accessible(tablet)
    press(tablet, "Carry on")
    expect_question(tablet, "Question 13 of 14")

    eventually(lambda: unsent(tablet) == [])
    tablet.context.set_offline(True)
    tablet.clock.fast_forward("16:00")
    expect(tablet.get_by_role("heading", name="Paused")).to_be_visible()
    expect(tablet.locator(".question")).to_have_count(0)
    assert_accessible(tablet)
    clinic.sql("UPDATE patients_sitting SET active_at = datetime(active_at, '-16 minutes')")
    tablet.context.set_offline(False)
    tablet.get_by_label("the year you were born").fill("1916")
    press(tablet, "Carry on")
    expect(tablet.get_by_role("alert")).to_contain_text("That is not the year we have")
    assert_accessible(tablet)
    tablet.get_by_label("the year you were born").fill("1961")
    press(tablet, "Carry on")
    expect_question(tablet, "Question 13 of 14")
    assert answered(clinic, patient) == [4] * 12
    assert clinic.stored(patient)["grix"]["seconds"] < 240


def test_a_reload_does_not_uncover_an_idle_tablet_and_the_cover_tells_of_no_network(clinic, device):
    tablet = device()
    begin(clinic, tablet, clinic.pair(tablet))
    clinic.sql("UPDATE patients_sitting SET active_at = datetime(active_at, '-4 minutes')")
    tablet.reload()
    expect(tablet.get_by_role("heading", name="Are you still there?")).to_be_visible()
    tablet.context.set_offline(True)
    expect(tablet.get_by_role("dialog").get_by_text("This device has no network.")).to_be_visible()
    press(tablet, "Carry on")
    expect_question(tablet, "Question 1 of 14")


def test_an_untouched_tablet_does_not_uncover_the_name_at_the_lock_time(clinic, device):
    tablet = device()
    tablet.clock.install()
    name = clinic.pair(tablet)
    enrol(clinic, "Absent Patient")
    clinic.send(name)
    expect(tablet.get_by_text("Absent Patient")).to_be_visible()
    tablet.wait_for_load_state()
    with tablet.expect_navigation():
        tablet.clock.fast_forward("16:00")
    expect(tablet.get_by_role("heading", name="Are you still there?")).to_be_visible()
    assert "Absent Patient" not in tablet.content()
    assert_accessible(tablet)
    press(tablet, "Carry on")
    expect(tablet.get_by_text("Absent Patient")).to_be_visible()


def test_a_slow_but_active_patient_is_never_cut_off(clinic, device):
    tablet = device()
    tablet.clock.install()
    begin(clinic, tablet, clinic.pair(tablet))
    for _ in range(12):
        tablet.clock.fast_forward("02:00")
        tablet.locator(".current h2").tap()
    expect(tablet.get_by_role("dialog")).to_be_hidden()
    expect_question(tablet, "Question 1 of 14")


def test_unsent_answers_survive_a_restart_and_arrive_in_order(clinic, chromium, tmp_path):
    def switch_on():
        address = f"http://{HOST}:{clinic.server.port}"
        context = chromium.launch_persistent_context(tmp_path, base_url=address, **LAUNCH, **TABLET)
        return context.pages[0]

    tablet = switch_on()
    patient = begin(clinic, tablet, clinic.pair(tablet), answers=2)
    tablet.context.set_offline(True)
    choose(tablet, 0)
    press(tablet, "Back")
    choose(tablet, 1)
    choose(tablet, 2)
    eventually(lambda: len(unsent(tablet)) >= 3)
    tablet.goto("about:blank")  # a browser that is closing is online again for a moment
    tablet.context.close()
    assert answered(clinic, patient) == [4, 4]

    tablet = switch_on()
    tablet.goto("/")
    expect_question(tablet, "Question 5 of 14")
    eventually(lambda: unsent(tablet) == [])
    assert answered(clinic, patient) == [4, 4, 2, 3]
    tablet.context.close()


def test_taps_whose_receipt_is_lost_are_taken_once(clinic, device):
    tablet = device()
    patient = begin(clinic, tablet, clinic.pair(tablet), answers=13)
    deliveries = []

    def lose_receipt(route):
        # Playwright sends it on, and does not know the test's host name.
        route.fetch(url=f"{clinic.server.address}/answer/taps/")
        deliveries.append(route.request.post_data)
        route.abort()

    tablet.route("**/answer/taps/", lose_receipt)
    choose(tablet, 0)
    press(tablet, "Send and carry on")
    choose(tablet, 0)
    press(tablet, "Send my answers")
    eventually(lambda: unsent(tablet) and sum("submit" in body for body in deliveries) >= 3)
    tablet.unroute_all(behavior="wait")
    eventually(lambda: unsent(tablet) == [])

    response = clinic.stored(patient)["grix"]
    entries = clinic.sql(
        "SELECT action FROM accounts_auditentry WHERE subject = ?", f"response {response['id']}"
    )
    assert entries == [("response submitted",)]
    assert answered(clinic, patient) == [4] * 13 + [1]


def test_answers_from_a_revoked_tablet_are_held_for_staff(clinic, device):
    desk, name = clinic.desk, clinic.pair(tablet := device())
    patient = begin(clinic, tablet, name, answers=1)
    tablet.context.set_offline(True)
    choose(tablet, 1)
    desk.goto("/tablets/")
    desk.get_by_role("row", name=f"{name} ").get_by_role("button", name="Revoke").click()
    expect(desk.get_by_text(f"{name} is revoked.")).to_be_visible()
    tablet.context.set_offline(False)
    expect(tablet.get_by_role("heading", name="Welcome")).to_be_visible()
    eventually(lambda: unsent(tablet) == [])
    assert answered(clinic, patient) == [4]

    desk.goto("/today/")
    desk.get_by_text(f"Answers from {patient} are held").get_by_role("link").click()
    desk.get_by_label("Reason").fill("Revoked by mistake")
    press(desk, "Accept them")
    expect(desk.get_by_text("Your decision is saved.")).to_be_visible()
    assert answered(clinic, patient) == [4, 2]
