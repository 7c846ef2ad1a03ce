"""An instrument's life in the browser. Each step takes up whatever draft is open on the desk."""

import json

from playwright.sync_api import expect

from tests.browser.clinic import FILES, assert_accessible, choose, expect_question, press
from tests.questionnaires.samples import questions
from tests.servers import eventually

PORTUGUESE = {
    "Taste": "Paladar",
    "Never": "Nunca",
    "Sometimes": "Às vezes",
    "Always": "Sempre",
    "Did food taste bitter?": "A comida soube a amargo?",
    "Did you enjoy meals?": "Gostou das refeições?",
}


def check(page):
    assert_accessible(page, for_patients=False)


def preview(desk):
    return desk.frame_locator("iframe").locator("main")


def convert_a_form(desk):
    """Leaves the editor open on `taste`: two items, q1 and q2, answered from 0 to 2."""
    desk.get_by_role("link", name="Create a questionnaire").click()
    check(desk)
    desk.get_by_label("Data dictionary").set_input_files(FILES / "dictionary.csv")
    press(desk, "Read the file")
    desk.get_by_label("Form", exact=True).select_option(label="Taste")
    check(desk)
    press(desk, "Convert it to a draft")
    expect(desk.locator(".notes")).to_contain_text("menu: Left out")
    check(desk)
    press(desk, "Answers")
    desk.get_by_role("button", name="Edit").click()
    desk.get_by_label("Option 3: label").fill("Always")
    expect(preview(desk)).to_contain_text("Always")
    check(desk)
    press(desk, "Items")
    desk.get_by_role("button", name="Edit").last.click()
    desk.get_by_label("Question").fill("Did you enjoy meals?")
    expect(preview(desk)).to_contain_text("Did you enjoy meals?")
    desk.get_by_label("Ask only if").fill("q9 > 0")
    press(desk, "Done")
    expect(desk.get_by_text("q9 is not an earlier item")).to_be_visible()
    check(desk)
    desk.get_by_label("Ask only if").clear()
    press(desk, "Done")


def add_a_scale(desk, name, items, reverse):
    press(desk, "Scales")
    press(desk, "Add a scale")
    desk.get_by_label("Name", exact=True).fill(name)
    desk.get_by_label("Score", exact=True).select_option("sum")
    expect(desk.get_by_role("heading", name=name, level=3)).to_be_visible()
    desk.get_by_label("A higher score is").select_option("worse")
    for item in items:
        desk.get_by_label(f"{item}. ").check()
    desk.get_by_label(f"Reverse {reverse}").check()
    expect(preview(desk)).to_contain_text(f"Reverse {reverse} first.")
    check(desk)
    press(desk, "Done")


def translate(desk, language, words):
    press(desk, "Languages")
    press(desk, "Add a language")
    desk.get_by_label("Language", exact=True).select_option(label=language)
    press(desk, "Done")
    expect(desk.get_by_text("so it is not offered")).to_be_visible()
    check(desk)
    press(desk, "Translation")
    for source, translated in words.items():
        row = desk.get_by_role("row").filter(has=desk.get_by_text(source, exact=True))
        row.get_by_role("textbox").fill(translated)
    check(desk)


def publish(desk, number):
    press(desk, "Review and publish")
    expect(desk.get_by_label("What is new")).to_be_visible()
    check(desk)
    press(desk, f"Publish version {number}")
    expect(desk.get_by_text(f"Version {number} is published.")).to_be_visible()


def kept_in_the_browser(page):
    return page.evaluate(
        "async () => [...await indexedDB.databases(), ...Object.keys({...localStorage, "
        "...sessionStorage})]"
    )


def test_a_redcap_form_is_scaled_translated_published_answered_and_rescored(clinic, device):
    desk, tablet, errors = clinic.desk, device(), []
    desk.on("pageerror", lambda error: errors.append(error.stack))
    desk.on("console", lambda m: "Content Security" in m.text and errors.append(m.text))
    desk.get_by_role("link", name="Questionnaires").click()
    convert_a_form(desk)
    add_a_scale(desk, "Trouble", ["q1", "q2"], reverse="q2")
    translate(desk, "Portuguese", PORTUGUESE)

    kept = kept_in_the_browser(desk)
    press(desk, "Try it")
    press(desk, "Português")
    expect_question(desk, "Pergunta 1 de 2")
    assert_accessible(desk)
    desk.locator("#text-size").click()
    choose(desk, 2)
    choose(desk, 1)
    press(desk, "Enviar as minhas respostas")
    expect(desk.get_by_role("row", name="Trouble")).to_contain_text("3.0")
    check(desk)
    assert kept_in_the_browser(desk) == kept
    assert clinic.sql("SELECT count(*) FROM patients_response") == [(0,)]
    desk.get_by_role("link", name="Done").click()
    press(desk, "Files")
    expect(desk.get_by_label("Definition file")).to_be_visible()
    check(desk)
    publish(desk, 1)

    clinic.open_study("taste.yaml")
    name = clinic.pair(tablet)
    patient = clinic.enrol("taste-study", "Maria Exemplo", "pt")
    clinic.send(name)
    press(tablet, "Sim, sou eu")
    expect(tablet.get_by_text("A comida soube a amargo?")).to_be_visible()
    assert_accessible(tablet)
    choose(tablet, 1)
    choose(tablet, 0)
    press(tablet, "Enviar as minhas respostas")
    scores = eventually(lambda: clinic.stored(patient)["taste"]["scores"])
    assert json.loads(scores)["trouble"]["value"] == 3

    desk.goto("/instruments/taste/")
    press(desk, "Draft a new version")
    press(desk, "Scales")
    press(desk, "Edit Trouble")
    desk.get_by_label("Reverse q2").uncheck()
    publish(desk, 2)
    check(desk)
    desk.get_by_role("link", name="Move it to version 2").click()
    desk.get_by_label("Reason").fill("The second item is not reversed")
    check(desk)
    press(desk, "Move the study")
    eventually(lambda: clinic.stored(patient)["taste"]["scored_with_id"])
    desk.goto(f"/responses/{clinic.stored(patient)['taste']['id']}/")
    expect(desk.get_by_role("row", name="Trouble")).to_contain_text(["1.0", "3.0"])
    check(desk)
    assert errors == []


def test_a_study_on_stand_ins_is_acknowledged_and_then_gets_the_published_wording(clinic):
    desk = clinic.desk
    desk.goto("/new-study/")
    desk.get_by_label("Protocol file").set_input_files(FILES / "dry.yaml")
    press(desk, "Create the study")
    desk.get_by_label("I understand").check()
    check(desk)
    press(desk, "Acknowledge and create the study")
    desk.get_by_role("link", name="Questionnaires").click()
    check(desk)
    desk.get_by_role("link", name="GRIX").click()
    check(desk)
    desk.get_by_role("link", name="Add the published wording").click()
    file = {"name": "wording.csv", "mimeType": "text/csv", "buffer": questions().encode()}
    desk.get_by_label("Wording sheet").set_input_files(file)
    check(desk)
    press(desk, "Compare side by side")
    expect(desk.get_by_role("row", name="q14 Portuguese")).to_contain_text("Pergunta 14?")
    check(desk)
    expect(desk.get_by_text("It is numbered 101 because")).to_be_visible()
    press(desk, "Publish version 101")
    expect(desk.get_by_text("still read the placeholder text")).to_be_visible()
    desk.get_by_role("link", name="Give them this wording").click()
    desk.get_by_label("Reason").fill("We have the authors’ permission")
    press(desk, "Move the study")
    expect(desk.get_by_role("row", name="GRIX").last).to_contain_text("Published")
