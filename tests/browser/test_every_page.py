"""Each staff route's page, as its first reader is sent it, and each error page, in Chromium."""

from urllib.parse import urlsplit

import pytest
from django.contrib.staticfiles import finders
from django.template.loader import render_to_string
from django.test import Client
from django.urls import reverse
from playwright.sync_api import sync_playwright

from tests.browser.clinic import DESK, HOST, LAUNCH, assert_accessible
from tests.cast import browser_of
from tests.routes import STAFF_ROUTES

ERRORS = ("400", "403", "403_csrf", "404", "413", "429", "500", "503")


@pytest.fixture
def pages(addresses, staff, settings):
    settings.EMAIL_HOST = "127.0.0.1"  # so that failed mail has its buttons
    replies = {name: Client().get(reverse(name)) for name in ("sign-in", "forgotten")}
    replies["api"] = Client().get("/api/v1/")
    for route, address in addresses.items():
        reader = min(STAFF_ROUTES[route][1] & staff.keys())
        replies[route] = browser_of(staff[reader]).get(address)
    found = {
        name: reply.text
        for name, reply in replies.items()
        if reply.status_code == 200 and reply["Content-Type"].startswith("text/html")
    }
    return found | {name: render_to_string(f"{name}.html", {"message": "Why"}) for name in ERRORS}


@pytest.mark.one_database
def test_axe_finds_nothing_on_any_page(pages):
    def serve(route):
        path = urlsplit(route.request.url).path.strip("/")
        if path.startswith("static/"):
            route.fulfill(path=finders.find(path.removeprefix("static/")))
        elif path in pages and route.request.is_navigation_request():
            route.fulfill(body=pages[path], content_type="text/html; charset=utf-8")
        else:
            route.fulfill(status=204)

    assert len(pages) > 60
    faults = {}
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(**LAUNCH).new_page(**DESK)
        page.route("**", serve)
        for name in pages:
            page.goto(f"http://{HOST}/{name}")
            try:
                assert_accessible(page, for_patients=False)
            except AssertionError as fault:
                faults[name] = str(fault)
    assert not faults, "\n".join(f"{name}: {fault}" for name, fault in faults.items())
