"""One patient's device, in Chromium or in WebKit, so that a journey is written once for both."""

import json
import os
import shutil
import subprocess
import time
from contextlib import contextmanager

from playwright.sync_api import Error as PlaywrightError
from selenium import webdriver
from selenium.common import WebDriverException
from selenium.webdriver.common.actions.action_builder import ActionBuilder
from selenium.webdriver.common.proxy import Proxy

from tests.browser.cable import Cable
from tests.browser.clinic import HOST
from tests.servers import eventually

CENTRE = """(selector, words, position) => {
  if (document.readyState !== "complete") return null;
  const found = [...document.querySelectorAll(selector)].filter(
    (each) => each.getClientRects().length && (!words || each.innerText.trim().endsWith(words)),
  );
  const target = found.filter((each) => !document.querySelector("dialog[open]") || each.closest("dialog"))[position];
  if (!target) return null;
  target.scrollIntoView({ block: "center" });
  const box = target.getBoundingClientRect();
  const [x, y] = [Math.round(box.left + box.width / 2), Math.round(box.top + box.height / 2)];
  return target.contains(document.elementFromPoint(x, y)) ? [x, y] : null;
}"""  # noqa: E501
HOLD_TIMERS = """(() => {
  const [real, held] = [setTimeout, []];
  window.setTimeout = (act, delay) => (delay > 150 ? -held.push([act, delay]) : real(act, delay));
  window.releaseTimers = () => {
    window.setTimeout = real;
    for (const [act, delay] of held) setTimeout(act, delay);
  };
})()"""


class Handheld:
    """What a patient does and sees. Its network is a `Cable`, and its host is not localhost."""

    def __init__(self, server):
        self.cable = Cable(server.port)
        self.address = f"http://{HOST}:{self.cable.port}"

    def ask(self, function, *values):
        """The result of a JavaScript function, or None while the page is being replaced."""
        try:
            return self.run(f"({function})(...{json.dumps(values)})")
        except (PlaywrightError, WebDriverException):
            return None

    @property
    def text(self):
        return " ".join((self.ask("() => document.body.innerText") or "").split())

    def sees(self, words):
        try:
            eventually(lambda: words in self.text, repr(words))
        except AssertionError as error:
            raise AssertionError(f"{error}; the screen says: {self.text}") from None

    def centre(self, selector, words="", position=0):
        """Where to touch something, once nothing stands in the way."""
        return eventually(lambda: self.ask(CENTRE, selector, words, position), words or selector)

    def press(self, words):
        self.touch(*self.centre("button, a", words))

    def touch_twice(self, x, y):
        """Two touches 150 ms apart. However busy the machine, no longer timer ends between them."""
        self.run(HOLD_TIMERS)
        self.touch(x, y)
        time.sleep(0.15)
        self.touch(x, y)
        self.run("releaseTimers()")

    def fill(self, selector, words):
        self.touch(*self.centre(selector))
        self.type(words)

    def choose(self, *positions):
        """For each question in turn, touch the option at this position and go on."""
        for position in positions:
            self.touch(*self.centre(".question.current label", position=position))
            self.touch(*self.centre("#next"))

    def unsent(self):
        return self.run("import('/static/patient/outbox.js').then((outbox) => outbox.waiting())")

    def close(self):
        self.cable.close()


class InChromium(Handheld):
    def __init__(self, server, page):
        super().__init__(server)
        self.page = page

    def open(self, path):
        self.page.goto(self.address + path)

    def reload(self):
        self.page.reload()

    def run(self, expression):
        return self.page.evaluate(expression)

    def touch(self, x, y):
        self.page.touchscreen.tap(x, y)

    def type(self, words):
        self.page.keyboard.type(words)


class InWebKit(Handheld):
    """WebKitGTK's driver has a mouse and no touch."""

    def __init__(self, server, display):
        super().__init__(server)
        options = webdriver.WebKitGTKOptions()
        options.proxy = Proxy({"httpProxy": f"127.0.0.1:{self.cable.port}"})
        environment = os.environ | {"DISPLAY": display, "GDK_BACKEND": "x11", "NO_AT_BRIDGE": "1"}
        environment["WEBKIT_DISABLE_COMPOSITING_MODE"] = "1"  # there is no graphics card
        service = webdriver.WebKitGTKService(shutil.which("WebKitWebDriver"), env=environment)
        self.driver = webdriver.WebKitGTK(options, service)
        self.driver.set_window_size(820, 1180)

    def open(self, path):
        self.driver.get(self.address + path)

    def reload(self):
        self.driver.refresh()

    def run(self, expression):
        return self.driver.execute_script(f"return {expression}")

    def touch(self, x, y):
        actions = ActionBuilder(self.driver, duration=0)
        actions.pointer_action.move_to_location(x, y).click()
        actions.perform()

    def type(self, words):
        self.driver.switch_to.active_element.send_keys(words)

    def close(self):
        self.driver.quit()
        super().close()


@contextmanager
def virtual_display():
    """Start Xvfb on a free display, and give that display's name."""
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1280x1280x24", "-nolisten", "tcp"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as xvfb:
        try:
            yield f":{xvfb.stdout.readline().strip()}"
        finally:
            xvfb.terminate()
