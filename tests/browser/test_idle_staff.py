import pytest
from playwright.sync_api import expect

from tests.browser.clinic import PASSWORD, press
from tests.browser.servers import new_server
from tests.servers import UNOPENED_REPORTS_WAIT


@pytest.fixture(scope="module")
def server(tmp_path_factory, migrated_sqlite):
    settings = {"CANDOR_STAFF_IDLE_AFTER": "15"} | UNOPENED_REPORTS_WAIT
    with new_server(tmp_path_factory.mktemp("home"), migrated_sqlite, settings) as server:
        yield server


def sign_in(page):
    page.get_by_label("E-mail address").fill("ada@example.org")
    page.get_by_label("Password").fill(PASSWORD)
    press(page, "Sign in")
    expect(page.get_by_role("button", name="Sign out")).to_be_visible()


@pytest.fixture
def desk(clinic):
    clinic.desk.context.clear_cookies()
    clinic.desk.goto("/sign-in/")
    sign_in(clinic.desk)
    return clinic.desk


@pytest.mark.parametrize("start", ["/new-study/", "/drafts/new/"])
def test_an_editor_keeps_what_was_typed_through_a_sign_out(desk, start):
    desk.goto(start)
    press(desk, "Start with an empty " + ("protocol" if "study" in start else "draft"))
    title = desk.get_by_role("textbox").first
    title.fill("Half a thought")
    notice = desk.get_by_text("You are signed out")
    expect(notice).to_be_visible(timeout=120_000)
    parts = desk.get_by_role("navigation", name="Parts of the draft").get_by_role("button")
    parts.nth(1).click()

    with desk.context.expect_page() as opened:
        desk.get_by_role("link", name="Sign in in a new tab").click()
    sign_in(opened.value)
    opened.value.close()

    parts.nth(1).click()
    expect(parts.nth(1)).to_have_attribute("aria-current", "page")
    expect(desk.get_by_role("heading", level=1)).to_contain_text("Half a thought")
    expect(notice).to_be_hidden()


def test_a_page_that_is_left_alone_gives_way_to_the_sign_in_page(desk):
    desk.goto("/staff/")
    expect(desk.get_by_role("heading", name="Sign in")).to_be_visible(timeout=120_000)
    assert desk.url.endswith(("next=%2Fstaff%2F", "next=/staff/"))
