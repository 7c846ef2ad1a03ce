"""The README's pictures, taken in the demo: python -m tests.browser.screenshots FOLDER"""

import io
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import pypdfium2
from PIL import Image, ImageOps
from playwright.sync_api import expect, sync_playwright

from tests.browser.clinic import HOST, LAUNCH, press
from tests.servers import Server

HEIGHT = 500
"""Twice what the README shows, for sharp screens."""
EDGE = "#c9d3d9"
REPORT = "/studies/head-neck/reports/qlq-c30/outcomes/"


def tablet(page):
    page.set_viewport_size({"width": 680, "height": 940})
    page.get_by_role("button", name="Português").click()
    page.locator("button.primary").first.click()
    page.locator(".question.current label").nth(1).click()
    return Image.open(io.BytesIO(page.screenshot()))


def today(page):
    page.set_viewport_size({"width": 1280, "height": 860})
    press(page, "Coordinator")
    expect(page.get_by_role("heading", name="Today")).to_be_visible()
    return Image.open(io.BytesIO(page.screenshot()))


def report(page):
    press(page, "Investigator")
    page.goto(REPORT)
    with page.expect_download(timeout=600_000) as started:
        page.get_by_role("link", name="PDF").click(timeout=600_000)
    sheets = pypdfium2.PdfDocument(started.value.path().read_bytes())
    return sheets[0].render(scale=2).to_pil()


def keep(picture, path):
    small = ImageOps.contain(picture.convert("RGB"), (4 * HEIGHT, HEIGHT), Image.Resampling.LANCZOS)
    ImageOps.expand(small, 1, EDGE).quantize(256, Image.Quantize.FASTOCTREE).save(path)


if __name__ == "__main__":
    (folder := Path(sys.argv[1])).mkdir(exist_ok=True)
    with TemporaryDirectory() as home, Server(home, "demo") as demo, sync_playwright() as play:
        browser = play.chromium.launch(**LAUNCH)
        for take in (today, tablet, report):
            page = browser.new_page(base_url=f"http://{HOST}:{demo.port}", device_scale_factor=2)
            page.goto("/demo/")
            keep(take(page), folder / f"{take.__name__}.png")
