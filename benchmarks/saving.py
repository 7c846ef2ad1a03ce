"""Answers saved a second through the tablets' endpoint, in a large study against a usual one."""

import asyncio
import sys
import time
from collections.abc import Iterator
from statistics import median

from benchmarks.installing import LARGE, SIZES, Stack
from benchmarks.measuring import Comparison
from benchmarks.tablets import Seat, Tablet

AT_ONCE = 16
ROUNDS = 5
MOST_RATIO = 1.5


def run(stack: Stack) -> Iterator[Comparison]:
    usual, large = (_median_rate(stack, patients) for patients in SIZES)
    rates, ratio = (f"{large:,.0f} a second", f"{usual:,.0f} a second"), usual / large
    work = f"Saving an answer with {LARGE:,} patients, against the usual size"
    yield Comparison(work, *rates, ratio, f"≤ {MOST_RATIO}", ratio <= MOST_RATIO)


def _median_rate(stack: Stack, patients: int) -> float:
    """Measure the taps saved a second, after one round that warms the server up."""
    with stack.installation(patients) as site:
        seated = site.call("benchmarks.tablet_setup.seat", (1 + ROUNDS) * AT_ONCE, 0)
        seats = [Seat(**each) for each in seated]
        with site.running("web"):
            rounds = [seats[n :: 1 + ROUNDS] for n in range(1 + ROUNDS)]
            rates = [asyncio.run(_rate(site.port, each)) for each in rounds]
        given = sum(tap["kind"] == "answer" for seat in seats for tap in seat.taps)
        if (stored := site.call("benchmarks.tablet_setup.answers_stored")) != given:
            sys.exit(f"{given} answers were acknowledged, and {stored} are stored.")
    return median(rates[1:])


async def _rate(port: int, seats: list[Seat]) -> float:
    """Send whole sittings, one tap a request with no pause, and return the taps a second."""

    async def answer(seat: Seat) -> None:
        tablet = Tablet(port, seat)
        while not tablet.is_finished:
            await tablet.tap()
        tablet.close()

    start = time.perf_counter()
    await asyncio.gather(*map(answer, seats))
    return sum(len(seat.taps) for seat in seats) / (time.perf_counter() - start)
