"""Every kind of item, in both directions of writing, with and without JavaScript."""

import pytest
from playwright.sync_api import expect

from tests.browser.clinic import (
    assert_accessible,
    choose,
    enter_code,
    expect_question,
    pause_as_in_a_clinic,
    press,
)
from tests.servers import eventually


@pytest.fixture(scope="module", autouse=True)
def study(clinic):
    clinic.open_study("mixed.yaml", "every-kind.yaml")


def begin(clinic, page, language="en"):
    patient = clinic.enrol("mixed", "Sam Sample", language)
    press(clinic.desk, "Show a code")
    enter_code(page, clinic.desk.locator(".code").inner_text())
    press(page, "Yes, this is me")
    expect(page.get_by_role("radio").first).to_be_visible()
    return patient


def skip(page, times=1):
    for _ in range(times):
        place = page.locator(".count").inner_text()
        page.locator("#next").click()
        press(page, "Skip this question")
        expect(page.locator(".count")).not_to_have_text(place)


def touch_line(page, along):
    line = page.get_by_role("slider")
    line.tap(position={"x": 4 + along * (line.bounding_box()["width"] - 8), "y": 50})


def submitted(clinic, page, patient):
    press(page, "Send my answers")
    expect(page.get_by_role("heading", name="Thank you")).to_be_visible()
    eventually(lambda: clinic.stored(patient)["every-kind"]["status"] == "submitted")
    return clinic.stored(patient)["every-kind"]


def test_a_line_passed_untouched_is_missing_and_one_touched_at_its_low_end_is_0(clinic, device):
    patient = begin(clinic, page := device())
    choose(page, 0)
    expect(page.locator(".marker:visible")).to_have_count(0)
    assert_accessible(page)
    skip(page)
    touch_line(page, 0)
    expect(page.locator(".marker:visible")).to_have_count(1)
    press(page, "Next")
    skip(page, 2)
    response = submitted(clinic, page, patient)
    assert response["answers"] == {
        "any": 0,
        "mouth": None,
        "throat": 0,
        "weight": None,
        "note": None,
    }
    assert response["mode"] == "own device"


def test_a_follow_up_hidden_by_a_changed_answer_is_not_stored(clinic, device):
    patient = begin(clinic, page := device())
    choose(page, 1)
    expect_question(page, "Question 2 of 6")
    choose(page, 1)
    skip(page, 4)
    page.get_by_role("button", name="Any pain? Yes").click()
    choose(page, 0)
    expect(page.get_by_role("heading", name="Check your answers")).to_be_visible()
    expect(page.get_by_role("listitem")).to_have_count(5)
    response = submitted(clinic, page, patient)
    assert "night" not in response["answers"]
    clinic.desk.goto(f"/responses/{response['id']}/")
    expect(clinic.desk.get_by_role("row", name="At night too?")).to_contain_text("Not shown")


def test_changing_to_arabic_half_way_keeps_the_answers_and_the_ends_of_a_line(clinic, device):
    patient = begin(clinic, page := device())
    choose(page, 0)
    touch_line(page, 1)
    press(page, "Next")
    page.context.set_offline(True)
    press(page, "العربية")
    expect(page.locator("html")).to_have_attribute("dir", "rtl")
    worst, least = (page.locator(".current").get_by_text(words) for words in ("أشد ألم", "لا ألم"))
    assert worst.bounding_box()["x"] < least.bounding_box()["x"]
    touch_line(page, 0)
    assert_accessible(page)
    press(page, "Next")
    page.get_by_role("textbox").fill("٧٠٫٥")
    press(page, "Next")
    skip(page)
    page.context.set_offline(False)
    response = submitted(clinic, page, patient)
    assert response["answers"] == {
        "any": 0,
        "mouth": 100,
        "throat": 100,
        "weight": 70.5,
        "note": None,
    }
    assert response["language"] == "ar"


def test_the_keyboard_alone_is_enough(clinic, device):
    patient = begin(clinic, page := device())
    for key in ["Tab", "Space", "Enter", "Tab", "Home", "ArrowRight", "PageUp", "Enter"]:
        page.keyboard.press(key)
    for key in ["Tab", "End", "ArrowLeft", "Enter", "Tab", *"700", "Enter"]:
        page.keyboard.press(key)
    expect(page.get_by_role("alert")).to_have_text("Enter a number from 20 to 300.")
    assert_accessible(page)
    for key in ["Backspace", "Enter", "Tab", *"ok"]:
        page.keyboard.press(key)
    assert_accessible(page)
    for key in ["Tab", "Tab", "Tab", "Enter"]:
        page.keyboard.press(key)
    expect(page.get_by_role("heading", name="Check your answers")).to_be_focused()
    for key in ["Tab", "Enter"]:
        page.keyboard.press(key)
    expect(page.get_by_role("button", name="Send my answers")).to_be_focused()
    answers = submitted(clinic, page, patient)["answers"]
    assert answers == {"any": 0, "mouth": 11, "throat": 99, "weight": 70, "note": "ok"}


def test_nothing_advances_by_itself_and_a_required_item_cannot_be_skipped(clinic, device):
    patient = begin(clinic, page := device())
    press(page, "Next")
    expect(page.get_by_role("dialog")).to_contain_text("This question needs an answer")
    expect(page.get_by_role("button", name="Skip this question")).to_be_hidden()
    press(page, "Go back and answer")
    page.get_by_role("radio", name="No").check()
    eventually(lambda: clinic.stored(patient)["every-kind"]["answers"] == {"any": 0})
    expect_question(page, "Question 1 of 5")
    press(page, "Remove my answer")
    eventually(lambda: clinic.stored(patient)["every-kind"]["answers"] == {"any": None})


def test_a_double_tap_on_the_last_next_does_not_send(clinic, device):
    begin(clinic, page := device())
    choose(page, 0)
    skip(page, 3)
    page.get_by_role("textbox").fill("Nothing")
    pause_as_in_a_clinic(page.evaluate)
    page.locator("#next").dblclick()
    expect(page.get_by_role("heading", name="Check your answers")).to_be_visible()


@pytest.mark.parametrize(("width", "height"), [(320, 640), (1180, 820)])
def test_the_largest_text_fits_without_sideways_scroll(clinic, device, width, height):
    begin(clinic, page := device(viewport={"width": width, "height": height}))
    sizes = []
    for _ in range(2):
        sizes.append(page.evaluate("parseFloat(getComputedStyle(document.body).fontSize)"))
        press(page, "Text size")
    assert 20 <= sizes[0] < sizes[1]
    boxes = [row.bounding_box() for row in page.locator(".current label").all()]
    assert len({(box["width"], box["height"]) for box in boxes}) == 1
    assert boxes[0]["height"] >= 56
    assert_accessible(page)
    choose(page, 0)
    for _ in range(4):
        assert_accessible(page)
        skip(page)
    assert_accessible(page)


def test_without_javascript_the_same_form_submits(clinic, device):
    patient = begin(clinic, page := device(java_script_enabled=False))
    page.get_by_role("radiogroup", name="Any pain?").get_by_label("No").check()
    page.get_by_role("textbox", name="Pain in the mouth").fill("0")
    page.get_by_role("textbox", name="Your weight").fill("61,5")
    press(page, "Send my answers")
    expect(page.get_by_role("alert")).to_contain_text("Some questions have no answer")
    press(page, "Send with these gaps")
    expect(page.get_by_role("heading", name="Thank you")).to_be_visible()
    answers = clinic.stored(patient)["every-kind"]["answers"]
    assert answers == {"any": 0, "mouth": 0, "throat": None, "weight": 61.5, "note": None}
