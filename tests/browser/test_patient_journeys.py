"""The main journeys of a patient, each in Chromium and in WebKit, since most tablets are iPads."""

import json
from datetime import UTC, datetime, timedelta
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from tests.browser.clinic import pause_as_in_a_clinic, press
from tests.servers import eventually

RELEASED_OUTBOX = Path(__file__).parents[1] / "stack" / "releases" / "0.1.0-outbox.js"
DROP_CONNECTIONS = """() => {
  // As Safari does when a tab sleeps: each connection that is open now is closed when next used.
  const { transaction } = IDBDatabase.prototype;
  const open = IDBFactory.prototype.open;
  const reopened = new WeakSet();
  IDBFactory.prototype.open = function (...given) {
    const request = open.apply(this, given);
    request.addEventListener("success", () => reopened.add(request.result));
    return request;
  };
  IDBDatabase.prototype.transaction = function (...given) {
    if (!reopened.has(this)) this.close();
    return transaction.apply(this, given);
  };
  return true;
}"""


@pytest.fixture(scope="module", autouse=True)
def studies(clinic):
    clinic.open_study("short.yaml", "four.yaml")
    clinic.open_study("mixed.yaml", "every-kind.yaml")


def pair(clinic, tablet, site="South clinic"):
    name, code = clinic.pairing_code(site)
    tablet.open("/answer/")
    tablet.fill("#code", code)
    tablet.press("Start")
    tablet.sees(name)
    return name


def begin(clinic, tablet, tablet_name, name="Alma Andrade", study="short"):
    patient = clinic.enrol(study, name)
    clinic.send(tablet_name)
    tablet.sees(name)
    tablet.press("Yes, this is me")
    tablet.sees("Question 1 of")
    return patient


def answers(clinic, patient, code="four"):
    return clinic.stored(patient)[code]["answers"]


def submitted(clinic, patient, code="four"):
    eventually(lambda: clinic.stored(patient)[code]["status"] == "submitted", "the submit")
    return answers(clinic, patient, code)


def test_a_patient_answers_every_kind_of_item_and_the_next_starts_afresh(clinic, handheld):
    name = pair(clinic, handheld, "North clinic")
    patient = begin(clinic, handheld, name, study="mixed")
    handheld.choose(0)
    handheld.touch(*handheld.centre(".current .line"))
    handheld.press("Next")
    handheld.press("Next")
    handheld.press("Skip this question")
    handheld.fill(".current input", "70,5")
    handheld.press("Next")
    handheld.fill(".current textarea", "Better")
    handheld.press("Next")
    handheld.sees("Questions without an answer: 1")
    handheld.press("Send my answers")
    handheld.sees("Please hand the tablet back")
    expected = {"any": 0, "mouth": 50, "throat": None, "weight": 70.5, "note": "Better"}
    assert submitted(clinic, patient, "every-kind") == expected
    eventually(lambda: handheld.unsent() == [])

    begin(clinic, handheld, name, "Bruno Barros", study="mixed")
    assert "Alma" not in handheld.text
    assert handheld.run("document.querySelectorAll(':checked').length") == 0


def test_a_tablet_off_the_network_files_nothing_under_the_patient_it_still_shows(clinic, handheld):
    desk, name = clinic.desk, pair(clinic, handheld)
    first = begin(clinic, handheld, name)
    expect(desk.get_by_text(f"Answering on {name}")).to_be_visible()
    handheld.choose(1, 1)
    eventually(lambda: len(answers(clinic, first)) == 2)
    handheld.cable.cut()
    handheld.sees("This device has no network.")
    handheld.sees(f"Questions for Alma {first}")

    second = clinic.enrol("short", "Bruno Barros")
    clinic.send(name)
    expect(desk.get_by_text("Not received: do not give it to the patient")).to_be_visible()
    handheld.choose(3, 3)  # they handed it over all the same
    handheld.press("Send my answers")
    handheld.sees("This device still holds answers")
    handheld.cable.mend()
    handheld.sees("Bruno Barros")
    expect(desk.get_by_text(f"On {name}", exact=True)).to_be_visible()
    assert clinic.stored(first)["four"]["status"] == "draft"
    assert (answers(clinic, first), answers(clinic, second)) == ({"first": 1, "second": 1}, {})

    desk.goto("/today/")
    desk.get_by_text(f"Answers from {first} are held").get_by_role("link").click()
    desk.get_by_label("Reason").fill("He had the tablet")
    desk.get_by_label("Reason").press("Enter")  # it must decide nothing
    handheld.press("Yes, this is me")
    handheld.sees("Question 1 of 4")
    press(desk, f"Move them to {second}")
    expect(desk.get_by_text(f"{second} has not finished this questionnaire")).to_be_visible()
    eventually(lambda: handheld.ask("() => document.querySelectorAll(':checked').length") == 2)
    handheld.choose(2, 2)
    handheld.press("Next")
    handheld.press("Next")
    handheld.press("Send my answers")
    assert submitted(clinic, second) == {"first": 2, "second": 2, "third": 3, "fourth": 3}


def test_a_drop_just_before_confirming_leaves_the_tablet_on_its_own_page(clinic, handheld):
    name = pair(clinic, handheld)
    clinic.enrol("short", "Alma Andrade")
    clinic.send(name)
    spot = handheld.centre("button", "Yes, this is me")
    handheld.cable.cut()
    handheld.touch(*spot)
    handheld.sees("This device has no network.")
    handheld.cable.mend()
    eventually(lambda: "no network" not in handheld.text)
    handheld.press("Yes, this is me")
    handheld.sees("Question 1 of 4")


def test_answers_outlive_a_dropped_connection_to_the_store(clinic, handheld):
    patient = begin(clinic, handheld, pair(clinic, handheld))
    handheld.cable.cut()
    handheld.sees("This device has no network.")
    handheld.choose(1, 2)
    eventually(lambda: len(handheld.unsent()) == 2)
    assert handheld.ask(DROP_CONNECTIONS)
    handheld.cable.mend()
    eventually(lambda: "no network" not in handheld.text)
    handheld.choose(3, 0)
    handheld.press("Send my answers")
    assert submitted(clinic, patient) == {"first": 1, "second": 2, "third": 3, "fourth": 0}
    eventually(lambda: handheld.unsent() == [])


def test_the_store_is_opened_again_so_that_answers_outlive_the_page(clinic, handheld):
    patient = begin(clinic, handheld, pair(clinic, handheld))
    handheld.run("(window.fetch = () => Promise.reject(new TypeError('No network'))) && true")
    handheld.sees("This device has no network.")
    assert handheld.ask(DROP_CONNECTIONS)
    handheld.choose(1, 2)
    eventually(lambda: len(handheld.unsent()) == 2)
    assert answers(clinic, patient) == {}
    handheld.reload()
    handheld.sees("Question 3 of 4")
    eventually(lambda: answers(clinic, patient) == {"first": 1, "second": 2})


def test_the_outbox_of_the_first_release_submits_nothing_across_a_gap(clinic, handheld):
    patient = begin(clinic, handheld, pair(clinic, handheld))
    response = clinic.stored(patient)["four"]["id"]
    key = handheld.run("document.getElementById('sitting').dataset.key")
    handheld.open("/health/")  # no script of today's, and no policy against running the old one
    source = RELEASED_OUTBOX.read_text().replace("export ", "")
    source = source.replace("document.body.dataset.taps", "'/answer/taps/'")
    handheld.run(f"(() => {{ {source}; window.old = {{ add, send, waiting }}; }})()")
    taps = [
        *({"item": item, "value": "2"} for item in ("first", "second", "third", "fourth")),
        {"kind": "submit"},
    ]

    def tap(*numbers):
        for number in numbers:
            made = {"number": number, "at": 0, "kind": "answer", "response": response}
            entry = {"key": key, "page": "old", "tap": made | taps[number - 1]}
            handheld.run(f"(old.add({json.dumps(entry)}), old.send().then(old.send))")

    handheld.cable.cut()
    tap(1, 2)
    assert handheld.ask(DROP_CONNECTIONS)
    handheld.cable.mend()
    tap(3, 4, 5)
    eventually(lambda: answers(clinic, patient) == {"third": 2, "fourth": 2})
    assert clinic.stored(patient)["four"]["status"] == "draft"

    handheld.run("(addEventListener('beforeunload', (e) => e.stopImmediatePropagation(), true))")
    handheld.open("/answer/")
    assert submitted(clinic, patient) == dict.fromkeys(["first", "second", "third", "fourth"], 2)


def test_long_text_typed_offline_and_half_a_character_jam_nothing(clinic, handheld):
    patient = begin(clinic, handheld, pair(clinic, handheld, "North clinic"), study="mixed")
    handheld.choose(0)
    for _ in range(3):
        handheld.press("Next")
        handheld.press("Skip this question")
    handheld.centre(".current textarea")
    handheld.cable.cut()
    handheld.sees("This device has no network.")
    handheld.run("""(() => {
      const box = document.querySelector(".current textarea");
      for (let n = 1450; n < 1950; n++) {
        box.value = "疲".repeat(n) + (n === 1949 ? "\\ud83d" : "");
        box.dispatchEvent(new Event("input", { bubbles: true }));
      }
    })()""")
    handheld.press("Next")
    handheld.press("Send my answers")
    handheld.cable.mend()
    assert submitted(clinic, patient, "every-kind")["note"] == "疲" * 1949 + "\ufffd"
    eventually(lambda: handheld.unsent() == [])


def test_the_second_half_of_a_double_tap_does_nothing(clinic, handheld):
    patient = begin(clinic, handheld, pair(clinic, handheld))
    handheld.centre("#next")
    pause_as_in_a_clinic(handheld.run)
    handheld.touch_twice(*handheld.centre("#next"))
    handheld.sees("This question needs an answer")
    handheld.touch_twice(*handheld.centre("button", "Go back and answer"))
    for number in (1, 2, 3, 4):
        spot = handheld.centre(".current label", position=1)
        assert f"Question {number} of 4" in handheld.text
        assert handheld.run("document.querySelectorAll('.current :checked').length") == 0
        handheld.touch(*spot)
        handheld.touch_twice(*handheld.centre("#next"))
    handheld.touch_twice(*handheld.centre(".review li button", position=1))
    handheld.touch_twice(*handheld.centre("#next"))
    handheld.centre("#next")
    assert "Check your answers" in handheld.text
    assert clinic.stored(patient)["four"]["status"] == "draft"
    handheld.press("Send my answers")
    assert submitted(clinic, patient) == dict.fromkeys(["first", "second", "third", "fourth"], 1)


def test_at_home_stopping_says_until_when_and_no_screen_asks_for_a_code(clinic, handheld):
    patient = clinic.enrol("short", "Alma Andrade")
    press(clinic.desk, "Link to answer at home")
    link = urlsplit(clinic.desk.get_by_text("/my/").inner_text().split()[-1].rstrip(".")).path
    last_day = datetime.now(UTC).date() + timedelta(days=7)
    until = f"You can carry on with the same link until {last_day.day} {last_day:%B %Y}."
    handheld.open(link)
    handheld.press("Text size")
    handheld.press("Start")
    handheld.press("Yes, this is me")
    handheld.choose(1)
    handheld.press("Stop for now")
    handheld.press("Stop for now")
    for _ in ("as shown at once", "after a reload"):
        handheld.sees(f"Your answers are kept You have not finished yet. {until}")
        assert handheld.run("[...document.querySelectorAll('.tick')].every((t) => !t.clientHeight)")
        eventually(lambda: handheld.unsent() == [])
        handheld.reload()
    handheld.press("Carry on")
    handheld.press("Yes, this is me")
    handheld.sees("Question 2 of 4")
    assert handheld.run("document.documentElement.dataset.size") == "1"
    handheld.choose(1, 1, 1)
    handheld.press("Send my answers")
    handheld.sees("You have finished.")
    assert "Done" not in handheld.text
    submitted(clinic, patient)
    handheld.reload()
    handheld.sees("There is nothing more to do.")


def test_language_and_text_size_last_from_the_code_to_a_resumed_sitting(clinic, handheld):
    patient = clinic.enrol("short", "Alma Andrade")
    record = clinic.desk.url
    press(clinic.desk, "Show a code")
    handheld.open("/answer/")
    handheld.press("Text size")
    handheld.press("Português")
    handheld.fill("#code", clinic.desk.locator(".code").inner_text())
    handheld.press("Começar")
    handheld.press("Sim, sou eu")
    handheld.sees("Boca seca")
    handheld.press("Letra")
    handheld.choose(1)
    eventually(lambda: answers(clinic, patient) == {"first": 1})

    handheld.run("sessionStorage.clear()")  # as a restart of the browser does
    handheld.reload()
    handheld.sees("Boca dorida")
    assert handheld.run("document.documentElement.dataset.size") == "2"

    clinic.desk.goto(record)
    press(clinic.desk, "Show a code")
    handheld.sees("If you were given a code")
    assert handheld.run("document.documentElement.dataset.size") is None
    handheld.fill("#code", clinic.desk.locator(".code").inner_text())
    handheld.press("Start")
    handheld.press("Sim, sou eu")
    handheld.sees("Boca dorida")
    assert handheld.run("document.documentElement.dataset.size") == "2"
