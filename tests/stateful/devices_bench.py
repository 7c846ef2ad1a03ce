"""Tablets in a real Chromium, whose every request, clock and storage fault a test decides."""

import re
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

from playwright.sync_api import sync_playwright

from tests.browser.clinic import HOST, LAUNCH

ROOT = Path(__file__).parents[2]
FOLDERS = {
    "patient": ROOT / "static" / "patient",
    "released": ROOT / "tests" / "stack" / "releases",
    "stateful": Path(__file__).parent,
}
FRONT = b'<!doctype html><body><script type="module" src="/stateful/devices_bench.js"></script>'
FETCHED = re.compile(r"<script(>|[^>]* src=).*?</script>|<link [^>]*>|<img [^>]*>", re.DOTALL)


class Scripts(BaseHTTPRequestHandler):
    def do_GET(self):
        folder, _, name = self.path[1:].partition("/")
        is_script = folder in FOLDERS
        self.send_response(200)
        self.send_header("Content-Type", "text/javascript" if is_script else "text/html")
        self.send_header("Cache-Control", "max-age=86400")
        self.end_headers()
        self.wfile.write((FOLDERS[folder] / name).read_bytes() if is_script else FRONT)

    def log_message(self, *_):
        pass


class Bench:
    """One tablet. Its methods are those of `bench` in devices_bench.js."""

    def __init__(self, thread, page):
        self.thread, self.page, self.ticks = thread, page, []

    def __call__(self, method, *values):
        script = """([ticks, method, values]) => {
            for (const seconds of ticks) bench.tick(...seconds);
            return bench[method](...values);
        }"""
        given, self.ticks = [self.ticks, method, values], []
        return self.thread.submit(self.page.evaluate, script, given).result()

    def tick(self, *, steady, device):
        """Move the tablet's two clocks by so many seconds. It learns of it with the next call."""
        self.ticks.append([steady, device])

    def load(self, html, *, released=False):
        self("load", FETCHED.sub("", html), released)


@contextmanager
def open_benches(count):
    """Playwright gets a thread of its own, as Django allows no query beside an event loop."""

    def start():
        playwright = sync_playwright().start()
        browser = playwright.chromium.launch(**LAUNCH)
        pages = [browser.new_context().new_page() for _ in range(count)]
        for page in pages:
            page.goto(f"http://{HOST}:{server.server_port}/")
        return playwright, pages

    with ThreadingHTTPServer(("127.0.0.1", 0), Scripts) as server, ThreadPoolExecutor(1) as thread:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        playwright, pages = thread.submit(start).result()
        try:
            yield [Bench(thread, page) for page in pages]
        finally:
            thread.submit(playwright.stop).result()
            server.shutdown()
