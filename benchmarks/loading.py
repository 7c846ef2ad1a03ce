"""A patient's first screens in Chromium, with nothing cached and over a slow network."""

import time
from collections.abc import Iterator

from playwright.sync_api import Page, sync_playwright

from benchmarks.installing import USUAL, Stack
from benchmarks.measuring import Comparison
from tests.browser.clinic import HOST, LAUNCH, TABLET

BYTES_A_SECOND = 1_000_000 / 8
NETWORK = {
    "offline": False,
    "latency": 50,
    "downloadThroughput": BYTES_A_SECOND,
    "uploadThroughput": BYTES_A_SECOND,
}
MOST_KB = 100
NEXT = """async () => {
    const before = document.querySelector('.question.current');
    before.querySelector('input').click();
    const start = performance.now();
    document.getElementById('next').click();
    while (document.querySelector('.question.current') === before)
        if (await new Promise(requestAnimationFrame) > start + 5000) return null;
    await new Promise(requestAnimationFrame);
    return performance.now() - start;
}"""
"""Milliseconds from Next until the next question is drawn."""


def run(stack: Stack) -> Iterator[Comparison]:
    with stack.installation(USUAL) as site, site.running("web"), sync_playwright() as playwright:
        (seat,) = site.call("benchmarks.tablet_setup.seat", 1, 0)
        name, _, value = seat["cookie"].partition("=")
        address = f"http://{HOST}:{site.port}"
        context = playwright.chromium.launch(**LAUNCH).new_context(base_url=address, **TABLET)
        context.add_cookies([{"name": name, "value": value, "url": address}])
        page = context.new_page()
        yield _first_screen(page)
        yield _next(page)


def _first_screen(page: Page) -> Comparison:
    """Measure the heaviest screen: every question of the sitting, in each language."""
    network, sizes = page.context.new_cdp_session(page), []
    network.send("Network.enable")
    network.send("Network.emulateNetworkConditions", NETWORK)
    network.on("Network.loadingFinished", lambda event: sizes.append(event["encodedDataLength"]))
    start = time.perf_counter()
    page.goto("/answer/")
    page.wait_for_selector(".question.current")
    seconds, kilobytes = time.perf_counter() - start, sum(sizes) / 1000
    questions = page.locator(".question").count()
    return Comparison(
        f"A first screen that holds {questions} questions, over 1 Mbit/s",
        f"{kilobytes:.0f} kB, {seconds:.1f} s",
        "",
        None,
        f"≤ {MOST_KB} kB",
        kilobytes <= MOST_KB,
    )


def _next(page: Page) -> Comparison:
    page.route("**", lambda _: None)  # no request is ever answered
    waits = [page.evaluate(NEXT) for _ in range(10)]
    figure = "it waits" if None in waits else f"{max(waits):.0f} ms at most"
    work = "Next, while no request is answered"
    return Comparison(work, figure, "", None, "no wait", None not in waits)
