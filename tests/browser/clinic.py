"""The steps that people take in a browser, so that a test reads as their journey."""

import csv
import io
import itertools
import json
import os
import shutil
import sqlite3
from contextlib import closing
from datetime import UTC, datetime, timedelta
from pathlib import Path

from axe_playwright_python.base import AXE_SCRIPT, AxeResults
from django.conf import settings
from playwright.sync_api import expect

HOST = "clinic.test"
DESK = {"viewport": {"width": 1280, "height": 900}}
TABLET = {"viewport": {"width": 820, "height": 1180}, "has_touch": True}
FILES = Path(__file__).with_name("files")
PASSWORD = "four plain words together"

# The headless shell has no window to draw, so it opens a page with a fifth of the work.
PROGRAMS = ("chromium-headless-shell", "chromium", "google-chrome")
LAUNCH = {
    "executable_path": os.environ.get("CHROMIUM")
    or next(filter(None, map(shutil.which, PROGRAMS)), None),
    "args": [
        # Not localhost, to which browsers give features that a clinic's network does not get.
        f"--host-resolver-rules=MAP {HOST} 127.0.0.1, MAP * ~NOTFOUND",
        "--no-proxy-server",
        "--disable-gpu",
        "--enable-bfcache",
    ],
    # Playwright and the shell turn the back-forward cache off, and Back is among the things tested.
    "ignore_default_args": ["--disable-back-forward-cache"],
}

numbers = itertools.count(1)


class Clinic:
    def __init__(self, server, desk):
        self.server, self.desk = server, desk
        desk.on("dialog", lambda dialog: dialog.accept())
        desk.goto(server.first_link)
        open_account(desk, "Ada Administrator", email="ada@example.org")

    def open_study(self, protocol, instrument=None):
        self.desk.goto("/new-study/")
        self.desk.get_by_label("Protocol file").set_input_files(FILES / protocol)
        if instrument:
            self.desk.get_by_label("Questionnaire definition").set_input_files(FILES / instrument)
        finish_opening(self.desk)

    def invite(self, page, study, role):
        self.desk.goto(f"/studies/{study}/members/")
        self.desk.get_by_label("E-mail address").fill(f"{role}@example.org")
        self.desk.get_by_label("Role").select_option(role)
        press(self.desk, "Add")
        page.goto(self.desk.locator(".notice code").inner_text())
        open_account(page, f"The {role}")

    def pair(self, tablet, site=None):
        """Returns the tablet's name."""
        name, code = self.pairing_code(site)
        enter_code(tablet, code)
        expect(tablet.get_by_text(name)).to_be_visible()
        return name

    def pairing_code(self, site=None):
        """A new tablet's name, and the code to enter on it."""
        name = f"Tablet {next(numbers)}"
        self.desk.goto("/tablets/")
        self.desk.get_by_label("Name").fill(name)
        if site:
            self.desk.get_by_label("Site").select_option(label=site)
        press(self.desk, "Show a pairing code")
        return name, self.desk.locator(".code").inner_text()

    def enrol(self, study, name, language="en", **dates):
        """Returns the participant ID, and leaves the desk on the patient's page."""
        desk, code = self.desk, f"P-{next(numbers)}"
        desk.goto(f"/studies/{study}/enrol/")
        desk.get_by_label("Participant ID").fill(code)
        desk.get_by_label("Name").fill(name)
        desk.get_by_label("Date of birth").fill("1961-03-09")
        desk.get_by_label("Language").select_option(language)
        for event, day in dates.items():
            desk.get_by_label(event.replace("_", " ")).fill(day.isoformat())
        press(desk, "Enrol")
        expect(desk.get_by_text(f"{code} is enrolled.")).to_be_visible()
        return code

    def send(self, tablet_name):
        self.desk.get_by_role("button", name=f"Send to {tablet_name}").click()

    def stored(self, patient):
        """The patient's responses by instrument, straight from the database."""
        with closing(self._database()) as database:
            database.row_factory = sqlite3.Row
            rows = database.execute(
                """SELECT r.* FROM patients_response r
                   JOIN patients_visit v ON v.id = r.visit_id
                   JOIN patients_patient p ON p.id = v.patient_id WHERE p.code = ?""",
                [patient],
            ).fetchall()
        return {r["instrument_code"]: {**r, "answers": json.loads(r["answers"])} for r in rows}

    def sql(self, statement, *values):
        with closing(self._database()) as database, database:
            return database.execute(statement, values).fetchall()

    def _database(self):
        return sqlite3.connect(self.server.home / "candor.sqlite3", timeout=30)


def finish_opening(desk):
    """Create the study on the page, acknowledging its placeholder text if it has any."""
    press(desk, "Create the study")
    opened, box = desk.get_by_text("The study is created."), desk.get_by_label("I understand")
    expect(opened.or_(box)).to_be_visible()
    if box.count():
        box.check()
        press(desk, "Acknowledge and create the study")
    expect(opened).to_be_visible()


def open_account(page, name, email=None):
    page.get_by_label("Your name").fill(name)
    if email:
        page.get_by_label("E-mail address").fill(email)
    page.get_by_label("Choose a password").fill(PASSWORD)
    page.get_by_label("Repeat the password").fill(PASSWORD)
    press(page, "Save and sign in")
    expect(page.get_by_role("button", name="Sign out")).to_be_visible()


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def enter_code(page, code):
    page.goto("/answer/")
    page.get_by_role("textbox").fill(code.lower())
    press(page, "Start")


def choose(page, position):
    """Touch one of the options on the screen, and go on."""
    page.locator(".question.current label").nth(position).click()
    page.locator("#next").click()


def pause_as_in_a_clinic(run):
    """Give the open page its default pause after a change of screen. `run` runs a script there."""
    run(f"(document.documentElement.dataset.settlingMs = {settings.TABLET_SETTLING_MS})")


def expect_question(page, words):
    expect(page.locator(".part:visible .count")).to_have_text(words)


def unsent(page):
    return page.evaluate("import('/static/patient/outbox.js').then((outbox) => outbox.waiting())")


def assert_accessible(page, *, for_patients=True):
    """axe finds nothing, at 7:1 contrast for patients, and nothing scrolls sideways."""
    rules = {"color-contrast-enhanced": {"enabled": for_patients}, "target-size": {"enabled": True}}
    if not page.evaluate("Boolean(window.axe)"):
        page.evaluate(AXE_SCRIPT)
    run = "(options) => axe.run(options).then(({ violations }) => ({ violations }))"
    found = AxeResults(page.evaluate(run, {"resultTypes": ["violations"], "rules": rules}))
    assert found.violations_count == 0, found.generate_report()
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def ago(days):
    return datetime.now(UTC).date() - timedelta(days)


def wait_for_report(page, row):
    """Open a validation report, so that it is computed, and watch its row in the list."""
    page.goto("/studies/dry/reports/")
    row.get_by_role("link", name="Validation report").click()
    page.wait_for_url("**/validation/")
    page.goto("/studies/dry/reports/")
    expect(row).to_contain_text("Up to date", timeout=120_000)


def report_mean(page, scale):
    wait_for_report(page, report := page.locator(".report-row.validation").first)
    rows = csv.DictReader(io.StringIO(download(page, "Results table", report).decode("utf-8-sig")))
    wanted = ("scores", scale, "mean")
    return next(
        float(r["value"]) for r in rows if (r["analysis"], r["scale"], r["statistic"]) == wanted
    )


def download(page, label, within=None):
    with page.expect_download() as started:
        (within or page).get_by_role("link", name=label).first.click()
    return started.value.path().read_bytes()
