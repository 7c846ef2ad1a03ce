"""Fingers and small screens: scrolling over a line, and the largest text on the smallest phone."""

import itertools

import pytest
from playwright.sync_api import expect

from tests.browser.clinic import assert_accessible, choose, enter_code, press
from tests.servers import eventually

SMALL_PHONE = {"viewport": {"width": 320, "height": 568}, "is_mobile": True}


@pytest.fixture(scope="module", autouse=True)
def study(clinic):
    clinic.open_study("mixed.yaml", "every-kind.yaml")


@pytest.fixture
def phone(clinic, device):
    """At the first line, with the largest text."""
    page = device(**SMALL_PHONE)
    page.patient = clinic.enrol("mixed", "Sam Sample")
    press(clinic.desk, "Show a code")
    enter_code(page, clinic.desk.locator(".code").inner_text())
    press(page, "Yes, this is me")
    expect(page.get_by_role("radio").first).to_be_visible()
    for _ in range(2):
        press(page, "Text size")
    choose(page, 0)
    return page


def swipe(page, start, by):
    """One finger, as the browser's own input sees it."""
    session, (x, y) = page.context.new_cdp_session(page), start
    points = [{"x": x + by[0] * step / 10, "y": y + by[1] * step / 10} for step in range(11)]
    session.send("Input.dispatchTouchEvent", {"type": "touchStart", "touchPoints": points[:1]})
    for point in points[1:]:
        session.send("Input.dispatchTouchEvent", {"type": "touchMove", "touchPoints": [point]})
    session.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})


def on_line(page, along):
    line = page.get_by_role("slider")
    line.tap(trial=True)
    box = line.bounding_box()
    return box["x"] + 28 + along * (box["width"] - 56), box["y"] + box["height"] / 2


def test_a_swipe_from_a_line_scrolls_and_a_drag_along_it_answers(clinic, phone):
    def stored():
        return clinic.stored(phone.patient)["every-kind"]["answers"].get("mouth")

    line = phone.get_by_role("slider")
    phone.touchscreen.tap(*on_line(phone, 0.2))
    eventually(lambda: stored() == 20)

    start, scrolled = on_line(phone, 0.79), phone.evaluate("scrollY")
    swipe(phone, start, (4, -120))
    expect(line).to_have_attribute("aria-valuenow", "20")
    eventually(lambda: phone.evaluate("scrollY") > scrolled, "the page to scroll")

    start, end = on_line(phone, 0.2), on_line(phone, 0.6)
    swipe(phone, start, (end[0] - start[0], 6))
    eventually(lambda: stored() == 60)


def assert_whole(page, selector):
    """Each is within the screen's width, with all its words inside it, and none covers another."""
    boxes = page.locator(selector).evaluate_all(
        """(all) => all.map((each) => {
            const words = document.createRange();
            words.selectNodeContents(each);
            return [each, words].map((part) => part.getBoundingClientRect().toJSON());
        })"""
    )
    assert len(boxes) > 1
    for box, words in boxes:
        assert 0 <= box["left"] <= words["left"] < words["right"] <= box["right"] <= 320
    for (one, _), (other, _) in itertools.combinations(boxes, 2):
        apart = [("right", "left"), ("bottom", "top")]
        assert any(one[a] <= other[b] or other[a] <= one[b] for a, b in apart)
    return [box for box, _ in boxes]


def test_the_largest_text_fits_the_dialogs_and_the_review_on_a_small_phone(phone):
    for opener, closer in [("#stop", "Carry on"), *[("#next", "Skip this question")] * 4]:
        phone.locator(opener).click()
        dialog = phone.get_by_role("dialog")
        assert dialog.evaluate("(each) => each.scrollHeight <= each.clientHeight")
        boxes = assert_whole(phone, "dialog[open] :is(h2, p, button):visible")
        assert all(box["top"] >= 0 and box["bottom"] <= 568 for box in boxes)
        dialog.get_by_role("button", name=closer).click()
    expect(phone.get_by_role("heading", name="Check your answers")).to_be_visible()
    assert_whole(phone, ".review li button, .steps button")
    assert_accessible(phone)
