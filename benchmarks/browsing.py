"""Staff pages and the API's lists, in a trial of ten times the usual size against a usual one."""

import time
from collections.abc import Iterator
from contextlib import ExitStack, closing
from http import HTTPStatus
from http.client import HTTPConnection
from statistics import median
from typing import TypedDict

from benchmarks.installing import LARGE, USUAL, Stack
from benchmarks.measuring import Comparison

MOST_RATIO, MOST_OTHER = 1.5, 1.0
"""Some pages are to take hardly longer at ten times the size, and the others under a second."""
AS_A_BROWSER = {"Accept-Encoding": "gzip"}
WARMING, ROUNDS, OTHER_ROUNDS = 4, 9, 3
"""Each of the server's four threads opens its own connection to the database."""


class Request(TypedDict):
    work: str
    path: str
    headers: dict[str, str]
    is_steady: bool
    queries: int


def run(stack: Stack) -> Iterator[Comparison]:
    with ExitStack() as held:
        sizes = [held.enter_context(stack.installation(size)) for size in (LARGE, USUAL)]
        requests = [each.call("benchmarks.page_requests.prepare") for each in sizes]
        for each in sizes:
            held.enter_context(each.running("web"))
        for pair in zip(*requests, strict=True):
            yield compare([each.port for each in sizes], *pair)


def compare(ports: list[int], large: Request, usual: Request) -> Comparison:
    """Time each request at both sizes in turn, so that a busy machine slows both."""
    rounds = [
        (_seconds(ports[0], large), _seconds(ports[1], usual))
        for _ in range(WARMING + (ROUNDS if large["is_steady"] else OTHER_ROUNDS))
    ]
    slow, quick = map(median, zip(*rounds[WARMING:], strict=True))
    if large["is_steady"]:
        target, is_quick = f"≤ {MOST_RATIO}", slow / quick <= MOST_RATIO
    else:
        target, is_quick = f"under {MOST_OTHER:g} s", slow < MOST_OTHER
    return Comparison(
        large["work"],
        f"{1000 * slow:.0f} ms, {large['queries']} queries",
        f"{1000 * quick:.0f} ms, {usual['queries']} queries",
        slow / quick,
        f"{target}, as many queries",
        is_quick and large["queries"] == usual["queries"],
    )


def _seconds(port: int, request: Request) -> float:
    with closing(HTTPConnection("127.0.0.1", port, timeout=60)) as server:
        start = time.perf_counter()
        server.request("GET", request["path"], None, request["headers"] | AS_A_BROWSER)
        (reply := server.getresponse()).read()
        seconds = time.perf_counter() - start
    if reply.status != HTTPStatus.OK:
        raise SystemExit(f"{request['path']} answered {reply.status}.")
    return seconds
