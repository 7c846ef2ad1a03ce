"""A tablet that cannot run the patient's script still follows the server, and misfiles nothing."""

import pytest
from playwright.sync_api import expect

from tests.browser.clinic import assert_accessible, press
from tests.servers import eventually

# An iPad before iOS 15.4 has no dialogs, and before iOS 15 cannot parse the modules either.
NO_DIALOGS = "delete window.HTMLDialogElement"


@pytest.fixture(scope="module", autouse=True)
def study(clinic):
    clinic.open_study("short.yaml", "four.yaml")


@pytest.fixture
def old_tablet(device):
    (tablet := device()).add_init_script(NO_DIALOGS)
    return tablet


def begin(clinic, tablet, tablet_name, name):
    patient = clinic.enrol("short", name)
    clinic.send(tablet_name)
    expect(tablet.get_by_text(name)).to_be_visible()
    press(tablet, "Yes, this is me")
    expect(tablet.get_by_text(f"Questions for {name.split()[0]}").first).to_be_visible()
    return patient


def tick(tablet, question, option):
    tablet.get_by_role("radiogroup", name=question).get_by_label(option).check()


def answers(clinic, patient):
    return clinic.stored(patient)["four"]["answers"]


def test_an_old_tablet_saves_each_answer_and_follows_a_hand_over(clinic, old_tablet):
    name = clinic.pair(old_tablet)
    first = begin(clinic, old_tablet, name, "Alma Andrade")
    assert_accessible(old_tablet)
    for option, code in [("Often", 2), ("Never", 0), ("Often", 2)]:
        tick(old_tablet, "Dry mouth", option)
        eventually(lambda code=code: answers(clinic, first) == {"first": code})

    second = begin(clinic, old_tablet, name, "Bruno Barros")
    expect(old_tablet.locator("input:checked")).to_have_count(0)
    tick(old_tablet, "Dry mouth", "Always")
    press(old_tablet, "Send my answers")
    press(old_tablet, "Send with these gaps")
    expect(old_tablet.get_by_role("heading", name="Thank you")).to_be_visible()
    assert (answers(clinic, first), answers(clinic, second)["first"]) == ({"first": 2}, 3)


def test_an_old_tablet_off_the_network_says_so_and_what_was_ticked_is_held(clinic, old_tablet):
    tablet = old_tablet
    name = clinic.pair(tablet)
    first = begin(clinic, tablet, name, "Alma Andrade")
    tablet.context.set_offline(True)
    expect(tablet.get_by_text("This device has no network.").first).to_be_visible()
    clinic.enrol("short", "Bruno Barros")
    clinic.send(name)
    tick(tablet, "Dry mouth", "Always")
    press(tablet, "Send my answers")
    expect(tablet.locator("input:checked")).to_have_count(1)
    tablet.context.set_offline(False)
    expect(tablet.get_by_text("Bruno Barros")).to_be_visible()
    assert answers(clinic, first) == {}
    assert clinic.sql("SELECT answers FROM patients_heldanswers")[-1] == ('{"first": 3}',)


def test_an_old_tablet_covers_and_then_locks_an_idle_form(clinic, old_tablet):
    tablet = old_tablet
    tablet.clock.install()
    begin(clinic, tablet, clinic.pair(tablet), "Alma Andrade")
    tick(tablet, "Dry mouth", "Often")
    tablet.clock.fast_forward("04:00")
    expect(tablet.get_by_text("Are you still there?")).to_be_visible()
    press(tablet, "Carry on")
    expect(tablet.get_by_text("Dry mouth")).to_be_visible()
    tablet.clock.fast_forward("16:00")
    expect(tablet.get_by_label("the year you were born")).to_be_visible()


def test_a_page_that_arrived_without_its_scripts_loads_itself_again(clinic, device):
    name = clinic.pair(tablet := device())
    clinic.enrol("short", "Alma Andrade")
    clinic.send(name)
    expect(tablet.get_by_text("Alma Andrade")).to_be_visible()
    tablet.get_by_role("button", name="Yes, this is me").click(trial=True)

    def drop_once_the_page_is_here(route):
        tablet.route("**/answer/pulse/", lambda pulse: pulse.abort())
        route.abort()

    tablet.route("**/static/**", drop_once_the_page_is_here)
    press(tablet, "Yes, this is me")
    expect(tablet.locator("html.offline .part")).to_be_visible()
    tablet.unroute_all(behavior="wait")
    expect(tablet.get_by_text("Question 1 of 4")).to_be_visible()


def test_with_no_script_at_all_a_waiting_tablet_follows_and_a_stale_form_is_held(clinic, device):
    desk, name = clinic.desk, clinic.pair(tablet := device(java_script_enabled=False))
    first = begin(clinic, tablet, name, "Alma Andrade")
    second = clinic.enrol("short", "Bruno Barros")
    clinic.send(name)
    expect(desk.get_by_text("Not received: do not give it to the patient")).to_be_visible()
    for question in ("Dry mouth", "Sore mouth", "Sticky saliva", "Loss of taste"):
        tick(tablet, question, "Always")
    press(tablet, "Send my answers")
    expect(tablet.get_by_text("Bruno Barros")).to_be_visible()
    assert (answers(clinic, first), answers(clinic, second)) == ({}, {})
    desk.goto("/today/")
    expect(desk.get_by_text(f"Answers from {first} are held")).to_be_visible()
