"""A real server, which modules of tests take turns to use, and a real Chromium for each."""

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.clinic import DESK, HOST, LAUNCH, TABLET, Clinic
from tests.browser.engines import InChromium, InWebKit, virtual_display
from tests.browser.servers import borrowed, new_server
from tests.servers import SHORT_WAITS, UNOPENED_REPORTS_WAIT

expect.set_options(timeout=30_000)


@pytest.fixture(scope="module")
def chromium():
    with sync_playwright() as playwright:
        yield playwright.chromium


@pytest.fixture(scope="module")
def browser(chromium):
    browser = chromium.launch(**LAUNCH)
    yield browser
    browser.close()


@pytest.fixture(scope="package")
def shared_server(tmp_path_factory, migrated_sqlite):
    settings = SHORT_WAITS | UNOPENED_REPORTS_WAIT
    with new_server(tmp_path_factory.mktemp("home"), migrated_sqlite, settings) as server:
        yield server


@pytest.fixture(scope="module")
def server(shared_server):
    """An installation with no data. A module that needs other settings overrides this fixture."""
    with borrowed(shared_server) as server:
        yield server


@pytest.fixture(scope="module")
def clinic(server, browser):
    """An administrator at a desk, in a new installation."""
    desk = browser.new_context(base_url=f"http://{HOST}:{server.port}", **DESK).new_page()
    return Clinic(server, desk)


@pytest.fixture
def device(server, browser):
    """Makes another browser, a tablet by default. A script's error fails the test."""
    contexts, errors = [], []

    def make(**options):
        address = f"http://{HOST}:{server.port}"
        contexts.append(browser.new_context(base_url=address, **{**TABLET, **options}))
        page = contexts[-1].new_page()
        page.on("pageerror", lambda error: errors.append(error.stack))
        page.on("console", lambda m: "Content Security" in m.text and errors.append(m.text))
        return page

    yield make
    for context in contexts:
        context.close()
    assert errors == []


@pytest.fixture(scope="module")
def display():
    with virtual_display() as name:
        yield name


@pytest.fixture(params=["chromium", pytest.param("webkit", marks=pytest.mark.webkit)])
def handheld(request, server, device):
    """A patient's device. A test that takes it runs once in each engine."""
    if request.param == "chromium":
        made = InChromium(server, device())
    else:
        made = InWebKit(server, request.getfixturevalue("display"))
    yield made
    made.close()
